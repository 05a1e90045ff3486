import t from 'tap';
import { show } from '../../languages/values/show.js';
import { used } from '../../languages/values/used.js';

const java = (body) => `class A { void f(String id) { ${body} } }`;

const CASES = [
  ['a.js', `use(new URL('../b?x', 'https://h.io/v1/a').host)`, '*'],
  ['a.js', `use(new URL('b', 'https://h.io/v1/a'))`, 'https://h.io/v1/b'],
  ['a.js', `use(new URL('/b', process.env.BASE))`, '{$BASE}/b'],
  [
    'a.js',
    `use(url.format({ protocol: 'https:', hostname: 'h.io', port: 8443, pathname: 'a' }))`,
    'https://h.io:8443/a',
  ],
  ['a.js', `const hosts = { eu: 'eu.io', us: 'us.io' }; function f(region) { use(hosts[region]) }`, '(eu.io|us.io)'],
  ['a.js', `for (const host of ['a.io', 'b.io']) use('https://' + host)`, 'https://(a.io|b.io)'],
  ['a.js', `const a = { url: 'a', port: 1 }; const b = { ...a, port: 2 }; use(b.url + b.port)`, 'a2'],
  ['a.js', `function f(options) { use({ url: 'h.io', ...options }.url) }`, 'h.io'],
  ['a.js', `function f({ base = 'https://h.io' }) { use(base) }`, 'https://h.io'],
  ['a.js', `const base = 'a'; function f(base) { use(base) }`, '*'],
  ['a.js', `let base = 'a'; function set() { base = 'b' } function f() { use(base) }`, '(a|b)'],
  ['a.js', `const o = {}; o.api = {}; o.api.url = 'h.io'; use(o.api.url)`, 'h.io'],
  ['a.js', `use(getEnv('HOST', 'h.io'))`, '{$HOST:h.io}'],
  ['a.js', `function format(a) { return 'own' } use(format('%s'))`, 'own'],
  ['a.js', `const a = b, b = a; use(a)`, '*'],
  ['a.js', `import { urls } from './urls'; use(urls.api + '/a')`, '{@./urls.urls.api}/a'],
  [
    'a.ts',
    `class A { constructor(private c: ConfigService) {} f() { use(this.c.get('api.url', 'h.io')) } }`,
    '{#api.url:h.io}',
  ],
  ['a.ts', `enum Host { Api = 'h.io' } class A { get url() { return Host.Api } f() { use(this.url) } }`, 'h.io'],
  ['A.java', java('use(new URL("https", "h.io", 8443, "/a"));'), 'https://h.io:8443/a'],
  ['A.java', java('use(new URI("https", null, "h.io", -1, "/a", null, null));'), 'https://h.io/a'],
  ['A.java', java('use(MessageFormat.format("https://{1}/{0}", id, "h.io"));'), 'https://h.io/*'],
  ['A.java', java('use(String.format("https://h.io/a%%20b/%2$s/%1$s", "x", "y"));'), 'https://h.io/a%20b/y/x'],
  ['A.java', 'class A { String u; A(@Value("${a:${B}}") String u) { this.u = u; } void f() { use(u); } }', '{#a:{$B}}'],
  [
    'A.java',
    'enum E { A("a.io"), B("b.io"); final String h; E(String h) { this.h = h; } void f() { use(h); } }',
    '(a.io|b.io)',
  ],
  [
    'a.go',
    'package a\nfunc f() { u, err := url.Parse("https://h.io/a"); u.Host = "b.io"; use(u.String()) }',
    'https://b.io/a',
  ],
  ['a.go', 'package a\nfunc f() { use(net.JoinHostPort(os.Getenv("H"), "80")) }', '{$H}:80'],
  ['A.cs', 'class A { void F() { Use(c.GetSection("Mail").GetValue<string>("Host")); } }', '{#Mail.Host}'],
  ['A.cs', 'class A { void F() { Use(c.GetConnectionString("Db")); } }', '{#ConnectionStrings:Db}'],
  ['a.py', 'class S(BaseSettings):\n  api_url: str = "h.io"\nuse(S().api_url)', '{$API_URL:h.io}'],
];

for (const [path, text, expected] of CASES) t.strictSame(used(path, text).map(show), [expected], text);

t.test('work and size are bounded', async (t) => {
  const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('\n');
  const sources = {
    doubling: `const a0 = 'xy';\n${lines(60, (at) => `const a${at + 1} = a${at} + a${at};`)}\nuse(a60)`,
    choices: `const a0 = 'x';\n${lines(60, (at) => `const a${at + 1} = c ? a${at} + 'y' : 'z' + a${at};`)}\nuse(a60)`,
    chain: `const a0 = 'x';\n${lines(5000, (at) => `const a${at + 1} = a${at};`)}\nuse(a5000)`,
    appending: `let a = 'x';\n${lines(5000, () => `if (c) a += 'y';`)}\nuse(a)`,
    lists: `let a = ['x'];\n${lines(60, () => 'a = [...a, ...a];')}\nuse(a.join(''))`,
    replacing: `let a = '${'x'.repeat(50)}';\n${lines(30, () => `a = a.replaceAll('x', a);`)}\nuse(a)`,
    recursion: 'const f = (x) => g(x) + g(x), g = (x) => f(x) + f(x); use(f("a"))',
  };
  for (const [name, text] of Object.entries(sources)) t.ok(JSON.stringify(used('a.js', text)).length < 200_000, name);
});

t.test('a long value keeps its start', async (t) => {
  const [value] = used('a.js', `let a = 'https://h.io/';\n${`a += 'x';\n`.repeat(20)}use(a)`);
  t.equal(show(value), `https://h.io/${'x'.repeat(20)}`);
});
