// Health, readiness and metrics. They hold counts only, and no name.
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Counter, Gauge, Registry } from 'prom-client';
import { codeOf, messageOf, PortolanError } from '../../shared/errors.js';
import { DEFAULT_STATUS_ADDRESS, type FollowOptions } from './options.js';
import type { Tracker } from './tracker.js';
import type { Watcher } from './watcher.js';

function metricsOf({ link }: FollowOptions, tracker: Tracker, watcher: Watcher): Registry {
  const registry = new Registry();
  const metric = (name: string, help: string, read: () => number): void => {
    new (name.endsWith('_total') ? Counter : Gauge)({
      name: name.startsWith('process_') ? name : `portolan_broker_${name}`,
      help,
      registers: [registry],
      collect(this: Counter | Gauge) {
        this.reset();
        this.inc(read());
      },
    });
  };
  const { tracked, totals } = tracker;
  const skipped = (): number => [...tracked.values()].reduce((sum, { last }) => sum + (last?.skipped ?? 0), 0);
  const processorSeconds = ({ user, system }: NodeJS.CpuUsage): number => (user + system) / 1e6;
  metric('repositories', 'Repositories found in this shard.', () => tracked.size);
  metric('repositories_stale', 'Repositories and folders that cannot be scanned now.', () => tracker.failed);
  metric('repositories_polled', 'Repositories that give no file system events.', () => watcher.polled);
  metric('repositories_queued', 'Repositories waiting to be looked at.', () => watcher.queued);
  metric('repositories_unacknowledged', 'Changes that the aggregator has not answered for.', () => link?.pending ?? 0);
  metric('files_skipped', 'Files that the latest scans could not read in full.', skipped);
  metric('connected', '1 while the aggregator is connected.', () => Number(link?.connected ?? false));
  metric('scans_total', 'Scans that gave a new result.', () => totals.published);
  metric('scan_seconds_total', 'The time that those scans took.', () => totals.seconds);
  metric('scan_failures_total', 'Scans that failed.', () => totals.failed);
  metric('files_parsed_total', 'Files that were read because no cache held them.', () => totals.parsed);
  metric('process_resident_memory_bytes', 'Memory of the broker, without its workers.', () =>
    process.memoryUsage.rss(),
  );
  metric('process_cpu_seconds_total', 'Its processor time.', () => processorSeconds(process.cpuUsage()));
  return registry;
}

async function listen(server: Server, { listen: chosen, log }: FollowOptions): Promise<void> {
  const address = typeof chosen === 'object' ? chosen : DEFAULT_STATUS_ADDRESS;
  try {
    await once(server.listen(address), 'listening');
  } catch (cause) {
    if (chosen ?? codeOf(cause) !== 'EADDRINUSE') {
      const advice = 'Choose another address with --listen, or none with --listen off.';
      throw new PortolanError(`Cannot serve health and metrics: ${messageOf(cause)}`, advice, { cause });
    }
    // A second broker on one machine is no reason not to run.
    log.warn(`Port ${address.port} is taken, so health and metrics are on another.`);
    await once(server.listen({ ...address, port: 0 }), 'listening');
  }
}

/** Gives a function that stops serving. */
export async function serveStatus(options: FollowOptions, tracker: Tracker, watcher: Watcher): Promise<() => void> {
  const registry = metricsOf(options, tracker, watcher);
  const server = createServer((request, response) => {
    const send = (status: number, body: string, type = 'application/json'): void => {
      response.writeHead(status, { 'content-type': type, 'cache-control': 'no-store' }).end(body);
    };
    const answer = (status: number, state: string): void => send(status, `${JSON.stringify({ status: state })}\n`);
    if (request.method !== 'GET' && request.method !== 'HEAD') return answer(405, 'only GET is served');
    switch (request.url?.split('?')[0]) {
      case '/healthz':
        return answer(200, 'ok');
      case '/readyz':
        if (!watcher.ready) return answer(503, 'scanning');
        return options.link?.connected === false ? answer(503, 'disconnected') : answer(200, 'ok');
      case '/metrics':
        return void registry.metrics().then((text) => send(200, text, registry.contentType));
      default:
        return answer(404, 'not found');
    }
  });
  await listen(server, options);
  const { address, port, family } = server.address() as AddressInfo;
  options.log.info(
    { url: `http://${family === 'IPv6' ? `[${address}]` : address}:${port}` },
    'serving health and metrics',
  );
  return () => server.close().closeAllConnections();
}
