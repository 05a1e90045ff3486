import type { FastifyInstance, FastifyRequest } from 'fastify';
import { encodeResponse } from '../../shared/wire/codec.js';
import { CONTENT_TYPE, LIMITS, UPLINK_PATH } from '../../shared/wire/messages.js';
import { authenticate, type Caller } from '../auth/tokens.js';
import type { Services } from '../server/services.js';
import { requireCertificate } from '../server/tls.js';
import { RequestError } from '../store/errors.js';

/** Serves the uplink as one POST for each request, for networks that refuse websockets. */
export function acceptPosts(app: FastifyInstance, { database, ingest, tls }: Services): void {
  const callers = new WeakMap<FastifyRequest, Caller>();
  app.register((scope, _, registered) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser(CONTENT_TYPE, { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
    scope.addHook('onRequest', async (request) => {
      requireCertificate(tls, request.socket, 'brokers');
      callers.set(request, await authenticate(database, request.headers.authorization, ['broker']));
    });
    scope.post<{ Body?: Buffer }>(UPLINK_PATH, { bodyLimit: LIMITS.messageBytes }, async (request, reply) => {
      const response = await ingest.answer(callers.get(request) as Caller, request.body ?? Buffer.alloc(0));
      return reply.type(CONTENT_TYPE).send(encodeResponse(response));
    });
    scope.get(UPLINK_PATH, () => {
      throw new RequestError(400, 'This is not a websocket upgrade. A proxy may have removed the Upgrade header.');
    });
    registered();
  });
}
