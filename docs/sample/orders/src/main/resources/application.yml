spring:
  application:
    name: orders
  datasource:
    url: jdbc:postgresql://orders-db:5432/orders
  rabbitmq:
    host: events
accounts:
  url: http://accounts:8000
payments:
  url: ${PAYMENTS_URL}
