import os

import bcrypt
import boto3
import requests
from fastapi import FastAPI, UploadFile
from sqlalchemy import create_engine
from sqlalchemy.orm import Session

from models import Customer, NewCustomer

POSTCODES = "https://api.zippopotam.us"

app = FastAPI()
engine = create_engine(os.environ["DATABASE_URL"])
s3 = boto3.client("s3")


@app.post("/accounts")
def create_account(new: NewCustomer):
    customer = Customer(
        full_name=new.full_name,
        email=new.email,
        phone_number=new.phone_number,
        password_hash=bcrypt.hashpw(new.password.encode(), bcrypt.gensalt()),
    )
    with Session(engine) as session:
        session.add(customer)
        session.commit()
        return {"id": customer.id}


@app.get("/accounts/{account_id}")
def read_account(account_id: int):
    with Session(engine) as session:
        customer = session.get(Customer, account_id)
    places = requests.get(f"{POSTCODES}/us/{customer.postal_code}").json()["places"]
    return {"email": customer.email, "phoneNumber": customer.phone_number, "town": places[0]["place name"]}


@app.put("/accounts/{account_id}/photo")
def upload_photo(account_id: int, profile_photo: UploadFile):
    s3.upload_fileobj(profile_photo.file, "bookshop-photos", str(account_id))
