import type { Logger } from 'pino';
import { RequestError } from '../store/errors.js';

interface Problem {
  status: number;
  headers: Record<string, string>;
  body: { error: { status: number; message: string; advice?: string } };
}

function explain(error: unknown, log: Logger): Problem['body']['error'] {
  if (error instanceof RequestError) return { status: error.status, message: error.message, advice: error.advice };
  // Fastify's own refusals, such as a body that is too large.
  if (error instanceof Error && 'statusCode' in error && Number(error.statusCode) < 500) {
    const status = Number(error.statusCode);
    const advice = status === 415 ? 'Check the Content-Type header. The API takes application/json.' : undefined;
    return { status, message: error.message, advice };
  }
  log.error({ err: error }, 'a request failed');
  return { status: 500, message: 'The aggregator could not answer. Its log has the cause.' };
}

/** The HTTP answer to anything that a route throws. */
export function problemOf(error: unknown, log: Logger): Problem {
  const explained = explain(error, log);
  const { status } = explained;
  const headers = {
    ...(status === 401 && { 'www-authenticate': 'Bearer' }),
    ...((status === 429 || status === 503) && { 'retry-after': '1' }),
  };
  return { status, headers, body: { error: explained } };
}
