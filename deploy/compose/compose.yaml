# PostgreSQL, an aggregator and a broker on one machine. docs/deploying.md has the first steps.
x-hardened: &hardened
  read_only: true
  init: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  tmpfs: [/tmp]
  restart: unless-stopped

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: portolan
      POSTGRES_PASSWORD_FILE: /run/secrets/database-password
    secrets: [database-password]
    volumes: ['database:/var/lib/postgresql/data']
    networks: [storage]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, portolan]
      interval: 5s
      retries: 20

  aggregator:
    <<: *hardened
    build: { context: ../.., dockerfile: deploy/docker/aggregator.Dockerfile }
    command: [serve, --host, 0.0.0.0]
    environment:
      PORTOLAN_DATABASE_URL_FILE: /run/secrets/database-url
    secrets: [database-url]
    ports: ['127.0.0.1:7420:7420']
    networks: [default, storage, uplink]
    depends_on:
      database: { condition: service_healthy }

  broker:
    <<: *hardened
    build: { context: ../.., dockerfile: deploy/docker/broker.Dockerfile }
    # Plain HTTP, because this network never leaves the machine.
    command: [broker, /source, --aggregator, 'http://aggregator:7420', --allow-http]
    environment:
      PORTOLAN_KEY_FILE: /run/secrets/key
      PORTOLAN_TOKEN_FILE: /run/secrets/broker-token
    secrets: [key, broker-token]
    volumes:
      - '${PORTOLAN_SOURCE:?Set PORTOLAN_SOURCE to your folder of repositories}:/source:ro'
      - 'state:/var/lib/portolan'
    networks: [uplink]
    depends_on:
      aggregator: { condition: service_healthy }

networks:
  storage: { internal: true }
  # The broker's only network, with no route out.
  uplink: { internal: true }

volumes:
  database:
  state:

secrets:
  database-password: { file: secrets/database-password }
  database-url: { file: secrets/database-url }
  key: { file: secrets/key }
  broker-token: { file: secrets/broker-token }
