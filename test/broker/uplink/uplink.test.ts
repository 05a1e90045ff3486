// The publisher and the uplink against a real aggregator. Each test has an organization of its own.
import { once } from 'node:events';
import t from 'tap';
import type { OrganizationKeys } from '../../../broker/anonymize/key.js';
import { PUBLIC_IDS } from '../../../broker/anonymize/public-ids.js';
import { Publisher, senderOf } from '../../../broker/anonymize/publisher.js';
import type { Revealable } from '../../../broker/config/config.js';
import type { Route } from '../../../broker/uplink/route.js';
import { Uplink } from '../../../broker/uplink/uplink.js';
import { decodeRequest } from '../../../shared/wire/codec.js';
import type { Request } from '../../../shared/wire/messages.js';
import { startAggregator, type Aggregator } from '../../support/aggregator.js';
import { KEY, OTHER_KEY, scanOf } from '../../support/findings.js';
import { temporaryFolder } from '../../support/folders.js';
import type { Owner } from '../../support/owner.js';
import { startRelay } from '../../support/relay.js';
import { until } from '../../support/waiting.js';

const aggregator = await startAggregator(t);
const PATIENCE = 60_000;
const QUICK = { heartbeatMs: 50, reconcileMs: 600_000, firstRetryMs: 20, longestRetryMs: 160 };

interface Settings extends Partial<Omit<Route, 'url'>> {
  token: string;
  url?: string;
  state?: string;
  keys?: OrganizationKeys;
  reveal?: Revealable[];
}

function brokerOf(owner: Owner, settings: Settings) {
  const { state = temporaryFolder(owner), keys = { current: KEY }, reveal = [], url = aggregator.url } = settings;
  const publisher = new Publisher({ state, keys, reveal });
  const sent: Request[] = [];
  const egress = (_: string, bytes: Uint8Array) => void sent.push(decodeRequest(bytes));
  const origin = { sender: senderOf(publisher.outbox.broker, keys), publicIds: PUBLIC_IDS, egress };
  const route: Route = { tls: {}, transport: 'websocket', timeoutMs: PATIENCE, ...settings, url: new URL(url) };
  const uplink = new Uplink(publisher.outbox, origin, () => route, QUICK);
  const outcomes: string[] = [];
  uplink.on('outcome', ({ key, ...rest }) => outcomes.push([publisher.nameOf(key), ...Object.values(rest)].join(' ')));
  const stop = new AbortController();
  return {
    state,
    publisher,
    uplink,
    sent,
    async flush() {
      await uplink.flush(PATIENCE, stop.signal);
      return outcomes.splice(0).sort();
    },
    run() {
      publisher.on('changed', (key) => uplink.changed(key));
      const running = uplink.run(stop.signal);
      owner.teardown(() => (stop.abort(), running));
    },
  };
}

async function held(org: string, from: Aggregator = aggregator) {
  return (await from.inventory(org)).components.map(({ name }) => name).sort();
}

function expected(services: string[], domains: string[], key = KEY) {
  return [
    ...services.map((name) => key.pseudonym('component', name)),
    ...domains.map((name) => key.pseudonym('host', name)),
  ].sort();
}

for (const transport of ['websocket', 'https'] as const) {
  t.test(`a snapshot, nothing, a delta, a failure and a removal, by ${transport}`, async (t) => {
    const token = await aggregator.token('broker', transport);
    const first = brokerOf(t, { token, transport });
    first.publisher.publish(scanOf('shop', ['a.io', 'b.io']));
    t.strictSame(await first.flush(), ['shop snapshot 3 0']);

    const { publisher, flush, sent } = brokerOf(t, { token, transport, state: first.state });
    publisher.publish(scanOf('shop', ['b.io', 'a.io']));
    t.strictSame(await flush(), ['shop unchanged']);
    t.strictSame(
      sent.map(({ kind }) => kind),
      ['hello', 'offer'],
    );

    publisher.publish(scanOf('shop', ['a.io', 'c.io']));
    t.strictSame(await flush(), ['shop delta 1 1']);
    t.strictSame(await held(transport), expected(['shop'], ['a.io', 'c.io']));

    publisher.markStale(publisher.repositories()[0]!);
    t.strictSame(await flush(), ['shop stale']);
    t.strictSame((await aggregator.inventory(transport)).repositories, [
      { name: KEY.pseudonym('repository', 'shop'), stale: true },
    ]);
    t.strictSame(await held(transport), expected(['shop'], ['a.io', 'c.io']));

    publisher.remove('remote:git/shop');
    t.strictSame(await flush(), ['shop removed']);
    t.strictSame([await held(transport), await flush(), publisher.repositories()], [[], [], []]);
  });
}

t.test('a link cut in the middle of a snapshot shows nothing, and the next try completes it', async (t) => {
  const relay = await startRelay(t, aggregator.port);
  const { publisher, uplink, flush, sent } = brokerOf(t, {
    token: await aggregator.token('broker', 'cut'),
    url: relay.url,
  });
  const domains = Array.from({ length: 2500 }, (_, index) => `v${index}.io`);
  publisher.publish(scanOf('shop', domains));
  relay.passes = () => !sent.some((request) => request.kind === 'update' && request.index === 1);
  const flushed = flush();
  await once(uplink, 'retrying');
  t.strictSame(await held('cut'), []);
  relay.passes = () => true;
  t.strictSame(await flushed, ['shop snapshot 2501 0']);
  t.strictSame(await held('cut'), expected(['shop'], domains));
});

t.test('a base that the aggregator lacks leads to a snapshot', async (t) => {
  const token = await aggregator.token('broker', 'gap');
  const [one, other] = [brokerOf(t, { token }), brokerOf(t, { token })];
  one.publisher.publish(scanOf('shop', ['a.io']));
  await one.flush();
  other.publisher.publish(scanOf('shop', ['b.io']));
  await other.flush();
  one.publisher.publish(scanOf('shop', ['c.io']));
  t.strictSame(await one.flush(), ['shop snapshot 2 0']);
  t.strictSame(await held('gap'), expected(['shop'], ['c.io']));
});

t.test('a repository that cannot be sent does not stop the others', async (t) => {
  const { publisher, flush } = brokerOf(t, { token: await aggregator.token('broker', 'refused') });
  const bad = scanOf('bad');
  const place = { file: 'a', line: 1 };
  bad.repository.findings.push({
    kind: 'data',
    component: 'bad',
    type: { builtin: 'not-public' },
    reason: 'model-field',
    place,
  });
  for (const scan of [bad, scanOf('good')]) publisher.publish(scan);
  t.strictSame(await flush(), [
    'bad refused WireError: portolan.v1.PublicId.id is not a built-in id',
    'good snapshot 1 0',
  ]);
  t.strictSame(await held('refused'), expected(['good'], []));
});

t.test(
  'labels that were made under a wider setting are not sent, and those that were sent are withdrawn',
  async (t) => {
    const token = await aggregator.token('broker', 'labels');
    const wide = brokerOf(t, { token, reveal: ['service'] });
    wide.publisher.publish(scanOf('shop'));
    await wide.flush();
    t.match(JSON.stringify(await aggregator.inventory('labels')), '"shop"');
    wide.publisher.publish(scanOf('unsent'));

    const narrow = brokerOf(t, { token, state: wide.state });
    narrow.publisher.publish(scanOf('shop'));
    t.strictSame(await narrow.flush(), ['shop delta 0 1', 'unsent stale']);
    t.notMatch(JSON.stringify([narrow.sent, await aggregator.inventory('labels')]), /shop|unsent/);
  },
);

t.test('it reconnects with growing, jittered waits, and then sends only the latest state', async (t) => {
  const first = await startAggregator(t);
  const { publisher, uplink, run, sent } = brokerOf(t, { token: await first.token('broker'), url: first.url });
  publisher.publish(scanOf('shop', ['a.io']));
  run();
  await once(uplink, 'settled');
  const delays: number[] = [];
  uplink.on('retrying', (_, delay) => delays.push(delay));
  await first.stop('SIGKILL');
  await until(() => delays.length > 0);
  sent.length = 0;
  for (const domain of ['b.io', 'c.io', 'd.io']) publisher.publish(scanOf('shop', [domain]));
  await until(() => delays.length >= 12);
  t.strictSame([uplink.connected, uplink.pending], [false, 1]);
  const ceilings = delays.map((_, index) => Math.min(160, 20 * 2 ** index));
  t.ok(
    delays.every((delay, index) => delay >= ceilings[index]! / 2 && delay <= ceilings[index]!),
    delays.join(),
  );
  t.ok(new Set(delays.slice(3)).size > 1);

  const settled = once(uplink, 'settled');
  const second = await startAggregator(t, { data: first.data, port: first.port });
  await settled;
  t.strictSame([uplink.connected, uplink.pending], [true, 0]);
  t.strictSame(
    sent.flatMap((each) => (each.kind === 'update' ? [[each.added.length, each.removed.length]] : [])),
    [[1, 1]],
  );
  t.strictSame(await held('acme', second), expected(['shop'], ['d.io']));
});

t.test('heartbeats notice a link that went silent, and one message at most is unanswered', async (t) => {
  const relay = await startRelay(t, aggregator.port);
  const token = await aggregator.token('broker', 'silent');
  const { uplink, run, sent } = brokerOf(t, { token, url: relay.url, timeoutMs: 2000 });
  run();
  await until(() => uplink.connected && sent.length >= 4);
  relay.silence();
  const before = sent.length;
  const [error] = await once(uplink, 'retrying');
  t.match(error.message, 'no answer in time');
  t.ok(sent.length - before <= 1);
  await once(uplink, 'connected');
});

t.test('a wrong token or key is not tried again', async (t) => {
  const token = await aggregator.token('broker', 'keys');
  const right = brokerOf(t, { token });
  right.publisher.publish(scanOf('shop'));
  await right.flush();
  const cases: [Settings, RegExp][] = [
    [{ token: 'ptk_wrong', transport: 'auto' }, /refused the token/],
    [{ token: await aggregator.token('reader', 'keys'), transport: 'auto' }, /lacks the broker role/],
    [{ token, keys: { current: OTHER_KEY } }, /under another key/],
  ];
  for (const [settings, message] of cases) {
    const { uplink, flush } = brokerOf(t, settings);
    uplink.on('retrying', () => t.fail('it tried again'));
    await t.rejects(flush(), message);
  }
});

t.test('during a key rotation readers see the old inventory, then the new, and never both', async (t) => {
  const token = await aggregator.token('broker', 'rotate');
  const [shop, blog] = [brokerOf(t, { token }), brokerOf(t, { token })];
  shop.publisher.publish(scanOf('shop', ['a.io']));
  for (const scan of [scanOf('blog', ['a.io']), scanOf('gone')]) blog.publisher.publish(scan);
  await Promise.all([shop.flush(), blog.flush()]);
  blog.publisher.remove('remote:git/gone');

  const keys = { current: OTHER_KEY, previous: KEY };
  const newShop = brokerOf(t, { token, keys, state: shop.state });
  newShop.publisher.publish(scanOf('shop', ['a.io']));
  await newShop.flush();
  t.strictSame(await held('rotate'), expected(['shop', 'blog', 'gone'], ['a.io']));

  const newBlog = brokerOf(t, { token, keys, state: blog.state });
  newBlog.publisher.publish(scanOf('blog', ['a.io']));
  t.strictSame(await newBlog.flush(), ['blog snapshot 2 0', 'gone removed']);
  t.strictSame(await held('rotate'), expected(['shop', 'blog'], ['a.io'], OTHER_KEY));

  t.strictSame(await brokerOf(t, { token, keys: { current: OTHER_KEY }, state: blog.state }).flush(), [
    'blog unchanged',
  ]);
  await t.rejects(brokerOf(t, { token }).flush(), /under another key/);
});
