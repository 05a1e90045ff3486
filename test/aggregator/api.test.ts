import t from 'tap';
import { ROUTES } from '../../aggregator/api/routes.js';
import type { Item } from '../../shared/wire/messages.js';
import { until } from '../support/waiting.js';
import {
  calls,
  domain,
  holds,
  host,
  keyOf,
  named,
  repository,
  sends,
  senderOf,
  service,
  vendor,
} from '../support/wire.js';
import { onEachDatabase, serve, sqlite, type Json } from './harness.js';

const label = (text: string, name = text): Item => ({ label: { name: named(name), text } });
const skipped = (file: string): Item => ({ skipped: { file: named(file), reason: 'too-large' } });
const SHOP = [
  ...[service('shop'), label('shop'), skipped('a.js'), skipped('b.js'), holds('shop', 'email')],
  ...[calls('shop', vendor('stripe'), 'here'), calls('shop', vendor('stripe'), 'there'), calls('shop', host('mail'))],
  ...[sends('shop', 'email', vendor('stripe')), sends('shop', 'email', host('mail'))],
  ...[sends('shop', 'payment_card', vendor('stripe')), sends('shop', 'password', { kind: 'log' })],
];
const MAIL = [
  ...[service('mail'), label('mail'), label('"post" $& <co>', 'post.test'), holds('mail', 'phone')],
  ...[calls('mail', domain('post.test')), calls('mail', vendor('stripe')), sends('mail', 'email', domain('post.test'))],
];
const POST = '"post" $& <co>';
const words = ({ type, name, from, to, component }: Json) =>
  [type, name, from?.name, to?.name, component?.name].filter(Boolean).join(' > ');

await onEachDatabase(t, async (t, location) => {
  const server = await serve(t, location);
  const org = await server.organization();
  await org.send(repository('shop', SHOP));
  await org.broker('second').send(repository('mail', MAIL));
  const shown = async (path: string) => (await org.list(path, 2)).map(words).sort();
  const [stripe] = await org.list('/components?catalog=stripe');
  const shop = (await org.list('/components')).find(({ name }) => name === 'shop');

  await t.test('filters', async (t) => {
    const expected = {
      '/flows?type=email&toKind=third_party': [`email > mail > ${POST}`, 'email > shop > Stripe'],
      '/flows?toKind=log': ['password > shop > log'],
      '/flows?to=log': ['password > shop > log'],
      '/flows?sensitivity=payment': ['payment_card > shop > Stripe'],
      [`/flows?from=${shop.id}&toCatalog=stripe`]: ['email > shop > Stripe', 'payment_card > shop > Stripe'],
      '/components': [POST, 'Stripe', 'mail', 'shop'],
      '/components?kind=service': ['mail', 'shop'],
      '/components?category=payment': ['Stripe'],
      '/components?since=2999-01-01': [],
      [`/components?repository=${keyOf('mail')}`]: [POST, 'Stripe', 'mail'],
      [`/connections?to=${stripe.id}`]: ['mail > Stripe', 'shop > Stripe'],
      '/connections?toCategory=payment&since=2001-01-01T00:00:00Z': ['mail > Stripe', 'shop > Stripe'],
      [`/connections?repository=${keyOf('shop')}&toKind=service`]: ['shop > mail'],
      '/data?type=phone': ['phone > mail'],
      [`/data?component=${shop.id}`]: ['email > shop'],
      '/repositories?stale=false': ['mail', 'shop'],
      '/repositories?stale=true': [],
      [`/repositories?broker=${named('second')}`]: ['mail'],
    };
    for (const [path, items] of Object.entries(expected)) t.strictSame(await shown(path), items, path);
  });

  await t.test('one entry, its evidence, and skipped files', async (t) => {
    t.strictSame(await org.get(`/components/${stripe.id}`), stripe);
    const evidence = await org.list(`/components/${stripe.id}/evidence`, 1);
    const inventory = await org.get('/inventory');
    const places = (all: Json[]) => all.map(({ repository, id }) => `${repository} ${id}`).sort();
    t.equal(evidence.length, 3);
    t.strictSame(places(evidence), places(inventory.components.find(({ id }: Json) => id === stripe.id).evidence));
    const files = [named('a.js'), named('b.js')].sort().map((file) => ({ file, reason: 'too-large' }));
    t.strictSame(await org.list(`/repositories/${keyOf('shop')}/skipped`, 1), files);
    t.strictSame(
      inventory.skipped,
      files.map((file) => ({ repository: 'shop', ...file })),
    );
    t.equal((await org.call('GET', '/flows/nothing/evidence')).status, 404);
  });

  await t.test('brokers', async (t) => {
    await org.ask({ kind: 'offer', repositories: [{ key: keyOf('never scanned'), stale: true }] });
    await server.database.write([], ({ sql }) =>
      sql.updateTable('brokers').set({ last_seen: 0 }).where('id', '=', senderOf('second').broker).execute(),
    );
    const health = async (stale: boolean) =>
      (await org.list(`/brokers?stale=${stale}`)).map((each) => [
        each.id,
        each.version,
        each.stale,
        each.repositories,
        each.staleRepositories,
        each.skipped,
      ]);
    t.strictSame(await health(false), [[named('broker'), '1.2.3', false, 2, 1, 2]]);
    t.strictSame(await health(true), [[named('second'), '1.2.3', true, 1, 0, 0]]);
  });

  await t.test('changes since a date, and the tag of the inventory', async (t) => {
    const headers = { authorization: `Bearer ${org.admin.secret}` };
    const tag = (await fetch(`${server.url}/api/v1/inventory`, { headers })).headers.get('etag') ?? '';
    const again = async () =>
      (await fetch(`${server.url}/api/v1/inventory`, { headers: { ...headers, 'if-none-match': tag } })).status;
    t.equal(await again(), 304);
    const earlier = await org.list('/changes');
    const since = new Date(Date.now() + 1).toISOString();
    await until(() => Date.now() > Date.parse(since));
    await org.send(repository('mail', [service('mail'), label('mail'), calls('mail', vendor('twilio'))]));
    t.equal(await again(), 200);
    const changes = async (query: string) =>
      (await org.list(`/changes?${query}`, 2)).map((each) => `${each.action} ${words(each.entry)}`).sort();
    t.strictSame(await changes(`since=${since}&section=components`), ['added Twilio', `removed ${named('post.test')}`]);
    t.strictSame(await changes('action=removed&type=phone'), ['removed phone > mail']);
    t.strictSame(await changes(`kind=log&repository=${keyOf('shop')}`), ['added password > shop > log']);
    t.strictSame(
      (await org.list(`/changes?until=${since}`)).map(({ id }) => id),
      earlier.map(({ id }) => id),
    );
    t.strictSame(await org.list('/changes?order=newest', 3), (await org.list('/changes')).reverse());
    t.equal((await org.get(`/components/${stripe.id}`)).firstSeen, stripe.firstSeen);
  });

  await t.test('bad requests are refused with their cause', async (t) => {
    const causes = {
      '/components?kind=vendor': /query.kind/,
      '/components?knid=service': /knid/,
      '/components?limit=1001': /query.limit/,
      '/components?catalog=%00': /query.catalog/,
      '/components?cursor=AAAA': /query.cursor/,
      '/changes?cursor=YWJj': /query.cursor/,
      '/changes?since=yesterday': /query.since: Expected a date/,
      '/repositories/shop/skipped': /path.key/,
      '/components/%ff': /not a valid url/,
    };
    for (const [path, message] of Object.entries(causes)) {
      t.match(await org.call('GET', path), { status: 400, body: { error: { message } } }, path);
    }
    for (const date of ['0001-01-01', '9999-12-31']) {
      for (const bound of ['since', 'until']) t.equal((await org.call('GET', `/changes?${bound}=${date}`)).status, 200);
    }
  });

  t.strictSame(server.errors, []);
});

t.test('the OpenAPI document has every route, and its references resolve', async (t) => {
  const { url } = await serve(t, sqlite(t));
  const text = await (await fetch(`${url}/api/v1/openapi.json`)).text();
  const { paths, components } = JSON.parse(text);
  const operations = Object.values<Json>(paths).flatMap((path) => Object.values<Json>(path));
  t.strictSame(
    [...new Set(operations.map(({ operationId }) => operationId))].sort(),
    ROUTES.map(({ name }) => name).sort(),
  );
  const references = new Set(Array.from(text.matchAll(/"\$ref":"([^"]*)"/g), ([, reference]) => reference));
  t.strictSame(
    [...references].sort(),
    Object.keys(components.schemas)
      .map((name) => `#/components/schemas/${name}`)
      .sort(),
  );
  t.hasStrict(paths['/api/v1/flows'].get.parameters[0], {
    name: 'limit',
    in: 'query',
    required: false,
    schema: { type: 'integer', maximum: 1000, default: 100 },
  });
  t.strictSame(paths['/api/v1/tokens'].post.requestBody.content['application/json'].schema.required, ['role']);
});
