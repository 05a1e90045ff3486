import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import t, { type Test } from 'tap';
import { AddressGuard } from '../../aggregator/webhooks/address-guard.js';
import { dropOldDeliveries } from '../../aggregator/webhooks/courier.js';
import { until } from '../support/waiting.js';
import { calls, repository, sends, service, vendor } from '../support/wire.js';
import { onEachDatabase, serve, sqlite } from './harness.js';

const ALLOW = { webhookAllow: ['127.0.0.1'] };
const STRIPE = [service('shop'), calls('shop', vendor('stripe'))];

async function startReceiver(t: Test, status = 204) {
  const receiver = {
    status,
    port: 0,
    url: '',
    requests: [] as { path?: string; headers: IncomingHttpHeaders; body: string }[],
  };
  const server = createServer(async (request, response) => {
    receiver.requests.push({ path: request.url, headers: request.headers, body: await text(request) });
    response.writeHead(receiver.status, { location: '/elsewhere' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => void server.close().closeAllConnections());
  receiver.port = (server.address() as AddressInfo).port;
  receiver.url = `http://127.0.0.1:${receiver.port}/hook`;
  return receiver;
}

await onEachDatabase(t, async (t, location) => {
  await t.test('a new third party and a new sensitive flow are each sent once, signed', async (t) => {
    const [server, second] = [await serve(t, location, ALLOW), await serve(t, location, ALLOW)];
    const [receiver, flowsOnly] = [await startReceiver(t), await startReceiver(t)];
    const org = await server.organization();
    const { id, secret } = (await org.call('POST', '/webhooks', { url: receiver.url })).body;
    await org.call('POST', '/webhooks', { url: flowsOnly.url, events: ['sensitive_flow.added'] });
    const flows = [sends('shop', 'email', vendor('stripe')), sends('shop', 'payment_card', { kind: 'log' })];
    await org.send(repository('shop', [...STRIPE, ...flows]));
    await org.send(repository('again', [service('again'), calls('again', vendor('stripe'))]));
    await org.get('/components');
    await until(
      async () =>
        (await org.list(`/webhooks/${id}/deliveries?state=pending`)).length === 0 && flowsOnly.requests.length > 0,
    );

    const events = ({ requests }: typeof receiver) =>
      requests
        .map(({ body }) => JSON.parse(body))
        .map(({ type, organization, data: { entry } }) => [type, organization, entry.name ?? entry.type])
        .sort();
    t.strictSame(events(receiver), [
      ['sensitive_flow.added', org.name, 'payment_card'],
      ['third_party.added', org.name, 'Stripe'],
    ]);
    t.strictSame(events(flowsOnly), [['sensitive_flow.added', org.name, 'payment_card']]);
    for (const { headers, body } of receiver.requests) {
      const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
      const signature = createHmac('sha256', Buffer.from(secret.replace('whsec_', ''), 'base64')).update(signed);
      t.equal(headers['webhook-signature'], `v1,${signature.digest('base64')}`);
    }
    t.equal((await org.call('DELETE', `/webhooks/${id}`)).status, 204);
    t.equal((await org.get('/webhooks')).items.length, 1);
    t.strictSame([...server.errors, ...second.errors], []);
  });

  await t.test('a failed delivery is retried after a restart, and given up in the end', async (t) => {
    const first = await serve(t, location, ALLOW);
    const receiver = await startReceiver(t, 307);
    let org = await first.organization();
    const deliveries = `/webhooks/${(await org.call('POST', '/webhooks', { url: receiver.url })).body.id}/deliveries`;
    await org.send(repository('shop', STRIPE));
    const failed = await until(async () => (await org.list(deliveries)).find(({ attempts }) => attempts > 0));
    t.match(failed, { state: 'pending', problem: 'The receiver answered 307.' });
    await first.close();

    receiver.status = 200;
    const second = await serve(t, location, ALLOW);
    org = await second.organization(org.name);
    await until(async () => (await org.list(`${deliveries}?state=delivered`)).length === 1);
    t.strictSame(
      [...new Set(receiver.requests.map(({ path, headers }) => `${path} ${headers['webhook-id']}`))],
      [`/hook ${failed.id}`],
    );

    receiver.status = 500;
    await second.database.write([], async ({ sql, announce }) => {
      await sql.updateTable('deliveries').set({ state: 'pending', attempts: 10 }).where('id', '=', failed.id).execute();
      announce('deliveries');
    });
    t.match(await until(async () => (await org.list(`${deliveries}?state=failed`))[0]), { attempts: 11 });
    await second.database.write([], ({ sql }) => dropOldDeliveries(sql, Date.now() + 31 * 86_400_000));
    t.strictSame(await org.list(deliveries), []);
  });
});

t.test('loopback is refused unless the operator allows it', async (t) => {
  const receiver = await startReceiver(t);
  const location = sqlite(t);
  const permissive = await serve(t, location, ALLOW);
  const earlier = await permissive.organization();
  const byAddress = (await earlier.call('POST', '/webhooks', { url: receiver.url })).body;
  await permissive.close();

  const org = await (await serve(t, location)).organization(earlier.name);
  t.match(await org.call('POST', '/webhooks', { url: receiver.url }), {
    status: 400,
    body: { error: { advice: /--webhook-allow/ } },
  });
  const byName = (await org.call('POST', '/webhooks', { url: `http://localhost:${receiver.port}/` })).body;
  await org.send(repository('shop', STRIPE));
  for (const { id } of [byAddress, byName]) {
    t.match(await until(async () => (await org.list(`/webhooks/${id}/deliveries`))[0]?.problem), /private addresses/);
  }
  t.strictSame(receiver.requests, []);
});

// These only compare addresses. Nothing is looked up or connected to.
t.test('the address check', async (t) => {
  const guard = new AddressGuard([]);
  const refused = [
    ...['0.0.0.0', '10.1.2.3', '100.64.0.1', '127.9.9.9', '169.254.1.1', '172.31.255.255', '192.168.0.1', '224.0.0.1'],
    ...[
      '255.255.255.255',
      '::',
      '::1',
      'fd00::1',
      'fe80::1',
      'ff02::1',
      '::ffff:10.0.0.1',
      '64:ff9b::a00:1',
      '2002:a00:1::',
    ],
    'not an address',
  ];
  t.strictSame(
    refused.filter((address) => guard.permits(address)),
    [],
  );
  t.strictSame(
    ['11.0.0.1', '172.32.0.1', '223.255.255.1', '2a00::1'].filter((address) => !guard.permits(address)),
    [],
  );
  for (const host of ['2130706433', '0x7f.1', '[::ffff:7f00:1]'])
    t.throws(() => guard.checkUrl(`http://${host}/`), /private/);
  for (const url of ['file:///hook', 'hook', 'https://me:pw@hook.test/'])
    t.throws(() => guard.checkUrl(url), /must be an http/);

  const allowing = new AddressGuard(['10.1.0.0/16', 'fd00::1']);
  t.strictSame(
    refused.filter((address) => allowing.permits(address)),
    ['10.1.2.3', 'fd00::1'],
  );
  for (const range of ['10.0.0.0/33', 'intranet', '10.0.0.0/'])
    t.throws(() => new AddressGuard([range]), /not an address/);
});
