import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { loadConfig } from '../../../broker/config/config.js';
import { scan } from '../../../broker/scan/scan.js';
import { packagePath } from '../../../shared/package-path.js';
import { temporaryFolder, writeFiles } from '../../support/folders.js';
import { writeOwnGrammar } from '../../support/own-grammar.js';
import type { Owner } from '../../support/owner.js';

function setUp(owner: Owner, files: Record<string, string>) {
  const home = writeFiles(temporaryFolder(owner), files);
  const run = async () => {
    const options = { config: join(home, 'portolan.yaml'), state: join(home, 'state'), workers: 1 };
    const { components, connections, data, flows, stats, skipped } = await scan([join(home, 'shop')], options);
    const name = (id: string) => components.find((each) => each.id === id)?.name ?? id;
    const places = (evidence: { line: number; reason: string }[]) =>
      evidence.map(({ line, reason }) => `${reason}:${line}`).join(' ');
    const found = [
      ...connections.map(({ to, evidence }) => `calls ${name(to)} ${places(evidence)}`),
      ...data.map(({ type, evidence }) => `holds ${type} ${places(evidence)}`),
      ...flows.map(({ type, to, evidence }) => `sends ${type} to ${name(to)} ${places(evidence)}`),
      ...skipped.map(({ file, detail }) => `skipped ${file} ${detail}`),
    ];
    return { found: found.sort(), stats };
  };
  return { home, run };
}

t.test('the walk in the docs gives what it says', async (t) => {
  const page = readFileSync(packagePath('docs/detectors.md'), 'utf8');
  const blocks = [...page.matchAll(/^```\w+\n(?:#|\/\/) (\S+\.\w+)\n([^]*?)^```/gm)];
  const { run } = setUp(t, Object.fromEntries(blocks.map(([, path, text]) => [path, `\n${text}`])));
  t.strictSame((await run()).found, [
    'calls billing.mesh.internal custom-detector:7',
    'sends email to billing.mesh.internal data-flow:7',
  ]);
});

t.test('a host follows constants into other files, and a sink is reached through a helper', async (t) => {
  const { run } = setUp(t, {
    'shop/names.py': 'LEDGER = "led" + "ger"\n',
    'shop/rpc.py': 'from names import LEDGER\ndef book(what):\n  mesh(LEDGER, what)\n  mesh(unknown(), 1)\n',
    'shop/main.py': 'from rpc import book\ndef pay(user):\n  book(user.email)\n  shout(user.phone_number)\n  fax(1)\n',
    'portolan.yaml': `catalog: [{ id: faxes }]
detectors:
  - id: mesh
    languages: python
    query: '((call function: (_) @_f arguments: (_ . (_) @to)) @call (#eq? @_f "mesh"))'
    host: '{to}'
    sink: true
  - { id: shout, languages: py, query: '((call function: (_) @_f) @call (#eq? @_f "shout"))', sink: log }
  - { id: fax, languages: python, query: '((identifier) @f (#eq? @f "fax"))', component: faxes, dataType: photo }
  - { id: never, languages: python, query: '(identifier) @f', mentions: absent, component: stripe }
`,
  });
  t.strictSame((await run()).found, [
    'calls faxes custom-detector:5',
    'calls ledger custom-detector:3',
    'holds photo custom-detector:5',
    'sends email to ledger data-flow:3',
    'sends phone to log data-flow:4',
  ]);
});

const OWN = `parser-directories: [grammars]
queries: [queries.yaml]
detectors: [{ id: post, query: posts, host: '{url}', sink: true }]
`;

t.test("a user's grammar is scanned, and a change to the query or the binary empties the cache", async (t) => {
  const { home, run } = setUp(t, {
    'shop/job.flow': 'post("https://api.parcelwing.io/v1", user.email)\nput("https://api.stripe.com/v1")\n',
    'portolan.yaml': OWN,
  });
  const ask = (name: string) =>
    writeFiles(home, {
      'queries.yaml': `flow:\n  posts: '((call (identifier) @_f (_ . (string) @url)) @call (#eq? @_f "${name}"))'`,
    });
  writeOwnGrammar(join(home, 'grammars'));
  ask('post');
  const found = ['calls parcelwing.io custom-detector:1', 'sends email to parcelwing.io custom-detector:1'];
  t.strictSame(await run(), { found, stats: { files: 1, parsed: 1, cached: 0 } });
  t.strictSame(await run(), { found, stats: { files: 1, parsed: 0, cached: 1 } });
  ask('put');
  t.strictSame((await run()).found, ['calls Stripe custom-detector:2']);

  const other = writeFiles(temporaryFolder(t), {
    'portolan.yaml': OWN,
    'queries.yaml': readFileSync(join(home, 'queries.yaml')),
  });
  writeOwnGrammar(join(other, 'grammars'), 'ruby');
  const digest = async (folder: string) =>
    (await loadConfig(join(folder, 'portolan.yaml'))).detectors?.[0]?.grammarDigest;
  t.not(await digest(home), await digest(other));
});

t.test('a grammar and a config in the scanned repository are not used', async (t) => {
  const queries = "flow:\n  posts: '(call (_ (string) @url)) @call'";
  const { home, run } = setUp(t, {
    'shop/job.flow': 'post("https://api.parcelwing.io/v1")\n',
    'shop/portolan.yaml': OWN,
    'shop/queries.yaml': queries,
    'queries.yaml': queries,
    'portolan.yaml': '',
  });
  writeOwnGrammar(join(home, 'shop/grammars'));
  t.strictSame((await run()).found, []);
  writeFiles(home, { 'portolan.yaml': OWN });
  await t.rejects(run(), /There is no grammar named "flow"/);
});

t.test('a mistake in a detector is refused with its line', async (t) => {
  const mistakes = {
    "languages: go, query: '(nothing) @x', sink: log": 'not valid for go at line 1, column 2',
    "languages: go, query: '(identifier) @x', sink: log": 'has no capture @call',
    "languages: go, query: '(identifier) @x', host: '{y}'": 'has no capture @y',
    "languages: go, query: '(identifier)', component: stripe": 'has no capture.',
    "query: '(identifier) @x', component: stripe": 'needs "languages"',
    'query: nothing, component: stripe': 'No query is named "nothing"',
    'query: imports, languages: css, component: stripe': 'css has no query named "imports"',
    'query: imports, component: strype': '"strype" is not in the catalog',
    'query: imports, dataType: mail': '"mail" is not a data type',
    'query: imports': 'needs a host, component, dataType or sink',
    'query: imports, sink: true': 'needs a host or component for its sink',
    'query: imports, languages: flow, sink: log': 'The flow grammar does not load',
  };
  for (const [fields, message] of Object.entries(mistakes)) {
    const { home } = setUp(t, {
      'portolan.yaml': `parser-directories: [.]\nqueries: [q.yaml]\ndetectors:\n  - { id: a, ${fields} }`,
      'q.yaml': 'flow: { imports: "(_) @call" }',
      'tree-sitter-flow/grammar.js': '',
    });
    const error = await loadConfig(join(home, 'portolan.yaml')).catch((thrown) => thrown);
    t.match(error.message, 'portolan.yaml: line 4: ');
    t.match(error.message, message);
  }
});
