# `docker compose up -d` runs the bot, Redis and Ollama for the GitLab that .env names: see docs/setup.md.
# `npm run sandbox` adds a GitLab of its own: see docs/sandbox.md.
x-ollama-image: &ollama-image ollama/ollama:0.33.3

services:
  bot:
    build: .
    init: true
    restart: unless-stopped
    # The later file wins. Unlike ${...} below, neither reads the shell, whose REDIS_URL may be another application's.
    env_file:
      - docker/bundled.env
      - ${BOT_ENV_FILE:-.env}
    environment:
      HOST: 0.0.0.0
      PORT: 8000
      # Used where .env has an empty or a loopback address.
      BUNDLED_REDIS_URL: redis://redis:6379
      BUNDLED_OLLAMA_HOST: http://ollama:11434
      OLLAMA_MODEL: ${OLLAMA_MODEL:-qwen2.5-coder:7b}
      NO_PROXY: ollama,gitlab,host.docker.internal,${NO_PROXY:-},${no_proxy:-}
    ports:
      # Set BOT_LISTEN=0.0.0.0:8000 for a GitLab on another machine.
      - ${BOT_LISTEN:-127.0.0.1:8000}:8000
    depends_on:
      redis:
        condition: service_healthy

  redis:
    image: redis:7.4-alpine
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    volumes:
      - redis:/data
    healthcheck:
      test: redis-cli ping | grep -q PONG
      interval: 5s
      start_period: 30s

  ollama:
    image: *ollama-image
    restart: unless-stopped
    environment:
      OLLAMA_NO_CLOUD: "1"
      OLLAMA_NUM_PARALLEL: ${MODEL_CONCURRENCY:-1}
      # For downloading the model.
      HTTPS_PROXY:
    ports:
      # Not 11434, which an Ollama on the host may have.
      - 127.0.0.1:11435:11434
    volumes:
      - models:/root/.ollama
    healthcheck:
      test: [CMD, ollama, list]
      interval: 10s
      start_period: 30s

  pull-model:
    image: *ollama-image
    command: [pull, "${OLLAMA_MODEL:-qwen2.5-coder:7b}"]
    environment:
      OLLAMA_HOST: http://ollama:11434
      NO_PROXY: ollama
    depends_on:
      ollama:
        condition: service_healthy

  gitlab:
    profiles: [sandbox]
    image: gitlab/gitlab-ce:19.2.4-ce.0
    restart: unless-stopped
    shm_size: 256m
    environment:
      GITLAB_OMNIBUS_CONFIG: from_file('/sandbox.rb')
      GITLAB_ROOT_PASSWORD:
      SANDBOX_PORT: ${SANDBOX_PORT:-8929}
    ports:
      # GitLab listens on the port of its public address inside the container too.
      - 127.0.0.1:${SANDBOX_PORT:-8929}:${SANDBOX_PORT:-8929}
    extra_hosts:
      # For hooks to a bot that runs on the host.
      - host.docker.internal:host-gateway
    volumes:
      - ./gitlab/gitlab.rb:/sandbox.rb:ro,z
      - gitlab-config:/etc/gitlab
      - gitlab-data:/var/opt/gitlab
      - gitlab-logs:/var/log/gitlab
    healthcheck:
      # The image's own check gives up before a slow first boot is over.
      test: curl -fs --noproxy 127.0.0.1 http://127.0.0.1:$$SANDBOX_PORT/-/readiness
      interval: 15s
      start_period: 30m

volumes:
  redis:
  models:
  gitlab-config:
  gitlab-data:
  gitlab-logs:
