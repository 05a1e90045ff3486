// Answers that a working aggregator of this version never gives.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import t from 'tap';
import { PUBLIC_IDS } from '../../../broker/anonymize/public-ids.js';
import { Publisher, senderOf } from '../../../broker/anonymize/publisher.js';
import { checkConnection } from '../../../broker/doctor/connection.js';
import { Uplink } from '../../../broker/uplink/uplink.js';
import { decodeRequest, encodeResponse } from '../../../shared/wire/codec.js';
import { LIMITS, type Request, type Response, type ResponseBody } from '../../../shared/wire/messages.js';
import { KEY, KEY_TEXT, scanOf } from '../../support/findings.js';
import { temporaryFolder } from '../../support/folders.js';
import type { Owner } from '../../support/owner.js';

type Script = (request: Request) => Partial<Response> | Buffer | number | undefined;

const USUAL: Record<Request['kind'], ResponseBody> = {
  hello: { kind: 'welcome', version: { major: 1, minor: 0, patch: 0 }, unrotated: 0 },
  offer: { kind: 'holdings', repositories: [] },
  update: { kind: 'ack', committed: true },
  remove: { kind: 'ack', committed: true },
};

/** `script` gives a status, raw bytes, or changes to the usual answer. */
async function against(owner: Owner, script: Script) {
  const heard: string[] = [];
  const server = createServer(async (incoming, outgoing) => {
    const request = decodeRequest(await buffer(incoming));
    heard.push(request.kind);
    const answer = script(request);
    if (typeof answer === 'number') outgoing.writeHead(answer, { location: '/elsewhere' }).end();
    else if (Buffer.isBuffer(answer)) outgoing.end(answer);
    else outgoing.end(encodeResponse({ id: request.id, ...USUAL[request.kind], ...answer } as Response));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  owner.teardown(() => server.close().closeAllConnections());
  const url = new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);

  const keys = { current: KEY };
  const publisher = new Publisher({ state: temporaryFolder(owner), keys, reveal: [] });
  publisher.publish(scanOf('shop'));
  const { outbox } = publisher;
  const origin = { sender: senderOf(outbox.broker, keys), publicIds: PUBLIC_IDS, egress: () => undefined };
  const uplink = new Uplink(outbox, origin, () => ({
    url,
    token: 't',
    tls: {},
    transport: 'https',
    timeoutMs: 60_000,
  }));
  const results: string[] = [];
  uplink.on('outcome', ({ result }) => results.push(result));
  return {
    url,
    heard,
    results,
    flush: () => uplink.flush(0, new AbortController().signal),
    isAcknowledged: () => outbox.acknowledgedDigest(outbox.keys()[0]!) !== undefined,
  };
}

const refusal = (reason: string) => ({ kind: 'refused', reason, retryAfterSeconds: 0 }) as Partial<Response>;

t.test('only a committed answer to the same request acknowledges an update', async (t) => {
  const cases: [ReturnType<Script>, RegExp][] = [
    [{ id: 99 }, /out of turn/],
    [{ committed: false }, /lost part of a snapshot/],
    [USUAL.hello, /of the wrong kind/],
    [Buffer.from('OK'), /not that of an aggregator/],
    [Buffer.alloc(LIMITS.messageBytes + 1), /was lost/],
    [307, /status 307/],
    [503, /unavailable/],
  ];
  for (const [answer, message] of cases) {
    const { flush, isAcknowledged } = await against(t, ({ kind }) => (kind === 'update' ? answer : undefined));
    await t.rejects(flush(), message);
    t.notOk(isAcknowledged());
  }
});

t.test('a gap leads to a snapshot, and a rate limit to a wait', async (t) => {
  const answers = [refusal('gap'), refusal('busy')];
  const { flush, heard, isAcknowledged } = await against(t, ({ kind }) =>
    kind === 'update' ? answers.shift() : undefined,
  );
  await flush();
  t.strictSame([heard, isAcknowledged()], [['hello', 'offer', 'update', 'update', 'update'], true]);
});

t.test('a repository that is too large is offered as stale', async (t) => {
  const offers: boolean[] = [];
  const { flush, results } = await against(t, (request) => {
    if (request.kind === 'offer') offers.push(request.repositories[0]!.stale);
    return request.kind === 'update' ? 413 : undefined;
  });
  await flush();
  t.strictSame([results, offers], [['refused'], [false, true]]);
});

t.test('doctor names an aggregator that is too old', async (t) => {
  const { url } = await against(t, () => refusal('unsupported'));
  Object.assign(process.env, { PORTOLAN_KEY: KEY_TEXT, PORTOLAN_TOKEN: 't', no_proxy: '*' });
  const checks = await checkConnection({ aggregator: url.href, transport: 'https', timeout: 60 });
  t.strictSame(
    checks.map(({ result }) => result),
    ['ok', 'ok', 'ok', 'ok', 'ok', 'failed', 'skipped'],
  );
  t.match(checks[5], { name: 'protocol', advice: /^Upgrade the aggregator/ });
});
