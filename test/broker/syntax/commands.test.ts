import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { Highlighter } from '../../../broker/syntax/display/highlight.js';
import { DEFAULT_THEME, inCss, styleOf } from '../../../broker/syntax/display/theme.js';
import { GRAMMAR_NAMES, NamedQueries } from '../../../broker/syntax/index.js';
import { packagePath } from '../../../shared/package-path.js';
import { temporaryFolder, writeFiles } from '../../support/folders.js';
import { writeOwnGrammar } from '../../support/own-grammar.js';
import { startProgram } from '../../support/portolan.js';

const TREE_SITTER_CONFIG = `{
  // As Tree-sitter's users write it.
  "parser-directories": ["~/nowhere", "$HOME/grammars",],
  "theme": {
    "keyword": 56, "function": "red", "embedded": null,
    "function.builtin": { "color": "#e45649", "bold": true, "italic": true, "underline": true },
  },
  "parse-theme": { "node-kind": [1, 2, 3], },
}`;

const home = writeFiles(temporaryFolder(t), {
  'src/a.py': 'def f():\n  print("<b>\x07")\n',
  'src/b.go': 'package b\nfunc g() {}\n',
  'src/c.flow': 'def h(): pass\n',
  'broken.json': '[1,\n{"a" 2}]',
  'one.json': '[1]',
  'shop/main.js': "const key = 1;\nfetch('https://api.stripe.com/v1?key=hidden', key);\n",
  'themed/tree-sitter/config.json': TREE_SITTER_CONFIG,
  'wrong.json': '{"theme": {\n"a": "pink",\n"b": {"color": 256}},\n"parse-theme": {"field": [1]}}',
});
writeOwnGrammar(join(home, 'grammars'));
const THEMED = { XDG_CONFIG_HOME: join(home, 'themed') };

function run(args: string[], more: NodeJS.ProcessEnv = {}) {
  const env = {
    HOME: home,
    XDG_CONFIG_HOME: '',
    XDG_CACHE_HOME: '',
    TREE_SITTER_DIR: undefined,
    NO_COLOR: '',
    ...more,
  };
  return startProgram(t, process.execPath, [packagePath('dist/portolan.js'), ...args], { cwd: home, env }).ended;
}

t.test('query', async (t) => {
  t.strictSame(await run(['query', 'functions', 'src'], THEMED), {
    code: 0,
    stdout: `src/a.py:1:1: @function def f(): …
src/a.py:1:5: @name f
src/b.go:2:1: @function func g() {}
src/b.go:2:6: @name g
`,
    stderr: '',
  });
  const inline = await run(['query', '(pass_statement) @p', 'src', '-f', 'json'], THEMED);
  const capture = { name: 'p', type: 'pass_statement', text: 'pass', line: 1, column: 10, endLine: 1, endColumn: 14 };
  t.strictSame(JSON.parse(inline.stdout).matches, [{ file: 'src/c.flow', pattern: 0, captures: [capture] }]);
  t.match(inline.stderr, /not valid for go .* left out/);
  t.strictSame(await run(['query', '(call\n  nope: (_))', 'src/a.py']), {
    code: 2,
    stdout: '',
    stderr:
      'portolan: The query is not valid for python at line 2, column 3: the grammar has no such field.\n    nope: (_))\n    ^\n',
  });
  t.match(await run(['query', 'nope', 'src']), { code: 2, stderr: /No query is named "nope"[^]*functions/ });
});

t.test('parse', async (t) => {
  t.equal(
    (await run(['parse', 'one.json'])).stdout,
    '(document [0, 0] - [0, 3]\n  (array [0, 0] - [0, 3]\n    (number [0, 1] - [0, 2])))\n',
  );
  t.equal(
    (await run(['parse', '--cst', 'one.json'], { NO_COLOR: '1' })).stdout,
    '0:0 - 0:3  document\n0:0 - 0:3    array\n0:0 - 0:1      "["\n0:1 - 0:2      number `1`\n0:2 - 0:3      "]"\n',
  );
  t.match((await run(['parse', '-c', 'one.json'], THEMED)).stdout, '\x1b[38;2;1;2;3mdocument\x1b[0m');
  t.match(await run(['parse', 'broken.json']), {
    code: 1,
    stdout: '(ERROR',
    stderr: /^broken.json:2:\d: syntax error\n$/,
  });
  t.match(await run(['parse', 'src/c.flow']), { code: 2, stderr: 'No grammar reads src/c.flow' });
});

t.test('highlight', async (t) => {
  t.equal(
    (await run(['highlight', 'src/a.py'], THEMED)).stdout,
    '\x1b[38;5;56mdef\x1b[0m \x1b[31mf\x1b[0m():\n  \x1b[1;3;4;38;2;228;86;73mprint\x1b[0m("<b>\\u0007")\n',
  );
  t.equal((await run(['highlight', 'src/c.flow'], { ...THEMED, NO_COLOR: '1' })).stdout, 'def h(): pass\n');
  const { stdout } = await run(['highlight', '--html', 'src/a.py', '--config', 'themed/tree-sitter/config.json']);
  t.match(stdout, '<span class="keyword" style="color: #5f00d7">def</span>');
  t.match(stdout, '(&quot;&lt;b&gt;');
  writeFiles(home, { 'other/config.json': '{"newer": 1}' });
  t.match(await run(['highlight', 'one.json'], { TREE_SITTER_DIR: join(home, 'other') }), {
    code: 0,
    stderr: 'passed over',
  });
  const wrong = await run(['highlight', 'src/a.py', '--config', 'wrong.json']);
  t.match(wrong, {
    code: 2,
    stderr: /line 2: theme.a.* must be a number from 0[^]*line 3: [^]*line 4: .*red, green, blue/,
  });
});

t.test('every grammar is highlighted, with the languages inside a page', async (t) => {
  const highlighter = new Highlighter(DEFAULT_THEME, new NamedQueries());
  const namesIn = (grammar: (typeof GRAMMAR_NAMES)[number], text: string) =>
    highlighter.lines(grammar, text).flatMap((line) => line.flatMap(({ highlight }) => highlight ?? []));
  const samples: Record<string, string> = {
    css: 'a{b:"c"}',
    html: '<a b="c">',
    xml: '<a b="c"/>',
    json: '["c"]',
    php: '<?php "c";',
    yaml: '"c"',
  };
  for (const grammar of GRAMMAR_NAMES)
    t.ok(namesIn(grammar, samples[grammar] ?? 'a = "c"\n').includes('string'), grammar);
  t.strictSame(namesIn('php', '<script>if (a) 1</script>'), ['tag', 'keyword', 'number', 'tag']);
  t.strictSame(namesIn('go', 'func f() { a.g() }'), ['keyword', 'function', 'function.method']);
});

t.test('the longest key of a theme decides', async (t) => {
  const theme = { builtin: { color: 0 }, function: { color: 1 }, 'function.builtin': { color: 2 }, type: { color: 3 } };
  const names = ['function.builtin.static', 'function.method', 'type.builtin', 'functional', 'constructor'];
  t.strictSame(
    names.map((name) => styleOf(theme, name)?.color),
    [2, 1, 3, undefined, undefined],
  );
  t.strictSame(
    [9, 16, 231, 244].map((color) => inCss({ color }).slice(7)),
    ['#ff0000', '#000000', '#ffffff', '#808080'],
  );
});

t.test('the theme colours explain and trace, after secrets are masked', async (t) => {
  const [trace, explain] = [
    ['trace', 'shop/main.js:1'],
    ['explain', 'api.stripe.com', 'shop'],
  ];
  for (const args of [trace, explain]) {
    const { stdout } = await run([...args, '--color', 'always'], THEMED);
    t.match(stdout, "\x1b[31mfetch\x1b[0m('https://api.stripe.com/v1?***', key);");
  }
  t.notMatch((await run(trace, THEMED)).stdout, '\x1b');
});

t.test('languages', async (t) => {
  const { languages } = JSON.parse((await run(['languages', '-f', 'json'], THEMED)).stdout);
  t.strictSame(
    languages.map(({ name }: { name: string }) => name),
    [...GRAMMAR_NAMES, 'flow'],
  );
  t.match(languages.at(-1), { fileTypes: ['.flow'], built: true });
  t.match((await run(['languages'])).stdout, /^go +\.go +classes, functions, imports, parameters +bundled 0\.25/m);
});

t.test('init-config writes the defaults once', async (t) => {
  const env = { XDG_CONFIG_HOME: join(home, 'fresh') };
  const file = join(home, 'fresh/portolan/config.json');
  const before = await run(['highlight', 'src/a.py'], env);
  t.strictSame(await run(['init-config'], env), { code: 0, stdout: `${file}\n`, stderr: '' });
  t.strictSame(await run(['highlight', 'src/a.py'], env), before);
  writeFiles(home, { 'fresh/portolan/config.json': '{"theme": {}}' });
  t.match(await run(['init-config'], env), { code: 0, stdout: file, stderr: 'already exists' });
  t.equal(readFileSync(file, 'utf8'), '{"theme": {}}');
  t.notMatch((await run(['highlight', 'src/a.py'], env)).stdout, '\x1b');
});
