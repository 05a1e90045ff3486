import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { Catalog } from '../../../broker/catalog/catalog.js';
import { DEFAULT_CONFIG, loadConfig } from '../../../broker/config/config.js';
import { Taxonomy } from '../../../shared/taxonomy/taxonomy.js';

const load = (t, content: string | Buffer, name = 'portolan.yml') =>
  loadConfig(join(t.testdir({ [name]: content }), name));
const refusal = (t, content: string | Buffer, name?: string) =>
  load(t, content, name).then(
    () => 'accepted',
    (error: Error) => error.message.replaceAll(/\S*portolan\.\w+:? /g, ''),
  );

t.test('an empty file gives the defaults', async (t) => {
  const { path, ...config } = await load(t, '# nothing yet\nexclude:\n');
  t.match(path, /portolan\.yml$/);
  t.strictSame(config, DEFAULT_CONFIG);
});

t.test('a missing file is named', async (t) => {
  await t.rejects(loadConfig('nowhere.yml'), /cannot read the config file nowhere.yml: there is no such file/);
});

const SAVED =
  'internalDomains:\n  - "*.Corp.example"\nsuppress:\n  - host: old.example.com\n    reason: Zurückgezogen\n';
for (const [form, content, name] of [
  ['plain', SAVED],
  ['with a byte order mark and CRLF', `\uFEFF${SAVED.replaceAll('\n', '\r\n')}`],
  ['as UTF-16', Buffer.from(`\uFEFF${SAVED}`, 'utf16le')],
  ['as Windows-1252', Buffer.from(SAVED, 'latin1')],
  [
    'as JSON with comments',
    '{ // ours\n"internalDomains": [".corp.example"],\n"suppress": [\n{"host": "old.example.com", "reason": "Zurückgezogen"},]}',
    'portolan.json',
  ],
] as const) {
  t.test(`reads a file saved ${form}`, async (t) => {
    const { internalDomains, suppress } = await load(t, content, name);
    t.strictSame(internalDomains, ['corp.example']);
    t.strictSame(suppress, [{ host: 'old.example.com', reason: 'Zurückgezogen', line: 4 }]);
  });
}

t.test("the user's products are found by each sign", async (t) => {
  const config = await load(
    t,
    `catalog:
  - id: acme-pay
    hosts: [API.AcmePay.com/V2]
    packages: { npm: ['@acme/pay'] }
    variables: [ACME_PAY_]
  - { id: ledger, kind: datastore, images: [registry.corp.example/data/ledger], schemes: [ledger] }
  - { id: stripe, name: Ignored, hosts: [stripe.corp.example] }`,
  );
  const catalog = new Catalog(config.catalog);
  const found = [
    catalog.byHost('api.acmepay.com', '/V2/charges')?.product,
    catalog.byPackage('npm', '@acme/pay'),
    catalog.byVariable('ACME_PAY_KEY'),
    catalog.byImage('registry.corp.example/data/ledger:3'),
    catalog.byHost('stripe.corp.example')?.product,
  ];
  t.strictSame(
    found.map((product) => `${product?.name} ${product?.kind} ${product?.hosted}`),
    [...Array(3).fill('acme-pay third_party true'), 'ledger datastore false', 'Stripe third_party true'],
  );
});

t.test('the example in the docs is valid and does what it says', async (t) => {
  const page = readFileSync(new URL('../../../docs/configuration.md', import.meta.url), 'utf8');
  const taxonomy = new Taxonomy((await load(t, /```yaml\n([^]*?)```/.exec(page)?.[1] ?? '?')).dataTypes);
  const ids = [
    ['loyaltyTier', 'Order'],
    ['tier', 'Customer'],
    ['tier', 'Cache'],
    ['correo', 'Order'],
  ].map(([name, owner]) => taxonomy.classify(name, owner)?.type.id);
  t.strictSame(ids, ['loyalty_tier', 'loyalty_tier', undefined, 'email']);
});

for (const [content, message] of [
  ['exclude: []\nexcludes: []', 'line 2: unknown setting "excludes"'],
  ['version: 2', 'line 1: version must be 1, the only version that this release reads'],
  ['exclude: docs', 'line 1: exclude must be a list'],
  ['exclude:\n  - *.js', 'line 2: a value that starts with * must be in quotes'],
  ['exclude: []\nexclude: []', 'line 2: not valid YAML (duplicate key)'],
  ['exclude: []\n---\nreveal: []', 'line 3: a config file holds one document'],
  ['- a', 'line 1: the file must be a map of settings'],
  [
    'suppress:\n  - host: a.com\n  - reason: why',
    'line 2: suppress[0].reason is missing\nline 3: suppress[1] needs a host, component, dataType or file',
  ],
  ['suppress:\n  - reason: why\n    dataType: emial', 'line 3: "emial" is not a data type'],
  [
    'internalDomains:\n  - https://corp.example',
    'line 2: internalDomains[0] must be a host name, with no scheme, port or path',
  ],
  [
    'catalog:\n  - id: a',
    'line 2: catalog[0] needs one of hosts, packages, imports, variables, images, schemes, resources',
  ],
  [
    'catalog:\n  - id: a\n    hosts:\n      - https://a.com',
    'line 4: catalog[0].hosts[0] must be a host name and perhaps a path, with no scheme or port',
  ],
  ['catalog:\n  - id: a\n    hosts: [a.com]\n    packages:\n      pip: [a]', 'line 5: unknown setting "pip"'],
  ['catalog:\n  - {id: a, hosts: [a.com]}\n  - {id: a, hosts: [b.com]}', 'line 3: catalog[1].id is used twice'],
  ['catalog:\n  - {id: a, hosts: [a.com], ports: [0]}', 'line 2: catalog[0].ports[0] must be a port, from 1 to 65535'],
  ['dataTypes:\n  - id: tier', 'line 2: dataTypes[0] needs words or personWords'],
  [Buffer.alloc(400, '\0\x01\x02'), 'the config file is not a text file'],
] as const) {
  t.test(`refuses with "${message}"`, async (t) => t.equal(await refusal(t, content), message));
}
