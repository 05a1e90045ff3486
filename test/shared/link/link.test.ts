import t from 'tap';
import { link } from '../../../shared/link/index.js';

const repository = (name, claims) => ({
  key: `key-${name}`,
  name,
  findings: claims.map((claim, at) => ({ reason: 'manifest', place: { file: 'f', line: at + 1 }, ...claim })),
});
const service = (name, more = {}) => ({
  kind: 'component',
  name,
  role: 'service',
  built: true,
  hosts: [name],
  ...more,
});
const calls = (from, to) => ({ kind: 'connection', from, to });
const host = (name, path = []) => ({ kind: 'host', host: name, shared: name.includes('.'), path });
const postgres = (name) => ({
  kind: 'store',
  product: { builtin: 'postgresql' },
  host: name,
  shared: /\./.test(name ?? ''),
});

function outline(graph) {
  const names = new Map(graph.components.map(({ id, name }) => [id, name]));
  return {
    components: graph.components.map(({ kind, name }) => `${kind} ${name}`),
    connections: graph.connections.map(({ from, to }) => `${names.get(from)} > ${names.get(to)}`).sort(),
  };
}

t.test('a host leads to the service of another repository, or stays internal', async (t) => {
  const graph = link([
    repository('a', [service('web'), calls('web', host('cart')), calls('web', host('legacy.internal'))]),
    repository('b', [service('cart')]),
  ]);
  t.same(outline(graph), {
    components: ['service cart', 'service web', 'internal legacy.internal'],
    connections: ['web > cart', 'web > legacy.internal'],
  });
});

t.test('a name that two other repositories answer to links to neither', async (t) => {
  const graph = link([
    repository('a', [service('web'), calls('web', host('api'))]),
    repository('b', [service('api')]),
    repository('c', [service('api')]),
  ]);
  const [{ to }] = graph.connections;
  t.equal(graph.components.find(({ id }) => id === to).kind, 'internal');
});

t.test('two repositories meet in one vendor outside the catalog', async (t) => {
  const vendor = (name) => ({ kind: 'domain', domain: 'acme.io', host: name, path: [] });
  const graph = link([
    repository('a', [service('a'), calls('a', vendor('eu.acme.io'))]),
    repository('b', [service('b'), calls('b', vendor('us.acme.io'))]),
  ]);
  t.same(
    graph.components.filter(({ kind }) => kind === 'third_party').map(({ name, hosts }) => ({ name, hosts })),
    [{ name: 'acme.io', hosts: ['eu.acme.io', 'us.acme.io'] }],
  );
});

t.test('stores are shared only under a name that means the same everywhere', async (t) => {
  const stores = (name) =>
    link(['a', 'b'].map((each) => repository(each, [service(each), calls(each, postgres(name))]))).components.filter(
      ({ kind }) => kind === 'datastore',
    ).length;
  t.same([stores(undefined), stores('db'), stores('db.corp.internal')], [2, 2, 1]);
});

t.test('a deployed service is the one that another repository builds', async (t) => {
  const graph = link([
    repository('deploy', [service('cart', { built: false, hosts: ['cart', 'cart-svc'] })]),
    repository('cart', [service('cart')]),
    repository('web', [service('web'), calls('web', host('cart-svc'))]),
  ]);
  t.same(outline(graph), { components: ['service cart', 'service web'], connections: ['web > cart'] });
});

t.test('a gateway sends each path to its own service, and flows follow', async (t) => {
  const forward = (prefix, to) => ({ kind: 'forward', gateway: 'gateway', prefix: [prefix], strip: 1, to: host(to) });
  const at = (segment) => ({ ...host('gateway.internal', [segment, null]), alias: 'gateway' });
  const graph = link([
    repository('edge', [service('gateway'), forward('checkout', 'checkout'), forward('products', 'catalog')]),
    repository('shop', [service('checkout'), service('catalog')]),
    repository('app', [
      service('web'),
      service('admin'),
      calls('web', at('checkout')),
      calls('admin', at('products')),
      { kind: 'flow', from: 'web', to: at('checkout'), type: { builtin: 'email' }, protection: 'none' },
    ]),
  ]);
  t.same(outline(graph).connections, ['admin > catalog', 'admin > gateway', 'web > checkout', 'web > gateway']);
  t.same(
    graph.flows.map(({ to }) => graph.components.find(({ id }) => id === to).name),
    ['checkout'],
  );
});

t.test('gateways that forward in a circle end', async (t) => {
  const forward = (gateway, to) => ({ kind: 'forward', gateway, prefix: [], strip: 0, to: host(to) });
  const graph = link([
    repository(
      'a',
      [...['web', 'x', 'y'].map((name) => service(name)), forward('x', 'y'), forward('y', 'x')].concat(
        calls('web', host('x', ['p'])),
      ),
    ),
  ]);
  t.same(outline(graph).connections, ['web > x']);
});

t.test('a flow counts as protected only if every path protects it', async (t) => {
  const flow = (protection) => ({
    kind: 'flow',
    from: 'a',
    to: { kind: 'log' },
    type: { builtin: 'email' },
    protection,
  });
  const merged = (...protections) =>
    link([repository('a', [service('a'), ...protections.map(flow)])]).flows[0].protection;
  t.same(
    [merged('hashed'), merged('hashed', 'encrypted'), merged('hashed', 'none')],
    ['hashed', 'encrypted', undefined],
  );
});

t.test('the order of repositories and findings does not matter', async (t) => {
  const repositories = [
    repository('a', [service('web'), calls('web', host('cart')), calls('web', postgres('db'))]),
    repository('b', [service('cart'), calls('cart', postgres(undefined))]),
  ];
  const reversed = repositories.toReversed().map((each) => ({ ...each, findings: each.findings.toReversed() }));
  t.strictSame(link(reversed), link(repositories));
});

t.test('a request that fans out without end is known by its first address', async (t) => {
  const rules = Array.from({ length: 40 }, (_, at) => ({
    kind: 'forward',
    gateway: 'x',
    prefix: [],
    strip: 0,
    to: host('x', [`p${at}`]),
  }));
  const graph = link([repository('a', [service('web'), service('x'), ...rules, calls('web', host('x', ['p']))])]);
  t.same(outline(graph).connections, ['web > x']);
});
