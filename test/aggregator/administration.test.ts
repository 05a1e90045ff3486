import t from 'tap';
import { ROUTES } from '../../aggregator/api/routes.js';
import { revokeToken, ROLES } from '../../aggregator/auth/tokens.js';
import { deleteOrganization } from '../../aggregator/store/organizations.js';
import type { Item } from '../../shared/wire/messages.js';
import {
  calls,
  connect,
  domain,
  encoded,
  host,
  keyOf,
  named,
  repository,
  service,
  uplink,
  vendor,
} from '../support/wire.js';
import { apiClient, dump, onEachDatabase, serve } from './harness.js';

const HELLO = encoded({ kind: 'hello', probe: false });
const EXTRAS: Item[] = [
  { label: { name: named('secret'), text: 'revealed' } },
  { skipped: { file: named('big.js'), reason: 'too-large' } },
];
const secret = repository('secret', [
  service('secret'),
  calls('secret', domain('hidden.test')),
  calls('secret', vendor('stripe')),
  ...EXTRAS,
]);
const filled = (path: string, id = '0'.repeat(16)) =>
  path.replace('{key}', keyOf('secret')).replace('{id}', id).replace('{how}', 'finish');

await onEachDatabase(t, async (t, location) => {
  const server = await serve(t, location, { webhookAllow: ['127.0.0.1'] });
  const tablesWith = async (...texts: string[]) => [
    ...new Set(
      (await dump(server.database))
        .filter((row) => texts.some((text) => row.includes(text)))
        .map((row) => row.split(' ')[0]),
    ),
  ];

  await t.test("deleting a repository's data leaves no trace but the audit line", async (t) => {
    const org = await server.organization();
    await org.send(secret);
    await org.send(
      repository('other', [service('other'), calls('other', vendor('stripe')), calls('other', host('gone'))]),
    );
    await org.get('/components');
    const traces = [
      keyOf('secret'),
      named('secret'),
      named('hidden.test'),
      named('api.hidden.test'),
      named('big.js'),
      'revealed',
    ];
    t.ok((await tablesWith(...traces)).length > 10);
    t.equal((await org.call('DELETE', `/repositories/${keyOf('secret')}`)).status, 204);
    t.strictSame(await tablesWith(...traces), ['audit']);
    t.match(await org.list('/components?catalog=stripe'), [{ repositoryCount: 1, evidenceCount: 1 }]);
    t.equal((await org.call('DELETE', `/repositories/${keyOf('secret')}`)).status, 404);

    t.equal((await org.call('DELETE', `/brokers/${named('broker')}`)).status, 204);
    t.strictSame(await org.list('/brokers'), []);
    t.strictSame((await org.get('/inventory')).repositories, [{ name: named('other'), stale: true }]);

    t.equal((await org.call('DELETE', '/organization/data?confirm=wrong')).status, 400);
    t.equal((await org.call('DELETE', `/organization/data?confirm=${org.name}`)).status, 204);
    t.strictSame(await tablesWith(named('other'), keyOf('other'), named('key')), []);
    await org.broker('broker', 'a new key').send(secret);
    t.strictSame(
      (await org.list('/audit', 2)).map(({ action, actor }) => `${action} ${actor.replace(org.admin.id, 'admin')}`),
      [
        ...['organization.create test', 'token.create test', 'token.create test'],
        ...['repository.delete token:admin', 'broker.delete token:admin', 'organization.clear token:admin'],
      ],
    );

    const { closed } = await connect(server.url, org.sending.secret);
    await org.get('/components');
    await deleteOrganization(server.database, org.by);
    t.equal(await closed, 1008);
    t.strictSame(
      (await dump(server.database)).map((row) => row.split(' ').slice(-2).join(' ')),
      [`organization.delete ${org.name}`],
    );
  });

  await t.test('every route checks the token and its role', async (t) => {
    const org = await server.organization();
    for (const role of ROLES) {
      const token = (await org.token(role)).secret;
      for (const { method, path } of ROUTES.filter(({ roles }) => !roles.includes(role))) {
        t.equal(
          (await apiClient(server.url, token).call(method, filled(path))).status,
          403,
          `${role}: ${method} ${path}`,
        );
      }
      if (role === 'broker') continue;
      t.equal((await uplink(server.url, token).post(HELLO)).status, 403);
      await t.rejects(connect(server.url, token), /403/);
    }
    t.strictSame(
      ROUTES.filter(({ method, roles }) => method !== 'GET' && roles.join() !== 'admin'),
      [],
    );
    for (const { method, path } of ROUTES) {
      t.equal((await apiClient(server.url, 'unknown').call(method, filled(path))).status, 401, `${method} ${path}`);
    }
    t.equal((await fetch(`${server.url}/api/v1/inventory`)).status, 401);
    await t.rejects(connect(server.url, 'unknown'), /401/);
  });

  await t.test("no route or message reaches another organization's data", async (t) => {
    const [owner, stranger] = [await server.organization(), await server.organization()];
    await owner.send(secret);
    const webhook = (await owner.call('POST', '/webhooks', { url: `${server.url}/unused` })).body;
    const ids = [owner.admin.id, webhook.id, named('broker'), ...(await owner.list('/components')).map(({ id }) => id)];
    const everything = async () => [
      await owner.get('/inventory'),
      await owner.get('/tokens'),
      await owner.get('/webhooks'),
      await owner.list('/brokers'),
      await owner.list('/audit'),
    ];
    const before = await everything();
    const leaks = [];
    for (const { method, path } of ROUTES.filter((route) => route.path !== '/events')) {
      for (const id of path.includes('{id}') ? ids : ['']) {
        const { status, body } = await stranger.call(method, filled(path, id));
        const text = JSON.stringify(body ?? '');
        if (
          status === 204 ||
          [...ids, owner.name, named('secret'), named('big.js')].some((each) => text.includes(each))
        )
          leaks.push(path);
      }
    }
    t.strictSame(leaks, []);
    const offered = await stranger.ask({ kind: 'offer', repositories: [{ key: keyOf('secret'), stale: true }] });
    t.strictSame(offered, { id: 7, kind: 'holdings', repositories: [] });
    await stranger.send(repository('caller', [service('caller'), calls('caller', host('secret'))]));
    t.match(await stranger.list('/connections'), [{ to: { kind: 'internal', name: named('secret') } }]);
    await stranger.ask({ kind: 'remove', key: keyOf('secret') });
    t.strictSame(await everything(), before);
  });

  await t.test('tokens are stored hashed, and revocation and expiry close live connections', async (t) => {
    const org = await server.organization();
    const made = await org.call('POST', '/tokens', { role: 'broker', name: 'build farm', expiresAt: '2999-01-01' });
    t.match(made, {
      status: 201,
      body: { name: 'build farm', state: 'active', expiresAt: '2999-01-01T00:00:00.000Z' },
    });
    t.strictSame(await tablesWith(made.body.secret), []);
    t.equal((await org.call('POST', '/tokens', { role: 'broker', expiresAt: '2001-01-01' })).status, 400);
    t.equal((await org.call('POST', '/tokens', { role: 'broker', name: 'a\0b' })).status, 400);

    const [revoked, expiring, lasting] = await Promise.all(
      [made.body, await org.token('broker'), org.sending].map(async (token) => ({
        token,
        ...(await connect(server.url, token.secret)),
      })),
    );
    await org.call('DELETE', `/tokens/${made.body.id}`);
    t.equal(await revoked!.closed, 1008);
    await server.database.write([], ({ sql }) =>
      sql
        .updateTable('tokens')
        .set({ expires_at: Date.now() + 300 })
        .where('id', '=', expiring!.token.id)
        .execute(),
    );
    t.equal(await expiring!.closed, 1008);
    t.equal((await lasting!.ask(HELLO)).kind, 'welcome');
    await t.rejects(uplink(server.url, made.body.secret).ask(HELLO), /401.*revoked/);
    await t.rejects(uplink(server.url, expiring!.token.secret).ask(HELLO), /401.*expired/);
    t.strictSame((await org.get('/tokens')).items.map(({ state }: { state: string }) => state).sort(), [
      'active',
      'active',
      'expired',
      'revoked',
    ]);

    const events = await fetch(`${server.url}/api/v1/events`, {
      headers: { authorization: `Bearer ${org.admin.secret}` },
    });
    await revokeToken(server.database, org.by, org.admin.id);
    await t.rejects(events.text(), /terminated/, 'an event stream, revoked from outside the server');
  });

  t.strictSame(server.errors, []);
});
