import { Client } from 'undici';
import { messageOf } from '../../shared/errors.js';
import { CONTENT_TYPE, LIMITS, UPLINK_PATH } from '../../shared/wire/messages.js';
import { connectorOf } from './dial.js';
import { connectionLost, statusFailure, UplinkError } from './failure.js';
import type { Route } from './route.js';
import type { Transport } from './transport.js';

/** One POST for each request, for networks that refuse websockets. */
export function openHttps(route: Route, stop: AbortSignal): Transport {
  const client = new Client(route.url.origin, {
    connect: connectorOf(route, stop),
    headersTimeout: route.timeoutMs,
    bodyTimeout: route.timeoutMs,
    maxResponseSize: LIMITS.messageBytes,
  });
  return {
    name: 'https',
    async exchange(request) {
      try {
        const { statusCode, headers, body } = await client.request({
          method: 'POST',
          path: route.url.pathname.replace(/\/*$/, UPLINK_PATH),
          headers: { authorization: `Bearer ${route.token}`, 'content-type': CONTENT_TYPE },
          body: request,
          signal: stop,
        });
        if (statusCode === 200) return new Uint8Array(await body.arrayBuffer());
        await body.dump();
        throw statusFailure(statusCode, Number(headers['retry-after']) || 0);
      } catch (error) {
        throw error instanceof UplinkError ? error : connectionLost(messageOf(error).trim());
      }
    },
    // An idle connection may close at any time, and the next request opens another.
    onLost: () => undefined,
    close: () => void client.destroy(),
  };
}
