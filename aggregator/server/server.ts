import type { AddressInfo, Socket } from 'node:net';
import { Server as TlsServer } from 'node:tls';
import fastify, { type FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { causeOf, codeOf, PortolanError } from '../../shared/errors.js';
import { dropAbandonedChunks } from '../ingest/chunks.js';
import { Ingest } from '../ingest/ingest.js';
import type { Limits } from '../limits.js';
import { Linker, relinkAfterUpgrade } from '../link/linker.js';
import { openDatabase, type Database, type Location } from '../store/database.js';
import { AddressGuard } from '../webhooks/address-guard.js';
import { Courier, dropOldDeliveries } from '../webhooks/courier.js';
import { createApp, serveMetrics } from './app.js';
import { Connections } from './connections.js';
import { createMetrics } from './metrics.js';
import { repeat } from './repeat.js';
import { readTlsFiles, type TlsSettings } from './tls.js';

const TIDY_MS = 10 * 60 * 1000;
/** How long requests that are under way may take to finish at shutdown. */
const GRACE_MS = 10_000;

interface ServerSettings {
  location: Location;
  host: string;
  port: number;
  /** Moves `/metrics` to a port of its own. */
  metricsPort?: number;
  tls?: TlsSettings;
  limits: Limits;
  webhookAllow: string[];
  log: Logger;
}

interface RunningServer {
  url: string;
  /** Takes renewed certificates from their files, for new connections. */
  reloadTls(): void;
  close(): Promise<void>;
}

async function listen(app: FastifyInstance, host: string, port: number): Promise<string> {
  try {
    await app.listen({ host, port, backlog: 4096 });
  } catch (error) {
    throw new PortolanError(
      `Cannot listen on ${host}:${port}: ${causeOf(error)}.`,
      codeOf(error) === 'EADDRINUSE' ? 'Choose another --port.' : 'Choose another --host or --port.',
    );
  }
  const scheme = app.server instanceof TlsServer ? 'https' : 'http';
  return `${scheme}://${host.includes(':') ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`;
}

function tidy(database: Database): Promise<void> {
  return database.write(['tidy'], async ({ sql }) => {
    await dropAbandonedChunks(sql, Date.now());
    await dropOldDeliveries(sql, Date.now());
  });
}

/** Returns the function that closes the app: requests may finish, and then whatever is left is cut. */
function closerOf(app: FastifyInstance): () => Promise<void> {
  const sockets = new Set<Socket>();
  app.server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  return async () => {
    const idle = setInterval(() => app.server.closeIdleConnections(), 50);
    const late = setTimeout(() => sockets.forEach((socket) => socket.destroy()), GRACE_MS);
    await app.close();
    clearInterval(idle);
    clearTimeout(late);
  };
}

export async function startServer(settings: ServerSettings): Promise<RunningServer> {
  const { host, metricsPort, limits, log, tls } = settings;
  const addressGuard = new AddressGuard(settings.webhookAllow);
  const database = await openDatabase(settings.location);
  const metrics = createMetrics();
  const linker = new Linker(database, metrics, log);
  const ingest = new Ingest(database, linker, limits, metrics, log);
  const connections = new Connections(database, limits, metrics, log);
  const courier = new Courier(database, addressGuard, metrics, log);
  const tidying = repeat(
    () => tidy(database),
    TIDY_MS,
    (err) => log.error({ err }, 'could not tidy the database'),
  );
  const services = { database, ingest, linker, connections, metrics, log, limits, addressGuard, tls };
  const closers: (() => Promise<void>)[] = [];

  async function close(): Promise<void> {
    const appsClosed = Promise.all(closers.map((closeApp) => closeApp()));
    // What brokers have already sent is stored and acknowledged before their sockets close.
    await ingest.close();
    await connections.close();
    await Promise.all([appsClosed, linker.close(), courier.close(), tidying.stop()]);
    await database.close();
  }

  try {
    await relinkAfterUpgrade(database);
    const app = createApp(services, { withMetrics: metricsPort === undefined });
    closers.push(closerOf(app));
    if (metricsPort !== undefined) {
      const metricsApp = fastify();
      closers.push(closerOf(metricsApp));
      serveMetrics(metricsApp, services);
      log.info({ url: `${await listen(metricsApp, host, metricsPort)}/metrics` }, 'serving metrics');
    }
    const url = await listen(app, host, settings.port);
    const reloadTls = (): void => {
      if (tls && app.server instanceof TlsServer) app.server.setSecureContext(readTlsFiles(tls));
    };
    return { url, reloadTls, close };
  } catch (error) {
    await close();
    throw error;
  }
}
