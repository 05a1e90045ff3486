import t from 'tap';
import { link } from '../../../shared/link/index.js';
import { findingsOf, graphOf, node, type Files } from '../../support/systems.js';

/** Everything reported but the service itself: `id@host` for a product, `?host` for a candidate. */
async function reported(files: Files) {
  const { components, candidates } = link([{ key: 'shop', name: 'shop', findings: await findingsOf(files) }]);
  const others = components.filter(({ kind }) => kind !== 'service');
  return [
    ...others.map(({ kind, name, catalog, hosts }) => {
      const label = catalog ?? (kind === 'internal' ? 'internal' : name);
      return hosts.length > 0 ? `${label}@${hosts.join()}` : label;
    }),
    ...candidates.map(({ host }) => `?${host}`),
  ].sort();
}

const js = (code: string): Files => ({ 'app.js': code });
const go = (code: string, imports = ''): Files => ({
  'main.go': `package main\nimport ("net/http"; ${imports})\nfunc run(tenant string) {\n${code}\n}`,
});
const java = (code: string): Files => ({ 'App.java': `class App {\n${code}\n}` });
const npm = (manifest: object, code = ''): Files => ({ 'package.json': JSON.stringify(manifest), 'app.js': code });
const env = (text: string): Files => ({ '.env': text, 'app.js': '' });

const CASES: Record<string, Record<string, [Files, ...string[]]>> = {
  'addresses that are called': {
    'in the catalog': [js(`fetch('https://api.stripe.com/v1/charges')`), 'stripe@api.stripe.com'],
    'outside it': [js(`axios.post('https://eu.parcelo.co.uk/labels')`), 'parcelo.co.uk@eu.parcelo.co.uk'],
    'with a tenant': [go(`url := "https://" + tenant + ".zendesk.com"\nhttp.Get(url)`), 'zendesk@*.zendesk.com'],
    'through a constant': [
      js(`const BASE = 'https://parcelo.net';\nfetch(BASE + '/labels')`),
      'parcelo.net@parcelo.net',
    ],
    'from pieces, which are no hosts themselves': [
      js(`const START = 'https://api.', END = 'parcelo.net';\nfetch(START + END + '/labels')`),
      'parcelo.net@api.parcelo.net',
    ],
    'from another file': [
      {
        'urls.js': `export const LABELS = 'https://parcelo.net/x';`,
        'app.js': `import { LABELS } from './urls.js';\nfetch(LABELS);`,
      },
      'parcelo.net@parcelo.net',
    ],
    'from a variable that deployment sets': [
      { '.env': 'LABELS=https://parcelo.net', 'app.js': 'fetch(process.env.LABELS + "/labels")' },
      'parcelo.net@parcelo.net',
    ],
    'from a default': [js(`fetch(process.env.LABELS ?? 'https://parcelo.net')`), 'parcelo.net@parcelo.net'],
    'by a builder': [
      java(
        `void run(String id) { var url = new StringBuilder("https://api."); url.append("parcelo.net/").append(id); restTemplate.getForObject(url.toString(), String.class); }`,
      ),
      'parcelo.net@api.parcelo.net',
    ],
    'by a URL struct': [
      go(`u := url.URL{Scheme: "https", Host: "api.parcelo.net", Path: "/v1"}\nhttp.Get(u.String())`, '"net/url"'),
      'parcelo.net@api.parcelo.net',
    ],
    'by a socket': [java(`void run() { new Socket("feed.parcelo.net", 7000); }`), 'parcelo.net@feed.parcelo.net'],
    'by a request builder': [
      java(`void run() { HttpRequest.newBuilder(URI.create("https://parcelo.net")); }`),
      'parcelo.net@parcelo.net',
    ],
    'by a session': [{ 'app.rb': `Net::HTTP.start('feed.parcelo.net', 443)` }, 'parcelo.net@feed.parcelo.net'],
    'as the base of a client': [
      { 'App.cs': `client.BaseAddress = new Uri("https://parcelo.net");` },
      'parcelo.net@parcelo.net',
    ],
    'as the base of all requests': [js(`axios.defaults.baseURL = 'https://parcelo.net'`), 'parcelo.net@parcelo.net'],
    'by a wrapper': [js(`getJson('https://parcelo.net/rates')`), 'parcelo.net@parcelo.net'],
    'with no scheme': [go(`net.Dial("tcp", "feed.parcelo.net:7000")`, '"net"'), 'parcelo.net@feed.parcelo.net'],
    'as an option': [js(`https.request({ hostname: 'feed.parcelo.net', path: '/x' })`), 'parcelo.net@feed.parcelo.net'],
    'without credentials or query': [
      js(`fetch('https://bob:s3/cr?et@parcelo.net/x?key=1')`),
      'parcelo.net@parcelo.net',
    ],
    'two products on one host': [
      js(`fetch('https://www.googleapis.com/drive/v3/files'); fetch('https://www.googleapis.com/youtube/v3/search')`),
      'google-drive@www.googleapis.com',
      'youtube@www.googleapis.com',
    ],
    'on a private network': [
      js(`fetch('http://ledger.corp.internal/x'); fetch('http://10.1.2.3:8080')`),
      'internal@10.1.2.3',
      'internal@ledger.corp.internal',
    ],
    'the organization’s own': [js(`fetch('https://updates.getshop.com/v1')`), 'internal@updates.getshop.com'],
    'loaded by a page': [{ 'app.jsx': `<script src="https://cdn.widgetry.io/w.js" />` }, 'widgetry.io@cdn.widgetry.io'],
    'loaded by a page in a string': [
      js(`page('<script src="https://cdn.widgetry.io/w.js"></script>')`),
      'widgetry.io@cdn.widgetry.io',
    ],
  },
  'a constant of another file, read through a URL object': Object.fromEntries(
    Object.entries({
      java: [
        'class K { static final String BASE = "URL"; }',
        'class M { void f() { new URL(K.BASE + "/x").openStream(); } }',
      ],
      kt: ['object K { const val BASE = "URL" }', 'fun f() { URL("${K.BASE}/x").readText() }'],
      scala: ['object K { val Base = "URL" }', 'object M { def f() = Source.fromURL(s"${K.Base}/x") }'],
      php: ['<?php class K { const BASE = "URL"; }', '<?php file_get_contents(K::BASE . "/x");'],
      swift: [
        'enum K { static let base = "URL" }',
        'func f() { URLSession.shared.dataTask(with: URL(string: K.base)!) }',
      ],
    }).map(([ending, [constant = '', use = '']]) => [
      ending,
      [
        { [`K.${ending}`]: constant.replace('URL', 'https://parcelo.net'), [`M.${ending}`]: use },
        'parcelo.net@parcelo.net',
      ],
    ]),
  ),
  'imports that share a line': {
    javascript: [js(`import a from 'a'; import Stripe from 'stripe';`), 'stripe'],
    python: [{ 'app.py': 'from a import b; import stripe' }, 'stripe'],
    java: [{ 'App.java': 'package a; import com.stripe.Stripe; class App {}' }, 'stripe'],
    csharp: [{ 'App.cs': 'using System; using Stripe;' }, 'stripe'],
    php: [{ 'app.php': '<?php use Stripe\\Charge;' }, 'stripe'],
  },
  'pieces and stand-ins': {
    'a joined list': [js(`fetch(['https://api', 'parcelo', 'net'].join('.'))`), 'parcelo.net@api.parcelo.net'],
    'a joined slice': [
      go(`http.Get(strings.Join([]string{"https://api", "parcelo", "net"}, "."))`, '"strings"'),
      'parcelo.net@api.parcelo.net',
    ],
    'a file that is read': [{ 'app.php': '<?php file_get_contents("data.io");' }],
    'a name to change': [env('API_URL=http://my-server-url-to-change')],
    'a blank': [env('API_HOST=BACKEND_IP_VAL:8080\nAPI_URL=http://BACKEND_V2_HOST/api')],
    'a blank that is called': [{ ...env('API=BACKEND_IP_VAL'), 'app.js': 'fetch(`http://${process.env.API}/v1`)' }],
    'a blank for a store': [env('DATABASE_URL=postgres://PRIMARY_IP_VAL/shop'), 'postgresql'],
    'a namespace': [js(`register('http://a9.com/-/spec/opensearch/1.1/')`)],
  },
  'text that is no component': {
    comment: [js(`// fetch('https://api.stripe.com')\nrun(); /* https://api.twilio.com */`)],
    namespace: [
      js(`createElementNS('http://www.w3.org/2000/svg', 'g'); const ns = 'http://schemas.xmlsoap.org/wsdl/';`),
    ],
    'example host': [
      js(`fetch('https://api.example.com/v1'); fetch('https://your-domain.com'); fetch('http://a.test')`),
    ],
    loopback: [js(`fetch('http://localhost:3000/x')`)],
    'file and package names': [
      java(`String a = "com.parcelo.io"; String file = "run.sh"; String LdapHost = "ldap.host";`),
    ],
    anchor: [{ 'app.jsx': `<a href="https://stripe.com/pricing">Prices</a>` }],
    'constant used only as an anchor': [
      { 'app.jsx': `const u = 'https://parcelo.net';\nconst A = () => <a href={u} />;` },
    ],
    message: [js(`throw new Error('See https://api.stripe.com/docs for more')`)],
    comparison: [js(`if (url.startsWith('https://api.stripe.com') || host === 'api.twilio.com') stop();`)],
    'content security policy': [js(`helmet({ directives: { scriptSrc: ['https://js.stripe.com'] } })`)],
    header: [js(`fetch(url, { headers: { Referer: 'https://parcelo.net' } })`)],
    mock: [js(`import { http } from 'msw';\nhttp.get('https://api.stripe.com/v1', answer);`)],
    'validation rule': [js(`const rules = { endpoint: ['url', 'max:500'] };`)],
    'a setting that only mentions a host': [env('POSTGRES_HOST_AUTH_METHOD=trust')],
    'documentation site': [
      {
        'app.js': '',
        'web/docusaurus.config.js': '',
        'web/a.html': '<script src="https://js.stripe.com/v3"></script>',
      },
    ],
    'release script': [
      { ...npm({ dependencies: { express: '4' } }), 'scripts/release.js': `fetch('https://api.github.com/x')` },
    ],
  },
  candidates: {
    'passed between many variables of one name': [
      js(`let url = 'https://parcelo.net';\n${'function f(url) { url = url; return url; }\n'.repeat(300)}`),
      '?parcelo.net',
    ],
    'kept and never called': [js(`export const cdn = 'https://' + region + '.acme-cdn.net';`), '?*.acme-cdn.net'],
    'kept beside calls': [
      js(`const API = 'https://api.parcelo.net/v1';\nconst send = (to) => fetch(to);`),
      'parcelo.net@api.parcelo.net',
    ],
  },
  stores: {
    JDBC: [
      java(`String url = "jdbc:postgresql://orders.db.internal:5432/orders?password=x";`),
      'postgresql@orders.db.internal',
    ],
    'a cluster, which is one store': [
      env('URI=mongodb://u:p@m1.corp.internal,m2.corp.internal/db'),
      'mongodb@m1.corp.internal',
    ],
    'Go’s MySQL form': [go(`sql.Open("mysql", "u:p@tcp(db:3306)/shop")`), 'mysql@db'],
    'keys and values': [env('DB=Host=pg;Database=shop;Username=u'), 'postgresql@pg'],
    'on loopback': [env('CACHE=redis://localhost:6379'), 'redis'],
    'by its client': [
      js(`import { createClient } from 'redis';\ncreateClient({ host: 'sessions' });`),
      'redis@sessions',
    ],
    'by its port': [env('BROKERS_ADDR=bus.corp.internal:9092'), 'kafka@bus.corp.internal'],
    'by a driver setting': [
      { 'app.rb': '', 'config/database.yml': 'production:\n  adapter: postgresql' },
      'postgresql',
    ],
    'by a feature': [
      {
        'Cargo.toml': '[package]\nname = "a"\n[dependencies]\nsqlx = { version = "1", features = ["postgres"] }',
        'src/main.rs': '',
      },
      'postgresql',
    ],
    'named for the protocol that it speaks': [
      { ...npm({ dependencies: { '@opensearch-project/opensearch': '2' } }), '.env': 'ELASTICSEARCH_HOST=finder' },
      'opensearch@finder',
    ],
  },
  packages: {
    imported: [npm({ dependencies: { stripe: '1' } }, `require('stripe')`), 'stripe'],
    'imported on demand': [npm({ dependencies: { twilio: '1' } }, `await import('twilio')`), 'twilio'],
    'never imported': [npm({ dependencies: { stripe: '1' } })],
    'for development': [npm({ devDependencies: { pg: '1' } })],
    'a driver, which acts by being present': [npm({ dependencies: { pg: '1' } }), 'postgresql'],
    'imported by a developer’s script': [
      {
        ...npm({ dependencies: { express: '4' }, devDependencies: { openai: '1' } }),
        'scripts/words.js': `require('openai')`,
      },
    ],
    'named after a product': [
      npm({ dependencies: { 'passport-trello': '1' } }, `require('passport-trello')`),
      'trello',
    ],
    'one product of a cloud, in JavaScript': [js(`const AWS = require('aws-sdk');\nnew AWS.SES();`), 'amazon-ses'],
    'one product of a cloud, in Python': [{ 'app.py': `import boto3\nboto3.client('s3')` }, 'amazon-s3'],
    'one product of a cloud, in Ruby': [{ 'app.rb': `Aws::SQS::Client.new` }, 'amazon-sqs'],
  },
  keys: {
    'read in code': [js('connect(process.env.SMTP_HOST)'), 'smtp'],
    'taken apart': [js('const { SENTRY_DSN } = process.env;'), 'sentry'],
    'behind a prefix': [env('NEXT_PUBLIC_POSTHOG_KEY='), 'posthog'],
    'a credential of any product': [env('TRELLO_APP_KEY='), 'trello'],
    'that show no connection': [env('REDIS_TTL=60\nSTRIPE_ENABLED=false')],
    'from a framework’s starter files': [
      {
        'composer.json': JSON.stringify({ require: { 'laravel/framework': '11' } }),
        '.env.example': 'DB_CONNECTION=pgsql\nREDIS_HOST=127.0.0.1\nAWS_BUCKET=\nSTRIPE_SECRET=',
      },
      'postgresql',
      'stripe',
    ],
  },
};

for (const [group, cases] of Object.entries(CASES)) {
  t.test(group, async (t) => {
    for (const [name, [files, ...expected]] of Object.entries(cases)) t.same(await reported(files), expected, name);
  });
}

t.test('a request to an unknown host leads to the one service that serves its path', async (t) => {
  const serves = (...paths: string[]) =>
    `const app = require('express')();\n${paths.map((path) => `app.get('${path}', (req, res) => res.end());`).join('\n')}`;
  const files = {
    ...node('web', 'fetch(`${base}/api/orders/${id}`); fetch("/api/users"); fetch("/api/health");'),
    ...node('orders', serves('/api/orders/:id')),
    ...node('people', serves('/api/users', '/api/health')),
    ...node('staff', serves('/api/users')),
  };
  t.same(await graphOf(files), ['orders', 'people', 'staff', 'web > orders']);
});

t.test('stores with one name in alternative deployments are told apart by protocol', async (t) => {
  const deployment = (image: string, url: string) =>
    `services:\n  database:\n    image: ${image}\n  web:\n    build: .\n    environment:\n      DATABASE_URL: ${url}\n`;
  const files = {
    'app.js': '',
    'compose.mysql.yaml': deployment('mysql', 'mysql://database/shop'),
    'compose.timescale.yaml': deployment('timescale/timescaledb', 'postgres://database/shop'),
  };
  t.same(await reported(files), ['mysql@database', 'timescaledb@database']);
});

t.test('services share the store that their common library opens, and not one that each opens itself', async (t) => {
  const user = (name: string, dependency: string) =>
    node(name, `require('${dependency}')`, { name, dependencies: { [dependency]: '1' } });
  const library = {
    'data/package.json': JSON.stringify({ name: 'data', dependencies: { pg: '1' } }),
    'data/index.js': `require('pg')`,
  };
  const count = async (files: Files) => (await graphOf(files)).filter((line) => line === 'PostgreSQL').length;
  t.equal(await count({ ...library, ...user('a', 'data'), ...user('b', 'data') }), 1);
  t.equal(await count({ ...user('a', 'pg'), ...user('b', 'pg') }), 2);
});
