import type { FastifyInstance } from 'fastify';
import { dashboardPage, type Page } from '../../shared/web/page.js';
import type { Services } from './services.js';
import { requireCertificate } from './tls.js';

/** The page holds no data. It asks for a token, and reads the API like any other client. */
export function serveDashboard(app: FastifyInstance, { tls }: Services): void {
  let page: Page | undefined;
  app.get('/', (request, reply) => {
    requireCertificate(tls, request.socket, 'everyone');
    page ??= dashboardPage({ kind: 'aggregator' });
    return reply.headers(page.headers).send(page.html);
  });
}
