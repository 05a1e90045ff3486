import t from 'tap';
import { LIMITS } from '../../shared/wire/messages.js';
import { until } from '../support/waiting.js';
import { calls, connect, encoded, inChunks, repository, service, updatesOf, vendor } from '../support/wire.js';
import { serve, sqlite } from './harness.js';

const HELLO = encoded({ kind: 'hello', probe: false });

t.test('sizes', async (t) => {
  const server = await serve(t, sqlite(t), { snapshotBytes: 1000 });
  const org = await server.organization();
  const oversized = Buffer.alloc(LIMITS.messageBytes + 1);
  const { socket, closed } = await connect(server.url, org.sending.secret);
  socket.send(oversized);
  t.equal(await closed, 1009);
  // The refusal may close the connection before the whole body is written.
  t.match(await org.post(oversized).then(({ status }) => `${status}`, String), /^413$|fetch failed/);
  t.equal((await org.call('POST', '/tokens', { role: 'reader', name: 'x'.repeat(20_000) })).status, 413);

  const large = repository(
    'a',
    Array.from({ length: 24 }, (_, number) => calls('a', vendor(`vendor-${number}`))),
  );
  t.equal(await org.outcome(updatesOf(large)[0]!), 'too-large');
  const outcomes = [];
  for (const chunk of inChunks(large, 3)) outcomes.push(await org.outcome(chunk));
  t.strictSame(outcomes, ['waiting', 'too-large', 'gap']);
  t.strictSame(await org.list('/repositories'), []);
  await org.send(repository('a', [service('a')]));
});

t.test('nesting', async (t) => {
  const org = await (await serve(t, sqlite(t))).organization();
  // No message of the schema holds itself, so only unknown groups can nest: here field 15, opened 100,000 times.
  t.equal(
    await org.outcome(Buffer.concat([HELLO, Buffer.alloc(100_000, 0x7b), Buffer.alloc(100_000, 0x7c)])),
    'malformed',
  );
  const deep = JSON.parse(`${'['.repeat(1000)}${']'.repeat(1000)}`);
  t.equal((await org.call('POST', '/tokens', { role: deep })).status, 400);
  t.equal(await org.outcome(HELLO), 'welcome');
});

t.test('rates are counted for each token', async (t) => {
  const server = await serve(t, sqlite(t), { apiRate: 1, uplinkRate: 1 });
  const [org, other] = [await server.organization(), await server.organization()];
  const answers = await Promise.all(Array.from({ length: 100 }, () => org.ask(HELLO)));
  t.strictSame(
    answers.find(({ kind }) => kind === 'refused'),
    { id: 7, kind: 'refused', reason: 'busy', retryAfterSeconds: 1 },
  );
  t.ok(answers.filter(({ kind }) => kind === 'welcome').length >= 5);
  const calls = await Promise.all(Array.from({ length: 100 }, () => org.call('GET', '/brokers')));
  t.match(
    calls.find(({ status }) => status !== 200),
    { status: 429, body: { error: { message: /1 requests a second/ } } },
  );
  t.equal(await other.outcome(HELLO), 'welcome');
  t.equal((await other.call('GET', '/brokers')).status, 200);
});

t.test('connections', async (t) => {
  const server = await serve(t, sqlite(t), { connections: 3, connectionsPerOrganization: 2 });
  const [org, other] = [await server.organization(), await server.organization()];
  const open = ({ sending }: typeof org) => connect(server.url, sending.secret);
  const [first] = [await open(org), await open(org)];
  await t.rejects(open(org), /429/);
  t.match(await org.call('GET', '/events'), { status: 429, body: { error: { message: /organization.*limit of 2/ } } });
  await open(other);
  t.match(await other.call('GET', '/events'), { status: 429, body: { error: { message: /aggregator.*limit of 3/ } } });
  t.match(await (await fetch(`${server.url}/metrics`)).text(), /^portolan_aggregator_connections\{kind="uplink"\} 3$/m);
  first.socket.close();
  t.equal((await (await until(() => open(org).catch(() => undefined))).ask(HELLO)).kind, 'welcome');
});
