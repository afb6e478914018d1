# Leadline with a container per service. docs/containers.md says how to make the secrets that it asks for.

x-container: &container
  restart: unless-stopped
  logging:
    driver: json-file
    options: { max-size: 10m, max-file: '3' }

# Its health check comes with the image.
x-service: &service
  <<: *container
  command: [node, .]
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  stop_grace_period: 30s

x-healthy: &healthy
  condition: service_healthy

x-core: &core
  <<: *service
  depends_on: { nats: *healthy, postgres: *healthy }

# After the runner, so that it stops before the runner and can hand its tasks back.
x-plugin: &plugin
  <<: *service
  depends_on: { nats: *healthy, postgres: *healthy, runner: *healthy }

x-bus-settings: &bus-settings
  NATS_URL: nats://leadline:${NATS_PASSWORD:?see docs/containers.md}@nats:4222
  LEADLINE_LOG_LEVEL: ${LEADLINE_LOG_LEVEL:-}

x-database-settings: &database-settings
  <<: *bus-settings
  DATABASE_URL: postgres://leadline:${POSTGRES_PASSWORD:?see docs/containers.md}@postgres:5432/leadline

x-plugin-settings: &plugin-settings
  <<: *database-settings
  LEADLINE_TASK_CONCURRENCY: ${LEADLINE_TASK_CONCURRENCY:-}

x-source-settings: &source-settings
  <<: *plugin-settings
  LEADLINE_ENCRYPTION_KEY: ${LEADLINE_ENCRYPTION_KEY:?see docs/containers.md}
  LEADLINE_PREVIOUS_ENCRYPTION_KEY: ${LEADLINE_PREVIOUS_ENCRYPTION_KEY:-}
  LEADLINE_TOOL_TIMEOUT_SECONDS: ${LEADLINE_TOOL_TIMEOUT_SECONDS:-}

services:
  postgres:
    <<: *container
    image: postgres:18-bookworm
    # A replica opens at most 11 connections and the SQL reader 20, so this holds 25 replicas.
    command: [postgres, -c, 'max_connections=${POSTGRES_MAX_CONNECTIONS:-300}']
    environment:
      POSTGRES_USER: leadline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?see docs/containers.md}
      POSTGRES_DB: leadline
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C --locale-provider=builtin --builtin-locale=C.UTF-8
    shm_size: 256m
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck:
      # Over TCP, because the server that sets up a new volume answers on its socket and then stops.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=leadline]
      interval: 5s
      start_period: 2m

  nats:
    <<: *container
    image: nats:2.11-alpine
    # The password goes in a file because every user of the machine can read a process's arguments.
    command:
      - sh
      - -ec
      - |
        printf 'authorization { user: leadline, password: "%s" }\n' "$$NATS_PASSWORD" > /tmp/nats.conf
        exec nats-server --config /tmp/nats.conf --jetstream --store_dir /data --http_port 8222
    environment:
      NATS_PASSWORD: ${NATS_PASSWORD:?see docs/containers.md}
    volumes: ['nats:/data']
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8222/healthz']
      interval: 5s
      start_period: 1m

  gateway:
    <<: *service
    build: { context: ., args: { SERVICE: gateway } }
    depends_on: { nats: *healthy, project: *healthy, planner: *healthy, runner: *healthy, access: *healthy }
    environment:
      <<: *bus-settings
      PORT: '8080'
      LEADLINE_PUBLIC_URL: ${LEADLINE_PUBLIC_URL:-}
      LEADLINE_TOKEN: ${LEADLINE_TOKEN:?see docs/containers.md}
      LEADLINE_VIEWER_TOKEN: ${LEADLINE_VIEWER_TOKEN:-}
      LEADLINE_TRUSTED_PROXIES: ${LEADLINE_TRUSTED_PROXIES:-}
    ports: ['${LEADLINE_PUBLISH:-127.0.0.1:8080}:8080']

  project:
    <<: *core
    build: { context: ., args: { SERVICE: project } }
    environment:
      <<: *database-settings
      LEADLINE_SQL_PASSWORD: ${LEADLINE_SQL_PASSWORD:-}

  planner:
    <<: *service
    build: { context: ., args: { SERVICE: planner } }
    depends_on: { nats: *healthy }
    environment: *bus-settings

  runner:
    <<: *core
    build: { context: ., args: { SERVICE: runner } }
    environment:
      <<: *database-settings
      LEADLINE_TASK_LEASE_SECONDS: ${LEADLINE_TASK_LEASE_SECONDS:-}
      LEADLINE_PLUGIN_WAIT_SECONDS: ${LEADLINE_PLUGIN_WAIT_SECONDS:-}
      LEADLINE_RUN_RETENTION_DAYS: ${LEADLINE_RUN_RETENTION_DAYS:-}

  access:
    <<: *core
    build: { context: ., args: { SERVICE: access } }
    environment:
      <<: *database-settings
      LEADLINE_OIDC_ISSUER: ${LEADLINE_OIDC_ISSUER:-}
      LEADLINE_OIDC_CLIENT_ID: ${LEADLINE_OIDC_CLIENT_ID:-}
      LEADLINE_OIDC_CLIENT_SECRET: ${LEADLINE_OIDC_CLIENT_SECRET:-}
      LEADLINE_OIDC_ROLES: ${LEADLINE_OIDC_ROLES:-}
      LEADLINE_OIDC_GROUPS_CLAIM: ${LEADLINE_OIDC_GROUPS_CLAIM:-}
      LEADLINE_OIDC_SCOPES: ${LEADLINE_OIDC_SCOPES:-}

  gitlab:
    <<: *plugin
    build: { context: ., args: { SERVICE: gitlab } }
    environment: *source-settings

  github:
    <<: *plugin
    build: { context: ., args: { SERVICE: github } }
    environment: *source-settings

  jira:
    <<: *plugin
    build: { context: ., args: { SERVICE: jira } }
    environment: *source-settings

  jenkins:
    <<: *plugin
    build: { context: ., args: { SERVICE: jenkins } }
    environment: *source-settings

  gitextractor:
    <<: *plugin
    build: { context: ., args: { SERVICE: gitextractor, RUNTIME: with-git } }
    environment: *source-settings
    # Replicas share the clones: the runner gives a repository to one task at a time.
    volumes: ['clones:/var/lib/leadline']

  webhook:
    <<: *plugin
    build: { context: ., args: { SERVICE: webhook } }
    environment: *plugin-settings

  refdiff:
    <<: *plugin
    build: { context: ., args: { SERVICE: refdiff } }
    environment: *plugin-settings

  dora:
    <<: *plugin
    build: { context: ., args: { SERVICE: dora } }
    environment: *plugin-settings

  notifier:
    <<: *core
    build: { context: ., args: { SERVICE: notifier } }
    environment:
      <<: *database-settings
      LEADLINE_PUBLIC_URL: ${LEADLINE_PUBLIC_URL:-}
      LEADLINE_NOTIFY_URL: ${LEADLINE_NOTIFY_URL:-}
      LEADLINE_NOTIFY_FORMAT: ${LEADLINE_NOTIFY_FORMAT:-}
      LEADLINE_NOTIFY_DIGEST: ${LEADLINE_NOTIFY_DIGEST:-}

volumes:
  postgres:
  nats:
  clones:
