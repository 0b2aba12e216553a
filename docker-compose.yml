# pdsc on one machine: `docker compose up --detach`, then open http://127.0.0.1:8000.
# Put settings in a .env file beside this one. See docs/operations.md.

x-container: &container
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: json-file
    options: {max-size: 20m, max-file: "5"}

x-pdsc: &pdsc
  <<: *container
  image: ${PDSC_IMAGE:-pdsc:local}
  pull_policy: never
  volumes:
    - secrets:/run/secrets:ro
    # A private certificate authority for webhooks, under the path that it has on the host.
    - ${SSL_CERT_FILE:-/dev/null}:${SSL_CERT_FILE:-/run/no-authority}:ro
  depends_on:
    redis: {condition: service_healthy}
  stop_grace_period: 30s
  environment:
    PDSC_HOST: 0.0.0.0
    # Safe only because the port below is published on loopback. Keys apply as soon as they are set.
    PDSC_ALLOW_UNAUTHENTICATED: "true"
    PDSC_HEALTH_FILE: /tmp/healthy
    # These come from .env or the shell.
    PDSC_API_KEYS:
    PDSC_API_KEYS_FILE:
    PDSC_ADMINS:
    PDSC_ALLOWED_HOSTS:
    PDSC_RETENTION_DAYS:
    PDSC_MAX_QUEUED_JOBS:
    PDSC_MAX_QUEUED_JOBS_PER_OWNER:
    PDSC_MAX_STORED_MB_PER_OWNER:
    PDSC_MAX_TIME_LIMIT:
    PDSC_WORKERS:
    PDSC_THREADS:
    PDSC_WORKER_MEMORY_MB:
    PDSC_LEASE_SECONDS:
    PDSC_SHUTDOWN_SECONDS:
    PDSC_WEBHOOK_HOSTS:
    PDSC_WEBHOOK_SECRET:
    PDSC_WEBHOOK_RETRY_SECONDS:
    PDSC_LOG_LEVEL:
    PDSC_LOG_FORMAT:
    SSL_CERT_FILE:

services:
  # Builds the image, and gives Redis a random password the first time the stack starts.
  setup:
    <<: *container
    image: ${PDSC_IMAGE:-pdsc:local}
    pull_policy: never
    build:
      context: .
      dockerfile: deploy/Dockerfile
      args:
        PYTHON_IMAGE: ${PYTHON_IMAGE:-python:3.11-slim-bookworm}
        KERNEL_CPU: ${KERNEL_CPU:-generic}
    restart: "no"
    network_mode: none
    volumes: ["secrets:/run/secrets"]
    working_dir: /run/secrets
    entrypoint: [sh, -ec]
    command:
      - |
        test -s pdsc_redis_url && exit
        password=$$(python -c "import secrets; print(secrets.token_hex(32))")
        echo "requirepass $$password" > redis.conf
        echo "redis://:$$password@redis:6379/0" > pdsc_redis_url
        sync redis.conf pdsc_redis_url

  redis:
    <<: *container
    image: ${REDIS_IMAGE:-redis:8}
    user: redis
    # Twice maxmemory: rewriting the append-only file forks the server.
    mem_limit: ${REDIS_MEMORY_LIMIT:-4g}
    command: >-
      redis-server /run/secrets/redis.conf --dir /data --save ""
      --appendonly yes --appendfsync ${PDSC_FSYNC:-always}
      --maxmemory ${PDSC_REDIS_MEMORY_MB:-2048}mb --maxmemory-policy noeviction
    volumes: ["data:/data", "secrets:/run/secrets:ro"]
    depends_on:
      setup: {condition: service_completed_successfully}
    stop_grace_period: 30s
    healthcheck:
      test: REDISCLI_AUTH=$$(cut -d" " -f2 /run/secrets/redis.conf) redis-cli ping | grep -q PONG
      interval: 2s
      timeout: 5s
      retries: 5
      start_period: 5m

  api:
    <<: *pdsc
    command: [api]
    mem_limit: ${API_MEMORY_LIMIT:-3g}
    ports: ["127.0.0.1:${PDSC_PORT:-8000}:8000"]
    healthcheck:
      test:
        - CMD
        - python
        - -Sc
        - import urllib.request as web; web.urlopen("http://127.0.0.1:8000/healthz")
      interval: 5s
      timeout: 5s
      retries: 6
      start_period: 1m

  worker:
    <<: *pdsc
    command: [worker]
    # Room for two slots at PDSC_WORKER_MEMORY_MB, and for the idle ones.
    mem_limit: ${WORKER_MEMORY_LIMIT:-10g}
    healthcheck:
      test: find /tmp/healthy -newermt "-30 seconds" | grep -q .
      interval: 5s
      timeout: 5s
      retries: 3
      start_period: 2m

volumes:
  data:
  secrets:
