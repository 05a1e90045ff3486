import t from 'tap';
import { namesData } from '../../../broker/extract/flows/cue.js';
import { bodiesIn, withoutBodies } from '../../../broker/extract/code/bodies.js';
import { DEFAULT_CONFIG } from '../../../broker/config/config.js';
import { extractFile } from '../../../broker/extract/extract-file.js';
import { scan } from '../../../broker/scan/scan.js';
import { packagePath } from '../../../shared/package-path.js';
import { Taxonomy } from '../../../shared/taxonomy/taxonomy.js';
import { analysisOf, node } from '../../support/systems.js';
import { flowsIn, found, marked } from './marked.js';

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

t.test('a flow lists its steps', async (t) => {
  const [flow, ...others] = await flowsIn({
    ...node(
      '',
      `const { show } = require('./show');\nfunction f(req) {\nconst who = req.body.email;\nconst tag = md5(who);\nshow(tag); }`,
    ),
    'show.js': 'exports.show = (text) => {\nconsole.log(text); };',
  });
  t.same(others, []);
  t.same(flow?.place, {
    file: 'show.js',
    line: 2,
    steps: [
      { file: 'server.js', line: 3, note: 'reads body.email' },
      { file: 'server.js', line: 4, note: 'hashed by md5' },
      { file: 'server.js', line: 5, note: 'passed to show' },
      { file: 'show.js', line: 1, note: 'received as text' },
      { file: 'show.js', line: 2, note: 'sent by console.log' },
    ],
  });
});

t.test('each call is judged by its own arguments', async (t) => {
  const files = node(
    '',
    `function same(x) { return x; }
    function blank(x) { return 'hidden'; }
    function keep(password) { console.log(password); } // => password/hashed log
    function either(ssn) { console.log(ssn); } // => national_id log, national_id/encrypted log
    function f(user) {
      console.log(same(user.email)); // => email log
      console.log(same(user.id), blank(user.email));
      keep(hash(user.password));
      either(encrypt(user.ssn));
      either(user.ssn);
      console.log(decrypt(user.encryptedPhone)); // => phone log
    }`,
  );
  t.same(await found(files), marked(files));
});

t.test('a flow ends only at something that the service connects to', async (t) => {
  t.same(
    await found(node('', 'function f(user, url) { db.query("x", user.email); fetch(url, { body: user.email }); }')),
    [],
  );
});

t.test("the user's own types flow too", async (t) => {
  const type = {
    id: 'hull',
    name: 'Hull',
    category: 'other',
    sensitivity: 'personal',
    words: ['hull number'],
    ownedWords: {},
  } as const;
  const config = { ...DEFAULT_CONFIG, dataTypes: [{ ...type, words: [...type.words] }] };
  const { findings } = await analysisOf(node('', 'function f(boat) { console.log(boat.hullNumber); }'), 'shop', config);
  t.same(
    findings.flatMap((finding) => (finding.kind === 'flow' ? [finding.type] : [])),
    [{ custom: 'hull' }],
  );
});

const method = (head: string, last: string) =>
  `  public ${head} {\n${lines(30, (index) => `    step(${index});`)}\n    ${last}\n  }`;
const LONG = {
  'Customer.java': '@Data class Customer { String phone; }',
  'Desk.java': `class Desk {
  private Audit audit;
${method('void join(User user)', 'relay(user.getEmail());')}
${method('void relay(String text)', 'audit.note(text);')}
${method('void idle(String text)', 'log.info(text);')}
${method('void show(Customer one)', 'log.info("{}", one); // => phone log')}
}`,
  'Audit.java': `class Audit {\n${['a', 'b'].map((name) => method(`void ${name}()`, '')).join('\n')}
${method('void note(String text)', 'log.info(text); // => email log')}\n}`,
};

t.test('a function of a long file is read when a flow leads into it', async (t) => {
  const facts = await extractFile({ path: 'Desk.java', text: LONG['Desk.java'].replace('phone', '') });
  const functions = facts.flatMap((fact) => (fact.kind === 'summary' ? fact.summary.functions : []));
  t.same(
    functions.filter(({ unread }) => unread).map(({ name }) => name),
    ['relay', 'idle', 'show'],
  );
  t.same(await found(LONG), marked(LONG));
});

t.test('a long script is followed through its assigned functions', async (t) => {
  const assigned = (head: string, last: string) =>
    `${head} {\n${lines(30, (index) => `  step(${index});`)}\n  ${last}\n};`;
  const files = node(
    '',
    [
      assigned('const random = (length) =>', 'return draw(length);'),
      assigned('const note = function (text)', 'console.log(text); // => auth_token log'),
      assigned('const $note = (text) =>', 'console.log(text); // => email log'),
      assigned('exports.reset = async (user) =>', 'const resetToken = random(9); note(resetToken); $note(user.email);'),
      assigned('exports.seen = (req) =>', 'const { ip } = req; console.log(ip); // => ip_address log'),
    ].join('\n'),
  );
  t.same(await found(files), marked(files));
});

t.test('a record in an HttpEntity is handed on', async (t) => {
  const facts = await extractFile({
    path: 'A.java',
    text: 'class A { void f(Order one) { go(new HttpEntity<>(one, null)); } }',
  });
  t.same(
    facts.flatMap((fact) => (fact.kind === 'handed' ? fact.objects : [])),
    [{ type: 'Order' }],
  );
});

t.test('with the shortcuts off, the flows are the same', async (t) => {
  process.env.PORTOLAN_SHORTCUTS = 'off';
  t.teardown(() => void delete process.env.PORTOLAN_SHORTCUTS);
  t.same(await found(LONG), marked(LONG));
});

t.test('only a body whose end is certain is left out', async (t) => {
  const text = `class A {\n${[
    method('void plain()', ''),
    method('void template()', 'String s = """ {\n  }\n""";'),
    method('A()', ''),
    method('class Inner', ''),
    method('void misaligned()', '').replace(/ {2}\}$/, '\t}'),
    method('void swallowed()', ''),
  ].join('\n')}\n}`;
  const bodies = bodiesIn(text, 'A.java');
  t.same(
    bodies.map(({ name }) => name),
    ['plain'],
  );
  for (const head of ['export default make(', 'export default function(a) '])
    t.same(bodiesIn(`${head}{\n${lines(90, () => '  a,')}\n}`, 'a.js'), [], head);
  t.equal(withoutBodies(text, bodies).split('\n').length, text.split('\n').length);
});

t.test('the cue', async (t) => {
  const holds = (text: string) => namesData(text, new Taxonomy());
  const named = ['a.getEmail()', 'user.name', "user['name']", '$user->name', 'u.Email', 'T{Email: x}', 'ssn'];
  const unnamed = ['file.name', 'name', 'emailVerified', 'EMAIL', 'new Email(x)', '\nimport a.Email;', ''];
  t.same([...named, ...unnamed].filter(holds), named);
});

const cuts = async (code: string) => {
  const { findings, cutShort, facts } = await analysisOf(node('', code));
  return {
    flows: findings.filter(({ kind }) => kind === 'flow').length,
    cut: [...facts.all('cut-short').map(({ fact }) => fact.what), ...cutShort.map(({ what }) => what)],
  };
};

t.test('the work is bounded, and what was cut short is reported', async (t) => {
  t.same(
    await cuts(`function f(u) {\n${lines(20_000, (i) => `const v${i} = g(${i});`)}\nconsole.log(u.email); }`),
    { flows: 1, cut: [] },
    'a long function',
  );
  t.same(
    await cuts(
      `function f(u) { const v0 = u.email;\n${lines(20_000, (i) => `const v${i + 1} = v${i};`)}\nconsole.log(v20000); console.log(v9); }`,
    ),
    { flows: 1, cut: ['flows from f: too many steps'] },
    'a long chain',
  );
  t.same(
    await cuts(
      `function f(u) { let v = u.email; console.log(v);\n${lines(20_000, (i) => `if (u.a${i}) v = v + g(v);`)} }`,
    ),
    { flows: 1, cut: ['data dependence of f', 'a variable with very many definitions'] },
    'many branches',
  );
  t.same(
    await cuts(
      `function f(u) { console.log(u.email);\n${'if (u) {'.repeat(5000)} console.log(u.ssn); ${'}'.repeat(5000)} }`,
    ),
    { flows: 1, cut: ['code nested too deeply'] },
    'deep nesting',
  );
  t.same(
    await cuts(
      'function a(x) { console.log(x); return b({ x }); }\nfunction b(x) { return a([x]) + b(x); }\nfunction f(u) { a(u.email); }',
    ),
    { flows: 1, cut: [] },
    'mutual recursion',
  );
  t.same(
    await cuts(
      `function f(u) { console.log(g0(u.email)); }\n${lines(40, (i) => `function g${i}(x) { return x + g${i + 1}(x) + g${i + 1}(x) + g${i + 1}(x); }`)}`,
    ),
    { flows: 1, cut: ['flows from f: calls more than 24 deep'] },
    'calls that multiply',
  );
});

t.test('a type has the fields of its own declaration, not of its namesakes', async (t) => {
  const files = {
    ...node('web'),
    'web/customer.ts': 'export interface Customer { email: string }',
    'web/show.ts': 'function show(one: Customer) { console.log(one); } // => email log',
    'api/requirements.txt': 'flask\n',
    'api/models.py': 'class Customer:\n  ssn: str\n',
    'api/schema.sql': 'create table customers (date_of_birth date);',
  };
  t.same(await found(files), marked(files));
});

t.test('a record inside another is stored as a reference', async (t) => {
  const files = {
    'requirements.txt': 'django\npsycopg2\n',
    'models.py': 'class Customer(models.Model):\n  email = models.EmailField()\n',
    'views.py': `def join(request, customer):
    customer.email = request.POST["email"]
    Visit.objects.create(customer=customer)
    customer.set_password(request.POST["password"])
    customer.save() # => email postgresql, password/hashed postgresql
`,
  };
  t.same(await found(files), marked(files));
});

t.test('the sample', async (t) => {
  const { flows, components } = await scan(packagePath('docs/sample'), { cache: false });
  const nameOf = (id: string) => components.find((component) => component.id === id)?.name ?? id;
  const types: Record<string, string> = {};
  for (const { type, from, to } of flows) {
    const ends = `${nameOf(from)} > ${nameOf(to)}`;
    types[ends] = `${types[ends] ?? ''} ${type}`.trim();
  }
  t.same(types, {
    'accounts > Amazon S3': 'photo',
    'accounts > accounts-db': 'email password person_name phone',
    'accounts > zippopotam.us': 'postal_address',
    'notifications > SendGrid': 'email',
    'notifications > Twilio': 'phone',
    'orders > events': 'email phone',
    'orders > orders-db': 'email postal_address',
    'orders > payments': 'email payment_card',
    'payments > Stripe': 'email payment_card',
    'payments > log': 'payment_card',
    'storefront > Segment': 'email',
    'storefront > accounts': 'email password person_name phone',
    'storefront > orders': 'payment_card',
    'storefront > sessions': 'email',
  });
});

t.test('of several databases, a flow goes to the deployed one', async (t) => {
  const files = {
    'requirements.txt': 'flask\npsycopg2\npymysql\n',
    'compose.yaml': 'services: {shop: {build: ., depends_on: [maria]}, maria: {image: mysql}}',
    'drivers.py': 'import psycopg2, pymysql\n',
    'models.py': 'class User(db.Model):\n  email = Column()\n  phone = Column()\n',
    'views.py': `def change(form):
    user = User.get_by_id(1)
    user.phone = form["phone"]
    db.session.add(user) # => phone maria
    Gender.query.filter_by(id=form["gender_id"])
`,
  };
  t.same(await found(files), marked(files));
});

t.test('an object prints only what its own method shows', async (t) => {
  const files = {
    'app.py': `class User:
    email: str
    ssn: str
    def __repr__(self):
        return self.email
def change(user: User, form):
    user.ssn = form["ssn"]
    print(user) # => email log
`,
  };
  t.same(await found(files), marked(files));
});
