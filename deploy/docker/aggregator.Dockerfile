# From the repository's root: docker build -f deploy/docker/aggregator.Dockerfile -t portolan-aggregator .

FROM node:22-bookworm AS build
WORKDIR /opt/portolan
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
RUN npm rebuild better-sqlite3
COPY . .
# The aggregator never sees source, so it gets no parser and no grammar.
RUN npm run build \
    && npm prune --omit=dev --ignore-scripts --no-audit --no-fund \
    && rm -rf dist/portolan.js dist/grammars node_modules/tree-sitter* node_modules/@tree-sitter-grammars \
    && rm -r node_modules/better-sqlite3/deps node_modules/better-sqlite3/build/Release/obj*

FROM node:22-bookworm-slim
RUN install -d -o 1000 -g 1000 -m 700 /var/lib/portolan
WORKDIR /opt/portolan
COPY --from=build /opt/portolan/node_modules node_modules
COPY --from=build /opt/portolan/dist dist
COPY proto proto
COPY package.json LICENSE deploy/docker/healthy.js ./
ENV NODE_ENV=production
USER 1000:1000
VOLUME /var/lib/portolan
EXPOSE 7420
HEALTHCHECK --start-period=30s CMD ["node", "/opt/portolan/healthy.js", "7420"]
ENTRYPOINT ["node", "/opt/portolan/dist/portolan-aggregator.js"]
CMD ["serve", "--data", "/var/lib/portolan", "--host", "0.0.0.0"]
