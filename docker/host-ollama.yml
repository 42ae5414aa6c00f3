# Uses the Ollama that runs on the host. On macOS, a container cannot use the GPU.
services:
  bot:
    environment:
      OLLAMA_HOST: ${OLLAMA_HOST:-http://host.docker.internal:11434}
      BUNDLED_OLLAMA_HOST: http://host.docker.internal:11434
    extra_hosts:
      - host.docker.internal:host-gateway
  # A profile that nobody asks for keeps a service from starting.
  ollama:
    profiles: [unused]
  pull-model:
    profiles: [unused]
