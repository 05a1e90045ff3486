import { Option, type Command } from 'commander';
import { destination, pino, type Logger } from 'pino';
import { messageOf, PortolanError } from '../../shared/errors.js';
import { isLoopbackHost } from '../../shared/loopback.js';
import { wholeNumber } from '../../shared/number-flags.js';
import { DEFAULT_LIMITS, MIB } from '../limits.js';
import { startServer } from '../server/server.js';
import { CERTIFICATE_SCOPES, type TlsSettings } from '../server/tls.js';
import { locationOf, withDatabaseOptions, withSnapshotLimit, type DatabaseOptions } from './options.js';

const DEFAULT_PORT = 7420;
const LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

interface ServeOptions extends DatabaseOptions {
  host: string;
  port: number;
  metricsPort?: number;
  tlsCert?: string;
  tlsKey?: string;
  tlsClientCa?: string;
  tlsClients?: (typeof CERTIFICATE_SCOPES)[number];
  webhookAllow?: string[];
  apiRate: number;
  uplinkRate: number;
  maxConnections: number;
  maxOrgConnections: number;
  maxSnapshotMib: number;
  logLevel: string;
}

function tlsOf({ tlsCert, tlsKey, tlsClientCa, tlsClients }: ServeOptions): TlsSettings | undefined {
  if ([tlsCert, tlsKey, tlsClientCa, tlsClients].every((option) => option === undefined)) return undefined;
  if (!tlsCert || !tlsKey) throw new PortolanError('TLS needs both --tls-cert and --tls-key.');
  if (tlsClients && !tlsClientCa) throw new PortolanError('--tls-clients needs --tls-client-ca.');
  const clients =
    tlsClientCa === undefined ? undefined : { authorityFile: tlsClientCa, scope: tlsClients ?? 'everyone' };
  return { certificateFile: tlsCert, keyFile: tlsKey, clients };
}

function createLog(level: string): Logger {
  // A full disk under the log must not stop the server.
  const stream = destination({ fd: 2, sync: true, maxLength: MIB }).on('error', () => undefined);
  // A database error's other fields quote rows, and the driver's may hold its settings.
  const err = (error: unknown): object => ({ message: messageOf(error), stack: (error as Error | undefined)?.stack });
  return pino({ level, base: undefined, serializers: { err } }, stream);
}

/** Resolves on a signal, or when the parent that started this process with a channel is gone. */
function askedToStop(): Promise<string> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, resolve);
    if (!process.send) return;
    if (!process.connected) resolve('disconnect');
    process.once('disconnect', () => resolve('disconnect'));
    process.channel?.unref();
  });
}

async function serve(options: ServeOptions): Promise<void> {
  const stop = askedToStop();
  const log = createLog(options.logLevel);
  const tls = tlsOf(options);
  const { host, port, metricsPort, apiRate, uplinkRate, webhookAllow = [] } = options;
  const limits = {
    apiRate,
    uplinkRate,
    connections: options.maxConnections,
    connectionsPerOrganization: options.maxOrgConnections,
    snapshotBytes: options.maxSnapshotMib * MIB,
  };
  const location = locationOf(options);
  const server = await startServer({ location, host, port, metricsPort, tls, limits, webhookAllow, log });
  if (tls) {
    process.on('SIGHUP', () => {
      try {
        server.reloadTls();
        log.info('reloaded the TLS files');
      } catch (error) {
        log.error({ problem: messageOf(error) }, 'kept the earlier TLS files');
      }
    });
  } else if (!isLoopbackHost(host)) {
    log.warn('serving plain HTTP beyond loopback: use --tls-cert, or a proxy that ends TLS');
  }
  process.stdout.write(`Listening on ${server.url}\n`);
  if (process.connected) process.send?.({ url: server.url }, () => undefined);
  log.info({ url: server.url, database: location.kind }, 'started');
  log.info({ cause: await stop }, 'stopping');
  await server.close();
}

export function define(command: Command): void {
  const port = wholeNumber(0, 65_535);
  const many = wholeNumber(1, 1_000_000);
  const { apiRate, uplinkRate, connections, connectionsPerOrganization } = DEFAULT_LIMITS;
  withSnapshotLimit(withDatabaseOptions(command))
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--port <number>', 'the port to listen on; 0 picks a free one', port, DEFAULT_PORT)
    .option('--metrics-port <number>', 'serve /metrics on this port only, as plain HTTP', port)
    .option('--tls-cert <file>', 'serve HTTPS with this certificate chain (PEM)')
    .option('--tls-key <file>', "the certificate's private key (PEM)")
    .option('--tls-client-ca <file>', 'require client certificates signed by this authority (PEM)')
    .addOption(new Option('--tls-clients <who>', 'who must show one (default: everyone)').choices(CERTIFICATE_SCOPES))
    .option('--webhook-allow <range...>', 'private addresses or ranges that webhooks may be sent to')
    .option('--api-rate <number>', 'API requests a second for one token', many, apiRate)
    .option('--uplink-rate <number>', 'broker requests a second for one token', many, uplinkRate)
    .option('--max-connections <number>', 'websockets and event streams', many, connections)
    .option('--max-org-connections <number>', 'the same for one organization', many, connectionsPerOrganization)
    .addOption(new Option('--log-level <level>', 'the least severe level to log').choices(LEVELS).default('info'))
    .action(serve);
}
