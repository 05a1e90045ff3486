import { once } from 'node:events';
import WebSocket from 'ws';
import { messageOf } from '../../shared/errors.js';
import { LIMITS, UPLINK_PATH } from '../../shared/wire/messages.js';
import { dial } from './dial.js';
import { connectionLost, statusFailure } from './failure.js';
import type { Route } from './route.js';
import type { Transport } from './transport.js';

const HANDSHAKE_TIMEOUT_MS = 10_000;

export async function openWebsocket(route: Route, stop: AbortSignal): Promise<Transport> {
  const socket = await dial(route, stop);
  const websocket = new WebSocket(route.url.href.replace(/\/*$/, UPLINK_PATH), {
    createConnection: () => socket,
    headers: { authorization: `Bearer ${route.token}` },
    maxPayload: LIMITS.messageBytes,
    // Pseudonyms do not compress, and compression fragments memory.
    perMessageDeflate: false,
  });

  const ended = new AbortController();
  const end = (error: Error): void => {
    ended.abort(error);
    stop.removeEventListener('abort', close);
    websocket.terminate();
  };
  const close = (): void => end(connectionLost('the broker closed it'));
  stop.addEventListener('abort', close);
  websocket.on('error', (error) => end(connectionLost(messageOf(error))));
  websocket.on('close', (code) => end(connectionLost(`it closed with code ${code}`)));
  websocket.on('unexpected-response', (_, { statusCode = 0, headers }) =>
    end(statusFailure(statusCode, Number(headers['retry-after']) || 0)),
  );

  async function next(event: 'open' | 'message', timeout: number): Promise<unknown[]> {
    const timer = setTimeout(() => end(connectionLost('no answer in time')), timeout);
    try {
      return (await once(websocket, event, { signal: ended.signal })) as unknown[];
    } catch {
      throw ended.signal.reason;
    } finally {
      clearTimeout(timer);
    }
  }

  await next('open', Math.min(HANDSHAKE_TIMEOUT_MS, route.timeoutMs));
  return {
    name: 'websocket',
    async exchange(request) {
      ended.signal.throwIfAborted();
      websocket.send(request);
      return (await next('message', route.timeoutMs))[0] as Buffer;
    },
    onLost: (listener) => ended.signal.addEventListener('abort', () => listener(ended.signal.reason as Error)),
    close,
  };
}
