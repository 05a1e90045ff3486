import type { Server } from 'node:http';
import fastify, { type FastifyInstance, type FastifyReply, type FastifyServerOptions } from 'fastify';
import { openApiDocument } from '../api/openapi.js';
import { problemOf } from '../api/problems.js';
import { API_PREFIX, serveRoutes } from '../api/route.js';
import { ROUTES } from '../api/routes.js';
import { acceptPosts } from '../ingest/https.js';
import { acceptWebsockets } from '../ingest/websocket.js';
import { API_BODY_BYTES } from '../limits.js';
import { RequestError } from '../store/errors.js';
import { serveDashboard } from './dashboard.js';
import type { Services } from './services.js';
import { readTlsFiles, requireCertificate } from './tls.js';

/** Sockets for requests, beyond the lasting connections. */
const SPARE_SOCKETS = 2000;

export function serveMetrics(app: FastifyInstance, { metrics: { registry } }: Services): void {
  app.get('/metrics', async (_, reply) => reply.type(registry.contentType).send(await registry.metrics()));
}

/** Everything that is served on the aggregator's port. */
export function createApp(services: Services, { withMetrics }: { withMetrics: boolean }): FastifyInstance {
  const { database, limits, metrics, log, tls } = services;

  function refuse(error: unknown, reply: FastifyReply): void {
    const { status, headers, body } = problemOf(error, log);
    void reply.code(status).headers(headers).type('application/json').send(body);
  }

  const options: FastifyServerOptions<Server> = {
    bodyLimit: API_BODY_BYTES,
    requestTimeout: 120_000,
    routerOptions: { maxParamLength: 200 },
    frameworkErrors: (error, _, reply) => refuse(error, reply),
    ...(tls && { https: readTlsFiles(tls) }),
  };
  const app = fastify(options);
  app.server.maxConnections = limits.connections + SPARE_SOCKETS;
  app.setErrorHandler((error, _, reply) => refuse(error, reply));
  app.setNotFoundHandler((_, reply) =>
    refuse(new RequestError(404, 'There is no such route.', `${API_PREFIX}/openapi.json lists them.`), reply),
  );
  app.addHook('onRequest', (_, reply, done) => {
    reply.header('x-content-type-options', 'nosniff');
    done();
  });
  app.addHook('onResponse', (request, reply, done) => {
    const labels = { route: request.routeOptions.url ?? 'none', status: reply.statusCode };
    metrics.httpSeconds.observe(labels, reply.elapsedTime / 1000);
    done();
  });

  app.get('/healthz', () => ({ status: 'ok' }));
  app.get('/readyz', async () => {
    await database
      .read((sql) => sql.selectFrom('organizations').select('id').limit(1).execute())
      .catch((err: unknown) => {
        log.error({ err }, 'the database does not answer');
        throw new RequestError(503, 'The database does not answer.');
      });
    return { status: 'ok' };
  });
  let openApi: object | undefined;
  app.get(`${API_PREFIX}/openapi.json`, () => (openApi ??= openApiDocument(ROUTES)));
  if (withMetrics) {
    app.register((scope, _, registered) => {
      scope.addHook('onRequest', (request, _reply, done) => {
        requireCertificate(tls, request.socket, 'everyone');
        done();
      });
      serveMetrics(scope, services);
      registered();
    });
  }
  serveDashboard(app, services);
  serveRoutes(app, services, ROUTES);
  acceptPosts(app, services);
  acceptWebsockets(app.server, services);
  return app;
}
