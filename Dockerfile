# Debian rather than Alpine: the parsers are prebuilt for glibc.
FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
# Without --ignore-scripts this would also run the build, and the sources are not here yet.
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY src src
COPY scripts scripts
RUN npm run build && npm prune --omit=dev --ignore-scripts && node scripts/trim-grammars.mjs && node scripts/trim-pyright.mjs && chmod +x dist/cli/main.js

FROM node:22-bookworm-slim
# `review --base` runs git, in a mounted clone that another user owns.
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates git \
  && rm -rf /var/lib/apt/lists/* \
  && git config --system safe.directory '*' \
  && install -d -o node -g node /data \
  && ln -s /app/dist/cli/main.js /usr/local/bin/nitless
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY package.json .env.example /app/
COPY data /app/data
ENV NODE_ENV=production DATA_DIR=/data/queue
USER node
WORKDIR /data
EXPOSE 8000
# A worker listens on no port, so for it running is all that can be checked.
HEALTHCHECK --start-period=30s CMD grep -qa worker /proc/1/cmdline \
  || node -e "fetch('http://127.0.0.1:${PORT:-8000}/healthz').then((reply) => process.exit(reply.ok ? 0 : 1))"
CMD ["nitless", "serve"]
