// Loads a real aggregator on loopback, on each database, and checks the targets in docs/aggregator.md.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { Page } from '../../../aggregator/api/paging.js';
import type { Location } from '../../../aggregator/store/database.js';
import type { Snapshot } from '../../../shared/wire/chunks.js';
import { startAggregator, type Aggregator } from '../../support/aggregator.js';
import { temporaryFolder } from '../../support/folders.js';
import type { Owner } from '../../support/owner.js';
import { startPostgres } from '../../support/postgres.js';
import { connect, encoded, scanOf, senderOf, updatesOf, uplink } from '../../support/wire.js';
import { median, owning, printMachine, report } from '../run.js';
import { bulkInsert } from './bulk-insert.js';
import { inventRepository } from './workload.js';

const { values: flags } = parseArgs({
  options: {
    brokers: { type: 'string', default: '1000' },
    repositories: { type: 'string', default: '10000' },
    findings: { type: 'string', default: '1000000' },
    database: { type: 'string', multiple: true, default: ['sqlite', 'postgres'] },
  },
});
const [BROKERS, REPOSITORIES] = [Number(flags.brokers), Number(flags.repositories)];
const EACH = Math.round(Number(flags.findings) / REPOSITORIES);
if (!(BROKERS >= 1 && REPOSITORIES >= Math.max(BROKERS, 20) && EACH >= 10)) {
  throw new Error('Give at least 1 broker, 20 repositories, a repository for each broker and 10 findings for each.');
}
const TENTH = Math.floor(REPOSITORIES / 10);
const QUERIES = [
  '/components?limit=50',
  '/components?limit=50&kind=third_party',
  '/connections?limit=50',
  '/data?limit=50&type=email',
  '/flows?limit=50&type=email&toKind=third_party',
  '/repositories?limit=50',
  '/changes?limit=50&order=newest',
];

const count = (value: number) => Math.round(value).toLocaleString('en-US');

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

async function metric(aggregator: Aggregator, name: string): Promise<number> {
  const text = await (await fetch(`${aggregator.url}/metrics`)).text();
  return Number(
    text
      .split('\n')
      .find((line) => line.startsWith(`${name} `))
      ?.split(' ')[1],
  );
}

const linked = (aggregator: Aggregator) => metric(aggregator, 'portolan_aggregator_linked_repositories_total');

async function caughtUp(aggregator: Aggregator): Promise<void> {
  // `fetch` gives up after five minutes, and a slow machine may link for longer.
  await aggregator.get('/components?limit=1').catch((error) => {
    if (error.cause?.code !== 'UND_ERR_HEADERS_TIMEOUT') throw error;
    return caughtUp(aggregator);
  });
}

/** Connects every broker, and then has all of them offer and send their share at once. */
async function load(owner: Owner, aggregator: Aggregator, snapshots: Snapshot[], brokers: number) {
  const token = await aggregator.token('broker');
  await caughtUp(aggregator);
  const senders = [];
  for (let number = 0; number < brokers; number++) {
    const sender = senderOf(`broker ${number}`);
    const share = snapshots.filter((_, at) => at % brokers === number);
    const repositories = share.map((each) => ({ key: each.repository.key, scan: scanOf(each), stale: false }));
    const offers = Array.from({ length: Math.ceil(share.length / 2000) }, (_, at) =>
      encoded({ kind: 'offer', repositories: repositories.slice(at * 2000, (at + 1) * 2000) }, sender),
    );
    const updates = share.flatMap((each) => updatesOf(each).map((update) => encoded(update, sender)));
    senders.push({ offers, updates });
  }
  const links = await Promise.all(
    senders.map(async (each) => ({ ...each, ...(await connect(aggregator.url, token)) })),
  );
  owner.teardown(() => links.forEach(({ socket }) => socket.terminate()));
  async function sendAll({ ask, offers, updates }: (typeof links)[number]): Promise<void> {
    for (const request of [...offers, ...updates]) {
      for (let answer = await ask(request); answer.kind === 'refused'; answer = await ask(request)) {
        if (answer.reason !== 'busy') throw new Error(`Refused: ${answer.reason}\n${aggregator.logs()}`);
        await sleep(answer.retryAfterSeconds * 1000);
      }
    }
  }
  const stored = await timed(() => Promise.all(links.map(sendAll)));
  const settled = stored + (await timed(() => caughtUp(aggregator)));
  return { stored, settled, token };
}

async function total(aggregator: Aggregator, path: string, countOf: (item: never) => number): Promise<number> {
  let sum = 0;
  for (let cursor: string | null = ''; cursor !== null;) {
    const page: Page<never> = await aggregator.get(`${path}?limit=1000&cursor=${cursor}`);
    sum += page.items.reduce((some, item) => some + countOf(item), 0);
    cursor = page.next;
  }
  return sum;
}

/** Median milliseconds for the first two pages on each aggregator, measured in turn. */
async function pageTimes(aggregators: Aggregator[], query: string): Promise<number[]> {
  const times = aggregators.map((): number[] => []);
  for (let round = 0; round < 41; round++) {
    for (const [at, aggregator] of aggregators.entries()) {
      const seconds = await timed(async () => {
        const { next } = await aggregator.get<Page<unknown>>(query);
        await aggregator.get(`${query}&cursor=${next ?? ''}`);
      });
      times[at]!.push(seconds * 500);
    }
  }
  return times.map(median);
}

async function measure(owner: Owner, kind: string, snapshots: Snapshot[], tenth: Snapshot[]): Promise<void> {
  const postgres = kind === 'postgres' ? await startPostgres(owner, { durable: true }) : undefined;
  const newLocation = async (): Promise<Location> =>
    postgres
      ? { kind: 'postgres', url: await postgres.createDatabase() }
      : { kind: 'sqlite', folder: temporaryFolder(owner) };
  async function start(): Promise<Aggregator> {
    const location = await newLocation();
    const args = ['--api-rate', '100000', '--uplink-rate', '100000', '--max-org-connections', String(BROKERS)];
    const where = location.kind === 'sqlite' ? { data: location.folder } : { databaseUrl: location.url };
    return startAggregator(owner, { ...where, args });
  }
  const findings = REPOSITORIES * EACH;
  const rate = (seconds: number) => `${count(findings / seconds)} findings/s (${seconds.toFixed(1)} s)`;
  const plain = await bulkInsert(await newLocation(), snapshots);
  report('plain bulk inserts', rate(plain));

  const large = await start();
  const { stored, settled, token } = await load(owner, large, snapshots, BROKERS);
  const ratio = (seconds: number) => `${rate(seconds)}, ${(plain / seconds).toFixed(2)} of plain`;
  report('ingest, until all is durable and acknowledged', ratio(stored), plain / stored >= 1 / 3);
  report('ingest, until all is linked too', ratio(settled));
  const connected = await metric(large, 'portolan_aggregator_connections{kind="uplink"}');
  report('brokers connected', count(connected), connected === BROKERS);
  const memory = await metric(large, 'process_resident_memory_bytes');
  report("the aggregator's resident memory", `${count(memory / 2 ** 20)} MiB`);

  // Counted in the linked graph, so that a loss at any stage shows.
  const evidence = (entry: { evidenceCount: number }) => entry.evidenceCount;
  const declared = (entry: { kind: string; routes: []; evidenceCount: number }) =>
    entry.kind === 'service' ? entry.routes.length + entry.evidenceCount : 0;
  let served = await total(large, '/components', declared);
  for (const path of ['/connections', '/data', '/flows']) served += await total(large, path, evidence);
  report('findings served by the API', `${count(served)} of ${count(findings)}`, served === findings);

  const small = await start();
  await load(owner, small, tenth, Math.ceil(BROKERS / 10));
  for (const query of QUERIES) {
    const [few = 0, many = 0] = await pageTimes([small, large], query);
    const figure = `${few.toFixed(1)} ms with a tenth, ${many.toFixed(1)} ms with all: ${(many / few).toFixed(2)} times`;
    report(query, figure, many <= 2 * few);
  }

  const before = await linked(large);
  const seconds = await timed(async () => {
    await uplink(large.url, token).send(inventRepository(0, EACH, REPOSITORIES, 1), { base: snapshots[0] });
    await caughtUp(large);
  });
  const relinked = (await linked(large)) - before;
  report("one repository's update", `${relinked} relinked, visible after ${count(seconds * 1000)} ms`, relinked === 1);
}

const invent = (total: number) => Array.from({ length: total }, (_, number) => inventRepository(number, EACH, total));
const [snapshots, tenth] = [invent(REPOSITORIES), invent(TENTH)];
console.log(`${count(BROKERS)} brokers, ${count(REPOSITORIES)} repositories, ${count(REPOSITORIES * EACH)} findings`);
printMachine();
for (const kind of flags.database) {
  if (kind !== 'sqlite' && kind !== 'postgres') throw new Error('--database is sqlite or postgres.');
  console.log(kind);
  await owning((owner) => measure(owner, kind, snapshots, tenth));
}
