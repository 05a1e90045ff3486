import fc from 'fast-check';
import t from 'tap';
import { dropAbandonedChunks } from '../../aggregator/ingest/chunks.js';
import type { Snapshot } from '../../shared/wire/chunks.js';
import type { RequestBody } from '../../shared/wire/messages.js';
import { calls, connect, domain, encoded, inChunks, keyOf, named, repository } from '../support/wire.js';
import { scanOf, service, updatesOf, vendor } from '../support/wire.js';
import { dump, onEachDatabase, serve, type Json } from './harness.js';

const shop = (...vendors: string[]) =>
  repository('shop', [service('shop'), ...vendors.map((id) => calls('shop', vendor(id)))]);
const offer = (snapshot: Snapshot, changedAt?: number, stale = false): RequestBody => ({
  kind: 'offer',
  repositories: [{ key: snapshot.repository.key, scan: scanOf(snapshot, changedAt), stale }],
});
const vendorsOf = async (org: { get(path: string): Promise<Json> }): Promise<string[]> =>
  (await org.get('/inventory')).components.flatMap((each: Json) => each.catalog ?? []).sort();
const REMOVE: RequestBody = { kind: 'remove', key: keyOf('shop') };

await onEachDatabase(t, async (t, location) => {
  const server = await serve(t, location);

  await t.test('snapshots, deltas, repeats, gaps and removal', async (t) => {
    const org = await server.organization();
    const [first, second, third] = [shop('stripe'), shop('twilio'), shop('sentry')];
    t.strictSame(await org.ask(offer(first)), { id: 7, kind: 'holdings', repositories: [] });
    await org.send(first);
    t.match(await org.ask(offer(second)), { repositories: [{ digest: first.digest, superseded: false }] });
    await org.send(second, { base: first });
    await org.send(second, { base: first });
    t.equal(await org.outcome(updatesOf(third, { base: first })[0]!), 'gap', 'a base that is not held');
    t.equal(await org.outcome({ ...updatesOf(third)[0]!, added: [] }), 'gap', 'a result with another digest');
    t.strictSame(await vendorsOf(org), ['twilio']);
    t.equal(await org.outcome(REMOVE), 'committed');
    t.equal(await org.outcome(REMOVE), 'committed');
    t.hasStrict(await org.get('/inventory'), { stats: { files: 0 } });
    t.strictSame(await org.list('/components'), []);
  });

  await t.test('two brokers meet in a vendor whose name the aggregator never sees', async (t) => {
    const org = await server.organization();
    await org.broker('one').send(repository('a', [service('a'), calls('a', domain('vendor.test', 'eu'))]));
    await org.broker('two').send(repository('b', [service('b'), calls('b', domain('vendor.test', 'us'))]));
    const found = await org.list('/components?kind=third_party');
    t.strictSame(
      found.map(({ name, hosts, repositoryCount }) => ({ name, hosts, repositoryCount })),
      [
        {
          name: named('vendor.test'),
          hosts: [named('eu.vendor.test'), named('us.vendor.test')].sort(),
          repositoryCount: 2,
        },
      ],
    );
  });

  await t.test('no reader sees half a snapshot, and abandoned chunks are dropped', async (t) => {
    const org = await server.organization();
    await org.send(shop('stripe'));
    const [one, two, three] = inChunks(shop('twilio', 'sentry', 'slack'), 3);
    const outcomes = [];
    for (const chunk of [two, one, three, two, two]) outcomes.push(await org.outcome(chunk!));
    t.strictSame(outcomes, ['gap', 'waiting', 'gap', 'waiting', 'waiting']);
    t.strictSame(await vendorsOf(org), ['stripe']);
    await server.database.write([], ({ sql }) => dropAbandonedChunks(sql, Date.now() + 2 * 3600_000));
    t.equal(await org.outcome(three!), 'gap');
    for (const chunk of [one, two]) await org.outcome(chunk!);
    await server.database.write([], ({ sql }) => dropAbandonedChunks(sql, Date.now()));
    t.equal(await org.outcome(three!), 'committed');
    t.strictSame(await vendorsOf(org), ['sentry', 'slack', 'twilio']);
  });

  await t.test('one repository, two brokers', async (t) => {
    const org = await server.organization();
    const [ahead, behind] = [org.broker('ahead'), org.broker('behind')];
    const staleness = async () => (await org.list('/repositories')).map(({ stale }) => stale);
    await ahead.send(shop('twilio'), { changedAt: 2000 });
    t.match(await behind.ask(offer(shop('stripe'), 1000)), { repositories: [{ superseded: true }] });
    await ahead.ask(offer(shop('twilio'), 2000, true));
    t.strictSame(await staleness(), [false]);
    t.match(await behind.ask(offer(shop('stripe'), 1000, true)), { repositories: [{ superseded: false }] });
    t.strictSame(await staleness(), [true]);
    t.strictSame((await org.get('/inventory')).repositories, [{ name: named('shop'), stale: true }]);
    await ahead.ask(REMOVE);
    t.strictSame(await vendorsOf(org), ['twilio'], 'it stays while one broker has it');
    await behind.ask(REMOVE);
    t.strictSame(await vendorsOf(org), []);
  });

  await t.test('a probe stores nothing, and another key is refused', async (t) => {
    const org = await server.organization();
    t.equal(await org.outcome({ kind: 'hello', probe: true }), 'welcome');
    t.strictSame(await org.list('/brokers'), []);
    await org.send(shop('stripe'));
    for (const request of [{ kind: 'hello', probe: true } as const, offer(shop()), updatesOf(shop())[0]!, REMOVE]) {
      t.equal(await org.broker('other', 'another key').outcome(request), 'wrong-key', request.kind);
    }
    t.strictSame(await vendorsOf(org), ['stripe']);
  });

  await t.test('in any order of messages, readers see exactly the last state that was acknowledged', async (t) => {
    const states = [['stripe'], ['slack', 'stripe'], ['sentry', 'slack', 'twilio']];
    const messages = states.flatMap((state) =>
      [
        ...inChunks(shop(...state), 2),
        ...inChunks(shop(...state), 3),
        ...states.flatMap((base) => updatesOf(shop(...state), { base: shop(...base) })),
      ].map((request): [RequestBody, string[]] => [request, state]),
    );
    messages.push([REMOVE, []]);
    // Runs of neighbours, so that some snapshots do complete.
    const run = fc.tuple(fc.nat(messages.length - 1), fc.integer({ min: 1, max: 3 }));
    const seen = new Set<string>();
    const property = fc.asyncProperty(fc.array(run, { minLength: 4, maxLength: 10 }), async (runs) => {
      const org = await server.organization();
      let expected: string[] = [];
      for (const [request, state] of runs.flatMap(([start, length]) => messages.slice(start, start + length))) {
        const outcome = await org.outcome(request);
        seen.add(outcome);
        if (outcome === 'committed') expected = state;
        if ((await vendorsOf(org)).join() !== expected.join()) return false;
      }
      return true;
    });
    await fc.assert(property, { seed: 6, numRuns: 15 });
    t.strictSame([...seen].sort(), ['committed', 'gap', 'waiting']);
  });

  await t.test('truncated, damaged and random bytes are refused and change nothing', async (t) => {
    const org = await server.organization();
    await org.send(shop('stripe'));
    const before = await org.get('/inventory');
    const { ask, socket } = await connect(server.url, org.sending.secret);
    const whole = Buffer.from(encoded(updatesOf(shop('twilio', 'sentry'))[0]!));
    const itemsStart = whole.indexOf([...shop('twilio', 'sentry').items.values()][0]!);
    const flipped = fc.tuple(fc.integer({ min: itemsStart, max: whole.length - 1 }), fc.integer({ min: 1, max: 255 }));
    const bytes = fc.oneof(
      fc.nat(whole.length - 1).map((length) => whole.subarray(0, length)),
      flipped.map(([at, mask]) => whole.map((byte, index) => (index === at ? byte ^ mask : byte))),
      fc.uint8Array({ maxLength: 200 }),
      fc.uint8Array({ minLength: 1, maxLength: 20 }).map((tail) => Buffer.concat([whole, tail])),
    );
    const stored = async () => (await dump(server.database)).filter((row) => !row.startsWith('brokers '));
    const rows = await stored();
    await fc.assert(
      fc.asyncProperty(bytes, async (each) => (await ask(each)).kind === 'refused'),
      { seed: 6, numRuns: 600 },
    );
    t.strictSame(await stored(), rows);
    t.strictSame(await org.get('/inventory'), before);
    t.strictSame(await ask(whole), { id: 7, kind: 'ack', committed: true }, 'the socket still works');
    socket.close();
  });

  t.strictSame(server.errors, []);
});
