// Reads the aggregator's API, by the same proxy and certificates as a broker uses.
import { Client, type Dispatcher } from 'undici';
import { messageOf, PortolanError } from '../../shared/errors.js';
import { connectorOf } from './dial.js';
import { connectionLost, statusFailure } from './failure.js';
import type { Route } from './route.js';

export const READER_ADVICE = 'Set PORTOLAN_TOKEN to a token from `portolan-aggregator token create --role reader`.';

/** The body of a GET under `/api/v1`. The connection closes with it, or on `stop`. */
export async function readApi(route: Route, path: string, stop: AbortSignal): Promise<Dispatcher.ResponseData['body']> {
  const client = new Client(route.url.origin, {
    connect: connectorOf(route, stop),
    headersTimeout: route.timeoutMs,
    bodyTimeout: Math.max(route.timeoutMs, 45_000),
  });
  try {
    const { statusCode, body } = await client.request({
      method: 'GET',
      path: `${route.url.pathname.replace(/\/*$/, '')}/api/v1/${path}`,
      headers: { authorization: `Bearer ${route.token}` },
      signal: stop,
    });
    if (statusCode === 200) return body;
    await body.dump();
    if (statusCode !== 401 && statusCode !== 403) throw statusFailure(statusCode, 0);
    const why =
      statusCode === 401 ? 'it is unknown, expired or revoked' : 'it may not read, or needs a client certificate';
    throw new PortolanError(`The aggregator refused the token: ${why}.`, READER_ADVICE);
  } catch (error) {
    throw error instanceof PortolanError ? error : connectionLost(messageOf(error).trim());
  } finally {
    client.close().catch(() => undefined);
  }
}
