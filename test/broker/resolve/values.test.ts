import t from 'tap';
import { DEFAULT_CONFIG } from '../../../broker/config/config.js';
import { extractFile } from '../../../broker/extract/extract-file.js';
import { RepositoryFacts } from '../../../broker/resolve/repository-facts.js';
import { createContext } from '../../../broker/scan/context.js';
import { show } from '../languages/values/show.js';
import { used } from '../languages/values/used.js';

/** Resolves what the first file passes to `use`. */
async function resolved(files: Record<string, string>) {
  const paths = Object.keys(files);
  const demanded = [];
  const factsOf = async (wanted, detail?) =>
    new Map(
      await Promise.all(wanted.map(async (path) => [path, await extractFile({ path, text: files[path] }, detail)])),
    );
  const { values, services } = createContext({
    repository: new RepositoryFacts('shop', paths, await factsOf(paths)),
    config: DEFAULT_CONFIG,
    demand: (wanted, detail) => (demanded.push(...wanted), factsOf(wanted, detail)),
    mentioning: (word) => paths.filter((path) => files[path].split(/\W+/).includes(word)),
  });
  const [file] = paths;
  const found = used(file, files[file]);
  await values.prepare(found.map((value) => ({ file, value })));
  return { texts: found.map((value) => show(values.resolve(value, file, services.ownersOf(file)[0]))), demanded };
}

const API = 'https://api.acme.io';

const CASES: [string, Record<string, string>, string[]][] = [
  [
    'ES modules: names, defaults, re-exports and aliases',
    {
      'src/a.ts': `import { BASE, urls } from './lib/index.js'; import config from '@/config'; import * as all from './lib';
        use(BASE + '/v1'); use(urls.api); use(config.mail.host); use(all.BASE); use(urls.missing)`,
      'src/lib/index.ts': `export * from './other'; export * from './base'; export { table as urls } from './table';`,
      'src/lib/other.ts': `export const OTHER = 'x'`,
      'src/lib/base.ts': `export const BASE = '${API}'`,
      'src/lib/table.ts': `import { BASE } from './base'; export const table = { api: BASE + '/v2' } as const`,
      'src/config.ts': `export default { mail: { host: process.env.MAIL ?? 'smtp.acme.io' } }`,
    },
    [`${API}/v1`, `${API}/v2`, '{$MAIL:smtp.acme.io}', API, '*'],
  ],
  [
    'CommonJS, JSON and functions',
    {
      'a.js': `const { urlOf, HOST } = require('./urls'); const config = require('./config.json');
        use(urlOf('billing')); use(HOST); use(config.api.url)`,
      'urls.js': `exports.HOST = 'acme.io'; module.exports.urlOf = (name) => 'https://' + name + '.acme.io'`,
      'config.json': JSON.stringify({ api: { url: API } }),
    },
    ['https://billing.acme.io', 'acme.io', API],
  ],
  [
    'variables from a .env file',
    {
      'a.js': `import { url } from './b.js'; use(url)`,
      'b.js': `export const url = process.env.URL + '/v1'`,
      '.env': `URL=${API}`,
    },
    [`${API}/v1`],
  ],
  [
    'Java: neighbours, static imports, base classes and bound properties',
    {
      'src/shop/A.java': `package shop; import static shop.base.Hosts.MAIL; import shop.base.Client;
        class A extends Client { Props props; void f() { use(Urls.API); use(MAIL); use(base); use(props.getPay().getUrl()); } }`,
      'src/shop/Urls.java': `class Urls { static final String API = "${API}"; }`,
      'other/Urls.java': 'class Urls { static final String API = "far"; }',
      'src/shop/base/Hosts.java': 'interface Hosts { String MAIL = "smtp.acme.io"; }',
      'src/shop/base/Client.java': 'class Client { @Value("${base:none}") protected String base; }',
      'src/shop/Props.java':
        '@ConfigurationProperties("shop") class Props { Pay pay; static class Pay { String url; } }',
      'src/main/resources/application.properties': `shop.pay.url=${API}/pay`,
    },
    [API, 'smtp.acme.io', '{#base:none}', `${API}/pay`],
  ],
  [
    'Go: its package, another package and struct tags',
    {
      'main.go': 'package main\nimport "acme.io/shop/env"\nfunc f() { use(base); use(env.Config.Mail.Host) }',
      'urls.go': `package main\nconst base = "${API}"`,
      'env/env.go':
        'package env\ntype config struct { Mail struct { Host string `env:"MAIL,default=smtp.acme.io"` } }\nvar Config config',
      'go.mod': 'module acme.io/shop',
    },
    [API, '{$MAIL:smtp.acme.io}'],
  ],
  [
    "Python: modules and Django's settings",
    {
      'shop/a.py':
        'import shop.urls\nfrom . import urls\nfrom django.conf import settings\nuse(urls.API)\nuse(shop.urls.API)\nuse(settings.PAY)',
      'shop/urls.py': `API = "${API}"`,
      'site/settings.py': `from shop.urls import *\nPAY = API + "/pay"`,
    },
    [API, API, `${API}/pay`],
  ],
  [
    'Ruby',
    {
      'a.rb': 'use(Acme::ApiUrls::BASE)',
      'lib/acme/api_urls.rb': `module Acme\nclass ApiUrls\nBASE = '${API}'.freeze\nend\nend`,
    },
    [API],
  ],
  [
    'C#: constants and options',
    {
      'A.cs': 'class A { IOptions<PaySettings> options; void F() { Use(Urls.Api); Use(options.Value.Url); } }',
      'Constants.cs': `namespace Shop { static class Urls { public const string Api = "${API}"; } }`,
      'appsettings.json': JSON.stringify({ Pay: { Url: `${API}/pay` } }),
    },
    [API, `${API}/pay`],
  ],
  [
    "PHP: classes and Laravel's config",
    {
      'app/A.php': `<?php use App\\Support\\Urls; sink(Urls::API); sink(config('services.pay.url'));`,
      'app/Support/Urls.php': `<?php class Urls { const API = '${API}'; }`,
      'config/services.php': `<?php return ['pay' => ['url' => env('PAY', '${API}/pay')]];`,
    },
    [API, `{$PAY:${API}/pay}`],
  ],
  [
    'Kotlin',
    { 'a/A.kt': 'import shop.net.BASE\nfun f() { sink(BASE) }', 'shop/net/Things.kt': `const val BASE = "${API}"` },
    [API],
  ],
  [
    'Rust',
    {
      'src/main.rs': 'use crate::urls::BASE; fn f() { sink(BASE); }',
      'src/urls.rs': `pub const BASE: &str = "${API}";`,
    },
    [API],
  ],
  ['C', { 'a.c': 'void f() { use(BASE "/v1"); }', 'urls.h': `#define BASE "${API}"\n` }, [`${API}/v1`]],
  [
    'C++',
    {
      'a.cpp': '#include "urls.h"\nvoid f() { use(shop::kBase); }',
      'urls.hpp': `namespace shop { constexpr auto kBase = "${API}"; }`,
    },
    [API],
  ],
  [
    'Scala',
    {
      'A.scala': 'import shop.Urls\nobject A { use(Urls.api) }',
      'shop/Urls.scala': `object Urls { def api = "${API}" }`,
    },
    [API],
  ],
  [
    'Swift',
    {
      'A.swift': 'import Foundation\nfunc f() { use(Urls.api); use(baseURL) }',
      'Constants.swift': `enum Urls { static let api = "${API}" }\nlet baseURL = "${API}/v1"`,
    },
    [API, `${API}/v1`],
  ],
  [
    'a Kotlin object',
    { 'A.kt': 'fun f() { sink(Urls.API) }', 'Urls.kt': `object Urls {\nconst val API = "${API}"\n}` },
    [API],
  ],
  [
    'a Rust module',
    { 'src/main.rs': 'mod urls; fn f() { sink(urls::BASE); }', 'src/urls.rs': `pub const BASE: &str = "${API}";` },
    [API],
  ],
  [
    'a Ruby method',
    { 'a.rb': 'use(Urls.api)', 'urls.rb': `module Urls\ndef self.api\n@api ||= '${API}'\nend\nend` },
    [API],
  ],
  [
    'constants that refer to each other',
    {
      'a.js': `import { b } from './b.js'; use(b)`,
      'b.js': `export { c as b } from './c.js'`,
      'c.js': `export { b as c } from './b.js'`,
    },
    ['*'],
  ],
];

for (const [name, files, expected] of CASES)
  t.test(name, async (t) => t.strictSame((await resolved(files)).texts, expected));

t.test('only the files that a value needs are demanded', async (t) => {
  const { demanded } = await resolved({
    'a.js': `import { A } from './b.js'; import { C } from './c.js'; import { D } from 'package'; use(A + D)`,
    'b.js': `export const A = 'a'`,
    'c.js': `export const C = 'c'`,
  });
  t.strictSame(demanded, ['b.js']);
});

t.test('constants, which are cached, hold no secret', async (t) => {
  const text = `export const API_KEY = 'hunter2', DB = 'postgres://me:hunter2@db/shop', keys = { password: 'hunter2' },
    pay = require('pay')('live_0123456789abcdefghij')`;
  const facts = await extractFile({ path: 'a.js', text }, 'constants');
  t.strictSame(
    facts.map(({ path, value }) => [path, value]),
    [
      [['DB'], ['postgres://me:***@db/shop']],
      [['pay'], [{ kind: 'reference', module: 'pay', path: [], arguments: [[{ kind: 'unknown' }]] }]],
    ],
  );
});
