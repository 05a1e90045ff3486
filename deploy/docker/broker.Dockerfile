# From the repository's root: docker build -f deploy/docker/broker.Dockerfile -t portolan-broker .

FROM node:22-bookworm AS build
WORKDIR /opt/portolan
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
# Compiled here, against this image's C++ library. The grammars come with binaries.
RUN npm rebuild tree-sitter better-sqlite3
COPY . .
RUN npm run build \
    && npm prune --omit=dev --ignore-scripts --no-audit --no-fund \
    && rm -r dist/portolan-aggregator.js node_modules/better-sqlite3/deps node_modules/better-sqlite3/build/Release/obj*

FROM node:22-bookworm-slim
RUN apt-get update && apt-get install -y --no-install-recommends git && rm -rf /var/lib/apt/lists/*
RUN install -d -o 1000 -g 1000 -m 700 /var/lib/portolan
WORKDIR /opt/portolan
COPY --from=build /opt/portolan/node_modules node_modules
COPY --from=build /opt/portolan/dist dist
COPY proto proto
COPY package.json LICENSE deploy/docker/healthy.js ./
ENV NODE_ENV=production PORTOLAN_STATE=/var/lib/portolan
USER 1000:1000
VOLUME /var/lib/portolan
HEALTHCHECK --start-period=30s CMD ["node", "/opt/portolan/healthy.js", "9464"]
ENTRYPOINT ["node", "/opt/portolan/dist/portolan.js"]
CMD ["broker", "/source"]
