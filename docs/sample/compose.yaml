services:
  gateway:
    build: gateway
    ports: ['8080:80']
  storefront:
    build: storefront
    environment:
      API_URL: http://gateway
      REDIS_URL: redis://sessions:6379
      SENTRY_DSN: ${SENTRY_DSN}
  accounts:
    build: accounts
    environment:
      DATABASE_URL: postgresql://accounts@accounts-db/accounts
  orders:
    build: orders
    environment:
      PAYMENTS_URL: http://payments:8080
  payments:
    build: payments
    environment:
      STRIPE_SECRET_KEY: ${STRIPE_SECRET_KEY}
  notifications:
    build: notifications
    environment:
      AMQP_URL: amqp://events:5672
  accounts-db:
    image: postgres:17
  orders-db:
    image: postgres:17
  sessions:
    image: redis:7
  events:
    image: rabbitmq:4
