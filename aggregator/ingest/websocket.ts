import { STATUS_CODES, type IncomingMessage, type Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer, type WebSocket } from 'ws';
import { encodeResponse } from '../../shared/wire/codec.js';
import { LIMITS, UPLINK_PATH } from '../../shared/wire/messages.js';
import { problemOf } from '../api/problems.js';
import { authenticate, type Caller } from '../auth/tokens.js';
import type { Services } from '../server/services.js';
import { requireCertificate } from '../server/tls.js';
import { RequestError } from '../store/errors.js';
import { refusal } from './arrival.js';

const PING_MS = 30_000;
const CLOSE_WAIT_MS = 2000;
const CLOSE_CODES = { shutdown: 1001, unauthorized: 1008 };
/** Requests of one socket that are unanswered. At this many it is no longer read, which holds the sender back. */
const UNANSWERED = 8;

function converse(socket: WebSocket, caller: Caller, { ingest, log }: Services): void {
  let unanswered = 0;
  let heard = true;
  const pings = setInterval(() => {
    if (heard) socket.ping();
    else socket.terminate();
    heard = false;
  }, PING_MS);
  socket.on('close', () => clearInterval(pings));
  socket.on('pong', () => (heard = true));
  // ws has closed the socket, with 1009 for a message that is too large.
  socket.on('error', (error) => log.warn({ ...caller, problem: error.message }, 'closed a websocket'));
  socket.on('message', (bytes: Buffer, isBinary) => {
    heard = true;
    if (++unanswered >= UNANSWERED) socket.pause();
    const answer = isBinary ? ingest.answer(caller, bytes) : Promise.resolve({ id: 0, ...refusal('malformed') });
    answer
      .then((response) =>
        socket.send(encodeResponse(response), () => {
          if (--unanswered < UNANSWERED) socket.resume();
        }),
      )
      .catch((err: unknown) => {
        log.error({ err }, 'could not answer');
        socket.terminate();
      });
  });
}

function refuseUpgrade(socket: Duplex, error: unknown, { log }: Services): void {
  const { status, headers, body } = problemOf(error, log);
  const text = JSON.stringify(body);
  const all = {
    ...headers,
    connection: 'close',
    'content-type': 'application/json',
    'content-length': Buffer.byteLength(text),
  };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${lines.join('')}\r\n${text}`, () => socket.destroy());
}

/** Serves the uplink over websockets. */
export function acceptWebsockets(server: Server, services: Services): void {
  const websockets = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload: LIMITS.messageBytes });

  async function upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    if (request.url !== UPLINK_PATH) throw new RequestError(404, `Websockets are served at ${UPLINK_PATH} only.`);
    requireCertificate(services.tls, request.socket, 'brokers');
    const caller = await authenticate(services.database, request.headers.authorization, ['broker']);
    if (socket.destroyed) return;
    let websocket: WebSocket | undefined;
    const release = services.connections.admit({
      kind: 'uplink',
      caller,
      end(cause) {
        websocket?.close(CLOSE_CODES[cause], cause);
        setTimeout(() => socket.destroy(), CLOSE_WAIT_MS).unref();
      },
    });
    socket.once('close', release);
    websockets.handleUpgrade(request, socket, head, (opened) => converse((websocket = opened), caller, services));
  }

  server.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    socket.on('error', () => socket.destroy());
    upgrade(request, socket, head).catch((error: unknown) => refuseUpgrade(socket, error, services));
  });
}
