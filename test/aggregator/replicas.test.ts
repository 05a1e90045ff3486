import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { startAggregator } from '../support/aggregator.js';
import { startPostgres } from '../support/postgres.js';
import { until } from '../support/waiting.js';
import {
  calls,
  connect,
  encoded,
  host,
  inChunks,
  repository,
  senderOf,
  service,
  uplink,
  vendor,
} from '../support/wire.js';
import { apiClient } from './harness.js';

const postgres = await startPostgres(t);
const [BROKERS, EACH] = [8, 10];
const TOTAL = BROKERS * EACH;

/** The services call each other in a ring, so each one's part depends on another's. */
function ringMember(number: number) {
  const name = `service ${number}`;
  return repository(name, [
    service(name),
    calls(name, host(`service ${(number + 1) % TOTAL}`)),
    calls(name, vendor('stripe')),
  ]);
}

t.test('two replicas start at once, and one is killed during ingest', async (t) => {
  const databaseUrl = await postgres.createDatabase();
  const [doomed, survivor] = await Promise.all([
    startAggregator(t, { databaseUrl }),
    startAggregator(t, { databaseUrl }),
  ]);
  const token = await survivor.token('broker');
  const api = apiClient(survivor.url, await survivor.token('reader'));
  const acknowledged = new Map([doomed, survivor].map(({ url }) => [url, 0]));
  let failedOver = 0;

  /** Like a load balancer, it sends each chunk to the next replica. What was acknowledged is never sent again. */
  async function broker(number: number): Promise<void> {
    const sender = senderOf(`broker ${number}`);
    let turn = number;
    for (let at = 0; at < EACH; at++) {
      for (const chunk of inChunks(ringMember(number * EACH + at), 3)) {
        const { url } = turn++ % 2 ? doomed : survivor;
        const outcome = await uplink(url, token, sender)
          .outcome(chunk)
          .catch(() => {
            failedOver++;
            return uplink(survivor.url, token, sender).outcome(chunk);
          });
        if (outcome !== (chunk.index === 2 ? 'committed' : 'waiting')) throw new Error(outcome);
        if (outcome === 'committed') acknowledged.set(url, acknowledged.get(url)! + 1);
        if (acknowledged.get(doomed.url) === 10) void doomed.stop('SIGKILL');
      }
    }
  }
  let ingesting = true;
  const torn: unknown[] = [];
  async function reader(): Promise<void> {
    for (; ingesting; await sleep(50)) {
      const { repositories, connections } = await api.get('/inventory');
      if (connections.length !== 2 * repositories.length) torn.push([repositories.length, connections.length]);
    }
  }
  const reading = reader();
  await Promise.all(Array.from({ length: BROKERS }, (_, number) => broker(number))).finally(() => (ingesting = false));
  await reading;

  t.ok(failedOver > 0);
  t.strictSame(torn, [], 'no reader saw part of an update');
  t.equal((await api.list('/repositories')).length, TOTAL);
  t.equal((await api.list('/connections?toKind=service')).length, TOTAL);
  t.strictSame(await api.list('/components?kind=internal'), []);
  t.match(await api.list('/components?catalog=stripe'), [{ repositoryCount: TOTAL, evidenceCount: TOTAL }]);
  t.equal((await api.list('/changes?section=components&kind=third_party')).length, 1);
});

t.test('a replica outlives the loss of its database', async (t) => {
  const databaseUrl = await postgres.createDatabase();
  const name = new URL(databaseUrl).pathname.slice(1);
  const replica = await startAggregator(t, { databaseUrl });
  const { ask, closed } = await connect(replica.url, await replica.token('broker'));
  const update = encoded(inChunks(ringMember(0), 1)[0]!);
  const status = async (path: string) => (await fetch(replica.url + path)).status;

  await postgres.execute(`alter database ${name} allow_connections false`);
  await postgres.execute(`select pg_terminate_backend(pid, 60000) from pg_stat_activity where datname = '${name}'`);
  t.match(await ask(update), { kind: 'refused', reason: 'unavailable' });
  t.strictSame([await status('/healthz'), await status('/readyz')], [200, 503]);

  await postgres.execute(`alter database ${name} allow_connections true`);
  await until(async () => (await status('/readyz')) === 200);
  t.match(await ask(update), { kind: 'ack', committed: true });
  const [{ id }] = JSON.parse(await replica.command('token', 'list', '--org', 'acme', '--json'));
  await replica.command('token', 'revoke', id, '--org', 'acme');
  t.equal(await closed, 1008);
  t.equal(await replica.stop(), 0);
});
