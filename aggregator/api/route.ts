import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { authenticate, type Caller, type Role } from '../auth/tokens.js';
import { rateLimit } from '../server/rate-limit.js';
import type { Services } from '../server/services.js';
import { requireCertificate } from '../server/tls.js';
import type { Administrator } from '../store/audit.js';
import { RequestError } from '../store/errors.js';

export const API_PREFIX = '/api/v1';
export const READERS: Role[] = ['reader', 'admin'];
export const ADMINS: Role[] = ['admin'];

export interface Call extends Services {
  caller: Caller;
  /** The caller, as the audit log names it. */
  by: Administrator;
  request: FastifyRequest;
  reply: FastifyReply;
}

/** One operation. Its schemas validate requests and make the OpenAPI document. */
export interface Route<Params = unknown, Query = unknown, Body = unknown> {
  /** The operation's id. */
  name: string;
  method: 'GET' | 'POST' | 'DELETE';
  /** After the prefix, with `{name}` for a parameter. */
  path: string;
  summary: string;
  roles: Role[];
  params?: z.ZodType<Params>;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** A schema for JSON, or the media types of anything else. With neither, the answer is 204. */
  response?: z.ZodType | string[];
  handle(call: Call & { params: Params; query: Query; body: Body }): Promise<unknown>;
}

/** Gives the handler the types of the schemas. */
export function route<Params, Query, Body>(definition: Route<Params, Query, Body>): Route {
  return definition;
}

export function successStatus({ method, response }: Route): number {
  if (!response) return 204;
  return method === 'POST' ? 201 : 200;
}

const NO_QUERY = z.strictObject({});

function checked(where: string, schema: z.ZodType | undefined, value: unknown): unknown {
  const result = schema?.safeParse(value);
  if (!result?.error) return result?.data;
  const problems = result.error.issues.map(({ path, message }) => `${[where, ...path].join('.')}: ${message}`);
  throw new RequestError(400, problems.join('; '), `${API_PREFIX}/openapi.json describes every request.`);
}

export function serveRoutes(app: FastifyInstance, services: Services, routes: Route[]): void {
  const rate = rateLimit(services.limits.apiRate);
  const callers = new WeakMap<FastifyRequest, Caller>();
  for (const each of routes) {
    app.route({
      method: each.method,
      url: API_PREFIX + each.path.replace(/\{(\w+)\}/g, ':$1'),
      exposeHeadRoute: false,
      // Before the body is read.
      async onRequest(request, reply) {
        reply.header('cache-control', 'no-store');
        requireCertificate(services.tls, request.socket, 'everyone');
        const caller = await authenticate(services.database, request.headers.authorization, each.roles);
        if (rate(caller.token) > 0) {
          throw new RequestError(
            429,
            `The token has passed its limit of ${services.limits.apiRate} requests a second.`,
          );
        }
        callers.set(request, caller);
      },
      handler(request, reply) {
        const caller = callers.get(request) as Caller;
        return each.handle({
          ...services,
          caller,
          by: { organization: caller.organization, actor: `token:${caller.token}` },
          request,
          reply: reply.code(successStatus(each)),
          params: checked('path', each.params, request.params),
          query: checked('query', each.query ?? NO_QUERY, request.query),
          body: checked('body', each.body, request.body),
        });
      },
    });
  }
}
