// The dashboard with real names. It asks the aggregator fixed questions and fills in the answers here, so no name,
// and nothing that depends on one, goes the other way. The page is this package's own, never the aggregator's.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { causeOf, messageOf, PortolanError } from '../../shared/errors.js';
import type { Inventory } from '../../shared/inventory/document.js';
import type { AnyPlace, OwnEntries } from '../../shared/inventory/lookup.js';
import { ownEntriesOf } from '../../shared/web/home.js';
import { dashboardPage } from '../../shared/web/page.js';
import { Dictionary } from '../anonymize/dictionary.js';
import { readApi } from '../uplink/reader.js';
import type { Route } from '../uplink/route.js';
import { Names } from './names.js';

const STATE_CHECK_MS = 1000;
const NEWS = 'event: inventory\ndata: {}\n\n';

/** The only parameters that are passed on. A cursor is the aggregator's own text. */
const PARAMETERS = {
  order: /^newest$/,
  limit: /^\d{1,4}$/,
  section: /^(?:components|connections|data|flows)$/,
  cursor: /^[\w-]{1,400}$/,
};

interface ViewOptions {
  route: () => Route;
  states: string[];
  own: OwnEntries;
  port: number;
}

export interface View {
  /** With the token that opens it. */
  url: string;
  close(): void;
}

function sendJson(response: ServerResponse, status: number, body: unknown): void {
  const text = JSON.stringify(body);
  response.writeHead(status, { 'content-type': 'application/json; charset=utf-8' }).end(text);
}

function refuse(response: ServerResponse, status: number, message: string, advice?: string): void {
  if (response.headersSent) response.end();
  else sendJson(response, status, { error: { status, message, advice } });
}

function queryOf(url: URL): string {
  const kept = Object.entries(PARAMETERS).flatMap(([name, form]) => {
    const value = url.searchParams.get(name) ?? '';
    return form.test(value) ? `${name}=${value}` : [];
  });
  return kept.join('&');
}

const digestOf = (text = ''): Buffer => createHash('sha256').update(text).digest();

export async function startView({ route, states, own, port }: ViewOptions): Promise<View> {
  const dictionaries = states.map((state) => Dictionary.read(state));
  const page = dashboardPage({ kind: 'view' });
  // Every user of this machine can reach loopback, while the state folders are their owner's alone.
  const token = randomBytes(24).toString('base64url');

  /** Code that only moves changes lines here and nothing on the aggregator, so both are watched. */
  async function relayEvents(response: ServerResponse, stop: AbortSignal): Promise<void> {
    const events = await readApi(route(), 'events', stop);
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    const versionOf = (): string => dictionaries.map((dictionary) => dictionary.version()).join();
    let version = versionOf();
    const timer = setInterval(() => {
      try {
        if (version !== (version = versionOf())) response.write(NEWS);
      } catch {
        // The page connects again, and then hears the cause.
        response.destroy();
      }
    }, STATE_CHECK_MS);
    try {
      for await (const piece of events) response.write(/\w/.test(String(piece)) ? NEWS : ':\n\n');
    } finally {
      clearInterval(timer);
      response.end();
    }
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const closed = new AbortController();
    response.once('close', () => closed.abort());
    response.setHeader('cache-control', 'no-store').setHeader('x-content-type-options', 'nosniff');
    // Another site can point its own name at loopback. Any port is fine, as an SSH tunnel may change it.
    if (!/^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i.test(request.headers.host ?? '')) {
      return refuse(response, 403, 'This view answers only to 127.0.0.1 and localhost.');
    }
    if (request.method !== 'GET') return refuse(response, 405, 'Only GET is allowed.');
    const url = new URL(`http://localhost${request.url}`);
    if (url.pathname === '/') return void response.writeHead(200, page.headers).end(page.html);
    const [, name] = /^\/api\/v1\/(inventory|changes|brokers|events)$/.exec(url.pathname) ?? [];
    if (!name) return refuse(response, 404, 'There is no such route.');
    if (!timingSafeEqual(digestOf(request.headers.authorization), digestOf(`Bearer ${token}`))) {
      return refuse(response, 401, 'The token is not the one that this view printed.');
    }
    if (name === 'events') return relayEvents(response, closed.signal);
    const path = name === 'inventory' ? name : `${name}?${queryOf(url)}`;
    const body = await (await readApi(route(), path, closed.signal)).json();
    const names = new Names(dictionaries);
    if (name !== 'inventory') return sendJson(response, 200, names.reveal(body));
    sendJson(response, 200, { ...names.revealInventory(body as Inventory<AnyPlace>), own: ownEntriesOf(own) });
  }

  const server = createServer((request, response) => {
    answer(request, response).catch((error: unknown) => {
      if (error instanceof PortolanError) refuse(response, 502, error.message, error.advice);
      else refuse(response, 502, `The aggregator's answer could not be shown: ${messageOf(error)}`);
    });
  });
  function close(): void {
    server.close().closeAllConnections();
    for (const dictionary of dictionaries) dictionary.close();
  }
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    close();
    throw new PortolanError(
      `Cannot listen on port ${port}: ${causeOf(error)}.`,
      'Choose another, or 0 for any free one.',
    );
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/#token=${token}`, close };
}
