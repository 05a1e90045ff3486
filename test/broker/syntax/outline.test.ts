import { join } from 'node:path';
import t from 'tap';
import { Outline, type FunctionInfo } from '../../../broker/syntax/index.js';

/** Each declares a documented function `add(a, b)`, and where it can a documented class `Cart` with `put(item)`. */
const SOURCES: Record<string, [source: string, imports: string[]]> = {
  javascript: [
    `import x from 'one';\nconst y = require('two');\n/** Adds. */\nexport const add = (a, b = 1) => { return SUM; };
// A cart.\nclass Cart {\n  n = 1; // Not its doc.\n  put(...item) { KEEP; }\n}`,
    ['one', 'two'],
  ],
  typescript: [
    `export * from 'one';\n/** Adds. */\nexport function add(a: number, b?: number) { return SUM; }
// A cart.\nexport abstract class Cart {\n  @Get()\n  put(private item: Item) { KEEP; }\n}`,
    ['one'],
  ],
  tsx: [`// Adds.\nfunction add(a, ...b) { return <p>SUM</p>; }\n// A cart.\nclass Cart { put = item => KEEP; }`, []],
  python: [
    `import one, two.x as y\nfrom . import z\n@cache\ndef add(a: int, *b):\n  """Adds."""\n  return SUM
class Cart:\n  'A cart.'\n  def put(item=None):\n    KEEP\n    "Not its doc."\n`,
    ['one', 'two.x', '.'],
  ],
  go: [
    `package p\nimport (\n"one"\nx "a/two"\n)\n// Adds.\nfunc add(a, b int) (c int) { return SUM }
// A cart.\ntype Cart struct{}\n\nfunc (c *Cart) put(item ...string) { KEEP() }`,
    ['one', 'a/two'],
  ],
  java: [`import a.One;\n/** A cart. */\n@Entity\nclass Cart { void put(Item... item) { KEEP(); } }`, ['a.One']],
  csharp: [
    `using A.One;\nusing B = Two;\n/// Adds.\nint add(int a, params int[] b) { return SUM; }
/// A cart.\n[Table]\nclass Cart { void put(Item item) => KEEP(); }`,
    ['A.One', 'Two'],
  ],
  ruby: [
    `require 'one'\n# Adds.\ndef add(a, b: 1)\n  SUM\nend\n# A cart.\nclass Cart\n  def put(*item)\n    KEEP\n  end\nend`,
    ['one'],
  ],
  php: [
    `<?php\nuse A\\One as X;\nrequire 'two.php';\n/** Adds. */\nfunction add($a, ...$b) { return SUM; }
/** A cart. */\nclass Cart { function put(Item $item) { KEEP(); } }`,
    ['A\\One', 'two.php'],
  ],
  kotlin: [
    `import a.One\n\nval n = 1\n/** Adds. */\nfun add(a: Int, b: Int = 1) = SUM\n/** A cart. */\nclass Cart {\n  fun put(item: Item) { KEEP() }\n}\n`,
    ['a.One'],
  ],
  scala: [
    `import a.b.One\n/** Adds. */\ndef add(a: Int)(b: Int) = SUM\n/** A cart. */\nclass Cart {\n  def put(item: Item) = { KEEP() }\n}`,
    ['a.b.One'],
  ],
  swift: [
    `import One\n/// Adds.\nfunc add(_ a: Int, to b: Int) -> Int { SUM }\n/// A cart.\nstruct Cart {}
extension Cart {\n  func put(item: Item) { KEEP() }\n}`,
    ['One'],
  ],
  rust: [
    `use a::One;\nuse two::{B, C};\n/// Adds.\n#[inline]\nfn add(a: i32, mut b: i32) -> i32 { SUM }\n/// A cart.\nstruct Cart {}
impl Cart { fn put(item: Item) { KEEP() } }`,
    ['a::One', 'two'],
  ],
  c: [
    `#include <one.h>\n#include "two.h"\n/* Adds. */\nchar *add(int a[N], char **b) { return SUM; }`,
    ['one.h', 'two.h'],
  ],
  cpp: [
    `// Adds.\ntemplate <class T>\nT add(const T &a, int b = 1) { return SUM; }\n// A cart.\nclass Cart { void put(Item *item); };
void Cart::put(Item *item) { KEEP(); }`,
    [],
  ],
  bash: [`#!/bin/sh\nsource "one.sh"\n# Adds.\nadd() { SUM; }`, ['one.sh']],
};

const words = (text?: string) => text?.match(/Adds\.|A cart\.|Not its doc|SUM|KEEP/g)?.join();
const brief = ({ name, parameters, body, doc }: FunctionInfo) => [name, parameters, words(body), words(doc)];

for (const [language, [source, imports]] of Object.entries(SOURCES)) {
  t.test(language, async (t) => {
    const outline = new Outline(source, language);
    const body = language === 'python' ? ['Adds.,SUM', 'KEEP,Not its doc'] : ['SUM', 'KEEP'];
    t.strictSame(
      {
        functions: outline.functions.map(brief),
        classes: outline.classes.map(({ name, doc, methods }) => [name, words(doc), methods.map(brief)]),
        imports: outline.imports.map(({ module }) => module),
      },
      {
        functions: source.includes('SUM') ? [['add', language === 'bash' ? [] : ['a', 'b'], body[0], 'Adds.']] : [],
        classes: source.includes('KEEP') ? [['Cart', 'A cart.', [['put', ['item'], body[1], undefined]]]] : [],
        imports,
      },
    );
  });
}

t.test('gives lines, bodies and comments as written, and a function in a method is no method', async (t) => {
  const source = 'class A\n  # One.\n  # Two.\n  def m\n    def inner; end\n  end\nend\n';
  const { functions, classes } = Outline.ofFile(join(t.testdir({ 'a.rb': source }), 'a.rb'));
  t.strictSame(functions, [{ name: 'inner', line: 5, parameters: [] }]);
  t.strictSame(classes, [
    {
      name: 'A',
      line: 1,
      methods: [{ name: 'm', line: 4, doc: '# One.\n# Two.', parameters: [], body: 'def inner; end' }],
    },
  ]);
});

t.test("a user's queries add to the bundled ones and replace them", async (t) => {
  const folder = t.testdir({
    'own.yml': `python_queries:\n  numbers: "(integer) @n"\n  functions: "(assignment left: (_) @name right: (lambda) @function)"`,
    'list.yml': 'python: [a]',
    'newer.yml': 'version: 2',
  });
  const using = (file: string) =>
    new Outline('f = lambda: 7\ndef g(): pass', 'python', { queries: [join(folder, file)] });
  const outline = using('own.yml');
  t.strictSame(outline.functions, [{ name: 'f', line: 1, parameters: [], body: '7' }]);
  t.strictSame(
    outline.matches('numbers').map(({ captures }) => captures[0]?.node.text),
    ['7'],
  );
  t.throws(() => outline.matches('words'), /python has no query named "words"/);
  t.throws(() => using('list.yml'), /python must map names to queries/);
  t.throws(() => using('newer.yml'), /version must be 1/);
  t.throws(() => using('none.yml'), /there is no such file/);
});
