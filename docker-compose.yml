# PostgreSQL, Temporal, its UI and qratchet's workers. See docs/operations.md.
#   docker compose up --build --scale worker=3
name: qratchet

x-password: &password ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to letters and digits of your choice}

x-check: &check
  interval: 3s
  timeout: 5s
  retries: 40

x-setup-job: &setup-job
  image: temporalio/admin-tools:1.30.1
  restart: on-failure:5
  volumes: ['./temporal:/setup:ro']

services:
  postgres:
    image: postgres:17.6
    restart: unless-stopped
    environment:
      POSTGRES_USER: qratchet
      POSTGRES_PASSWORD: *password
    ports: ['127.0.0.1:5432:5432']
    volumes:
      - postgres-data:/var/lib/postgresql/data
      - ./temporal/databases.sql:/docker-entrypoint-initdb.d/databases.sql:ro
    healthcheck:
      <<: *check
      # Over TCP, which the image opens only after its first-time set-up.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, qratchet]

  temporal-schema:
    <<: *setup-job
    depends_on:
      postgres: { condition: service_healthy }
    environment:
      SQL_PASSWORD: *password
    entrypoint: [/bin/sh, /setup/schema.sh]

  temporal:
    image: temporalio/server:1.30.1
    restart: unless-stopped
    depends_on:
      temporal-schema: { condition: service_completed_successfully }
    environment:
      DB: postgres12
      DB_PORT: '5432'
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: qratchet
      POSTGRES_PWD: *password
      BIND_ON_IP: 0.0.0.0
      DYNAMIC_CONFIG_FILE_PATH: /etc/temporal/qratchet.yaml
    ports: ['127.0.0.1:7233:7233']
    volumes: ['./temporal/dynamic-config.yaml:/etc/temporal/qratchet.yaml:ro']
    healthcheck:
      <<: *check
      test: [CMD, nc, -z, 127.0.0.1, '7233']

  temporal-namespace:
    <<: *setup-job
    depends_on:
      temporal: { condition: service_healthy }
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    entrypoint: [/bin/sh, /setup/namespace.sh]

  temporal-ui:
    image: temporalio/ui:2.44.0
    restart: unless-stopped
    depends_on:
      temporal: { condition: service_healthy }
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      # The UI is plain HTTP on loopback, where some browsers drop a secure cookie.
      TEMPORAL_CSRF_COOKIE_INSECURE: 'true'
      TEMPORAL_DISABLE_NEWS_FETCH: 'true'
    ports: ['127.0.0.1:8233:8080']
    healthcheck:
      <<: *check
      test: [CMD, nc, -z, 127.0.0.1, '8080']

  worker:
    build: .
    restart: unless-stopped
    init: true
    depends_on:
      postgres: { condition: service_healthy }
      temporal-namespace: { condition: service_completed_successfully }
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      DATABASE_URL: postgresql://qratchet:${POSTGRES_PASSWORD}@postgres:5432/qratchet
      # Passed through when set; only the hardware tier needs them.
      QISKIT_IBM_TOKEN:
      QISKIT_IBM_INSTANCE:
      HTTPS_PROXY:
      NO_PROXY: temporal,postgres
    healthcheck:
      <<: *check
      interval: 30s
      timeout: 20s
      retries: 3
      start_period: 30s
      test: [CMD, qratchet, doctor, --worker]

volumes:
  postgres-data:
