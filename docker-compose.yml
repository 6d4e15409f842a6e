# Needs a file .env with POSTGRES_PASSWORD and the Auth__ settings: see docs/deployment.md.
services:
  api: &instance
    build: .
    env_file: .env
    environment:
      ConnectionStrings__Registry: >-
        Host=database;Database=copula;Username=copula;GSS Encryption Mode=Disable;Password=${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    ports:
      - 127.0.0.1:5080:8080
    depends_on:
      database:
        condition: service_healthy
    # As long as Limits__ShutdownSeconds, so that requests in flight can finish.
    stop_grace_period: 120s
    # The Dockerfile defines the health check.
    restart: unless-stopped

  # Further instances, each on a free port of the range: PEERS=2 docker compose up.
  peer:
    <<: *instance
    ports:
      - 127.0.0.1:5081-5099:8080
    deploy:
      replicas: ${PEERS:-0}

  database:
    image: postgres:17.6-bookworm
    environment:
      POSTGRES_DB: copula
      POSTGRES_USER: copula
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - registry:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the temporary server that initialises the volume answers on the socket.
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "copula"]
      interval: 5s
      timeout: 5s
      retries: 12
    restart: unless-stopped

volumes:
  registry:
