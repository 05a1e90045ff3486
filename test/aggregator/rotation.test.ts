import t from 'tap';
import { calls, keyOf, named, repository, sends, service, vendor } from '../support/wire.js';
import { dump, onEachDatabase, serve, type Json } from './harness.js';

/** The same repository has other pseudonyms under another key. */
const under = (key: string, name: string, ...more: string[]) => {
  const own = `${name} under ${key}`;
  const vendors = ['stripe', ...more].map((id) => calls(own, vendor(id)));
  return repository(own, [service(own), sends(own, 'payment_card', vendor('stripe')), ...vendors]);
};
const previous = (name: string) => ({ previous: keyOf(`${name} under old`) });
const HELLO = { kind: 'hello', probe: false } as const;

await onEachDatabase(t, async (t, location) => {
  const server = await serve(t, location);

  async function halfRotated() {
    const org = await server.organization();
    const [old, next] = [org.broker('old', 'old'), org.broker('new', 'new', 'old')];
    for (const name of ['a', 'b', 'c']) await old.send(under('old', name));
    const before = await org.get('/inventory');
    await next.send(under('new', 'a'), previous('a'));
    const names = async () => (await org.get('/inventory')).repositories.map(({ name }: Json) => name);
    return { org, old, next, before, names };
  }

  await t.test('readers see the old inventory until every repository has moved, and then only the new', async (t) => {
    const { org, old, next, before, names } = await halfRotated();
    const [stripe] = await org.list('/components?catalog=stripe');
    const history = await org.list('/changes');
    const firstSeen = async () => (await org.list('/repositories')).map((each) => each.firstSeen).sort();
    const seenBefore = await firstSeen();
    t.strictSame(await org.get('/inventory'), before);
    t.strictSame((await org.get('/organization')).rotation, { keyId: named('new'), unrotated: 2 });
    t.match(await old.ask(HELLO), { kind: 'welcome', unrotated: 2 });
    t.equal(await org.broker('third', 'third', 'old').outcome(HELLO), 'wrong-key');
    await next.ask({ kind: 'remove', key: keyOf('c under new'), ...previous('c') });
    await next.ask({ kind: 'offer', repositories: [{ key: keyOf('b under new'), ...previous('b'), stale: true }] });
    t.strictSame(await org.get('/inventory'), before, 'an offer alone moves nothing');

    await next.send(under('new', 'b', 'twilio'), previous('b'));
    t.strictSame(await names(), [named('a under new'), named('b under new')].sort());
    t.match(await org.list('/components?catalog=stripe'), [{ repositoryCount: 2, firstSeen: stripe.firstSeen }]);
    t.strictSame(await firstSeen(), seenBefore.slice(0, 2));
    const news = (await org.list('/changes')).slice(history.length);
    t.strictSame(
      news.map(({ action, entry }) => `${action} ${entry.name}`),
      ['added Twilio'],
      'only real news is a change',
    );
    t.equal(await old.outcome(HELLO), 'wrong-key');
    t.match(await next.ask(HELLO), { kind: 'welcome', unrotated: 0 });
    const leftovers = (await dump(server.database)).filter((row) => row.includes(keyOf('a under old')));
    t.strictSame([...new Set(leftovers.map((row) => row.split(' ')[0]))], ['changes']);
    t.strictSame(
      (await org.list('/audit')).slice(-2).map(({ action }) => action),
      ['key.rotate', 'key.finish'],
    );
  });

  await t.test('an administrator finishes without the rest', async (t) => {
    const { org, names } = await halfRotated();
    t.equal((await org.call('POST', '/organization/rotation/finish')).status, 204);
    t.strictSame(await names(), [named('a under new')]);
    t.equal((await org.call('POST', '/organization/rotation/finish')).status, 409);
  });

  await t.test('deleting the last repositories that wait finishes it', async (t) => {
    const { org, names } = await halfRotated();
    for (const name of ['b', 'c']) await org.call('DELETE', `/repositories/${previous(name).previous}`);
    t.strictSame(await names(), [named('a under new')]);
  });

  await t.test('an administrator cancels', async (t) => {
    const { org, old, before } = await halfRotated();
    t.equal((await org.call('POST', '/organization/rotation/cancel')).status, 204);
    t.strictSame(await org.get('/inventory'), before);
    t.strictSame(await org.get('/organization'), { name: org.name, role: 'admin', keyId: named('old') });
    t.match(await old.ask(HELLO), { kind: 'welcome', unrotated: 0 });
  });

  t.strictSame(server.errors, []);
});
