from pydantic import BaseModel
from sqlalchemy import Column, Date, Integer, String
from sqlalchemy.orm import declarative_base

Base = declarative_base()


class Customer(Base):
    __tablename__ = "customers"

    id = Column(Integer, primary_key=True)
    full_name = Column(String)
    email = Column(String, unique=True)
    phone_number = Column(String)
    password_hash = Column(String)
    date_of_birth = Column(Date)
    postal_code = Column(String)


class NewCustomer(BaseModel):
    full_name: str
    email: str
    phone_number: str
    password: str
