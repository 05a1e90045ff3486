import t from 'tap';
import { extractFile } from '../../../../broker/extract/extract-file.js';
import type { Value } from '../../../../broker/extract/value.js';
import { RepositoryFacts } from '../../../../broker/resolve/repository-facts.js';
import { settingsOf } from '../../../../broker/resolve/settings.js';
import { compose, type Files, node, serviceMapOf, spring } from '../../../support/systems.js';

function shown(value: Value): string {
  return value
    .map((part) => {
      if (typeof part === 'string') return part;
      if (part.kind === 'choice') return `(${part.options.map(shown).join('|')})`;
      if (part.kind !== 'variable' && part.kind !== 'setting') return '?';
      return `<${part.kind === 'variable' ? `$${part.name}` : part.key}${part.fallback ? `:${shown(part.fallback)}` : ''}>`;
    })
    .join('');
}

async function settingsIn(path: string, text: string) {
  return (await extractFile({ path, text })).flatMap((fact) =>
    fact.kind === 'setting'
      ? `${fact.line} ${fact.key}=${shown(fact.value)}${fact.profile ? ` @${fact.profile}` : ''}`
      : [],
  );
}

const CASES: [string, string, string[]][] = [
  [
    '.env.example',
    '# A=1\nexport HOST="db" # note\nURL=http://${HOST}/#x\nTEXT="a\nb"\nEMPTY=',
    ['2 HOST=db', '3 URL=http://<$HOST>/#x', '4 TEXT=a\nb', '6 EMPTY='],
  ],
  [
    '.env',
    'API_KEY=abc\nURL=postgres://me:abc@db/x?password=abc\nPASSWORD=${P:-abc}',
    ['1 API_KEY=?', '2 URL=postgres://me:***@db/x?password=***', '3 PASSWORD=<$P:?>'],
  ],
  [
    'resources/application-dev.properties',
    'a.b : x\\\n  y\n! c\nlist[0]=\\u0041\n%prod.d=1',
    ['1 a.b=xy @dev', '4 list.0=A @dev', '5 d=1 @prod'],
  ],
  [
    'resources/application.yml',
    'a: 1\n---\nspring.profiles: docker\na: ${b:2}',
    ['1 a=1', '3 spring.profiles=docker @docker', '4 a=<b:2> @docker'],
  ],
  [
    'config/database.yml',
    'default: &d\n  adapter: mysql2\nproduction:\n  <<: *d\n  host: <%= ENV["H"] %>',
    ['2 database.adapter=mysql2', '5 database.host=<$H> @production', '2 database.adapter=mysql2 @production'],
  ],
  [
    'config/packages/mailer.yaml',
    'parameters:\n  env(DSN): smtp://a\nwhen@test:\n  dsn: "%env(DSN)%"',
    ['2 DSN=smtp://a', '4 dsn=<$DSN> @test'],
  ],
  ['appsettings.Production.json', '{ // c\n"Redis": {"Host": "cache"}}', ['2 Redis.Host=cache @production']],
  ['app.ini', '[db]\nhost = pg ; note\nurl = %(host)s/x', ['2 db.host=pg', '3 db.url=<host>/x']],
  ['config.toml', '[db]\nhost = "pg"', ['2 db.host=pg']],
  [
    'Web.config',
    '<configuration><appSettings>\n<add key="Api" value="http://a"/></appSettings></configuration>',
    ['2 Api=http://a'],
  ],
  ['spring/beans.xml', '<beans><bean id="db">\n<property name="url" value="${u}"/></bean></beans>', ['2 db.url=<u>']],
  [
    'shop/settings/production.py',
    `import os\nDATABASES = {'default': {\n'HOST': os.environ.get('H', 'db'), 'PORT': 5432}}\nif x:\n  CACHES['a'] = ['c']\nlocal = 1\ndef f():\n  INNER = 1`,
    [
      '3 DATABASES.default.HOST=<$H:db> @production',
      '3 DATABASES.default.PORT=5432 @production',
      '5 CACHES.a.0=c @production',
    ],
  ],
  [
    'config.py',
    'class Config:\n  MAIL_SERVER = "mail"\n  SECRET_KEY = "abc"',
    ['2 MAIL_SERVER=mail', '3 SECRET_KEY=?'],
  ],
  [
    'config/services.php',
    `<?php\nreturn ['sms' => [\n'url' => env('U', 'http://a'), 'proxy' => null]];`,
    ['3 services.sms.url=<$U:http://a>', '3 services.sms.proxy='],
  ],
  [
    'config/packages/mailer.php',
    `<?php return function ($c) {\n$c->extension('framework', ['dsn' => '%env(D)%']);\n$c->parameters()->set('a.b', 'c'); };`,
    ['2 framework.dsn=<$D>', '3 a.b=c'],
  ],
  [
    'config/environments/production.rb',
    `Rails.application.configure do\n  config.action_mailer.smtp_settings = { address: ENV['S'] }\n  config.x.api = 'http://a'\nend`,
    ['2 action_mailer.smtp_settings.address=<$S> @production', '3 api=http://a @production'],
  ],
  ['config/initializers/errors.rb', `Sentry.init do |config|\n  config.dsn = ENV['D']\nend`, ['2 Sentry.dsn=<$D>']],
  [
    'Program.cs',
    'b.AddInMemoryCollection(new Dictionary<string, string> { ["Api:Url"] = "http://a" });\nb.Configuration["Redis:Host"] = "cache";',
    ['1 Api.Url=http://a', '2 Redis.Host=cache'],
  ],
];
for (const [path, text, expected] of CASES)
  t.test(path, async (t) => t.strictSame(await settingsIn(path, text), expected));

t.test('lock files, translations and data are never parsed', async (t) => {
  for (const path of [
    'pnpm-lock.yaml',
    'config/locales/en.yml',
    'src/i18n/config.json',
    'data/cities.json',
    'data/cities.yml',
    'res/layout.xml',
  ])
    t.strictSame(await extractFile({ path, text: '{ "broken: [ <a' }), [], path);
});

t.test('a broken or endless file is reported', async (t) => {
  await t.rejects(settingsIn('.env', 'A=1\nB="open'), /line 2: a quote is never closed/);
  const facts = await extractFile({ path: '.env', text: 'A=1\n'.repeat(10_001) });
  t.strictSame(facts.at(-1), { kind: 'cut-short', line: 10_001, what: 'settings after the first 10000' });
});

async function valuesFor(files: Files, name: string, key: string) {
  const facts = new Map();
  for (const [path, text] of Object.entries(files)) facts.set(path, await extractFile({ path, text }));
  const services = await serviceMapOf(files);
  const service = services.services.find((each) => each.name === name);
  const settings = settingsOf(new RepositoryFacts('shop', Object.keys(files), facts), services);
  return (
    service &&
    settings(service)
      .setting(key)
      .map(({ value }) => shown(value))
  );
}

t.test('a deployment overrides files, and a sample yields to them', async (t) => {
  const files = {
    ...node('web'),
    'web/.env.example': 'HOST=sample\nURL=http://${HOST}',
    'web/.env': 'HOST=file',
    'web/.env.test': 'HOST=test',
  };
  t.strictSame(await valuesFor(files, 'web', 'URL'), ['http://file']);
  const deployed = { ...files, 'compose.yml': compose({ web: { build: 'web', environment: { HOST: 'deployed' } } }) };
  t.strictSame(await valuesFor(deployed, 'web', 'URL'), ['http://deployed']);
});

t.test('keys bind under any spelling, and a cycle ends', async (t) => {
  const files = spring('cart', { settings: 'api.base-url: http://${api.host}\napi.host: pay\na: x${b}\nb: y${a}' });
  t.strictSame(await valuesFor(files, 'cart', 'API_BASEURL'), ['http://pay']);
  t.strictSame(await valuesFor(files, 'cart', 'a'), ['xy<a>']);
});

t.test('a config server hands each client its own file and the shared one', async (t) => {
  const files = {
    ...spring('config', { uses: ['config-server'] }),
    ...spring('cart', { uses: ['starter-config'], settings: 'db: local' }),
    ...spring('pay', { uses: ['starter-config'] }),
    'config/src/main/resources/shared/application.yml': 'db: shared',
    'config/src/main/resources/shared/cart.yml': 'spring.x: 1\ndb: carts',
  };
  t.strictSame(await valuesFor(files, 'cart', 'db'), ['carts']);
  t.strictSame(await valuesFor(files, 'pay', 'db'), ['shared']);
});

t.test("a config server's file counts whatever its keys are", async (t) => {
  t.strictSame(await settingsIn('config/src/main/resources/shared/cart.yml', 'rates.url: http://a'), [
    '1 rates.url=http://a',
  ]);
});
