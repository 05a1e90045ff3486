import t from 'tap';
import { Project, type Statement } from '../../../broker/syntax/index.js';

/** For each line that has any, the lines that a relation leads to from the statements that start there. */
async function edges(path: string, text: string, relation: (statement: Statement) => Iterable<Statement>) {
  const file = (await Project.fromTexts({ [path]: text })).file(path);
  const lines = new Map<number, Set<number>>();
  for (const statement of file?.descendants ?? []) {
    const reached = lines.get(statement.startLine) ?? new Set<number>();
    for (const { startLine } of relation(statement)) if (startLine !== statement.startLine) reached.add(startLine);
    lines.set(statement.startLine, reached);
  }
  return [...lines]
    .filter(([, reached]) => reached.size > 0)
    .map(([line, reached]) => `${line}>${[...reached].sort((a, b) => a - b).join(',')}`)
    .join(' ');
}

const next = (statement: Statement) => statement.next;
const controllers = (statement: Statement) => statement.controlDependencies;
const sources = (statement: Statement) => [...statement.dataDependencies.values()].flat();

// The same function on the same lines, in each language.
const C_LIKE = (head: string, declare: string, end = ';', [open, close] = ['(', ')'], loop = 'while') => `${head}
${declare} a = p${end}
${loop} ${open}a > 0${close} {
if ${open}a == 5${close} {
break${end} }
a = a - 1${end} }
show(a)${end}
a = 0${end}
return a${end} }`;
const PROGRAMS = {
  'a.js': C_LIKE('function f(p) {', 'let'),
  'a.ts': C_LIKE('function f(p: number) {', 'let'),
  'A.java': `${C_LIKE('class A { int f(int p) {', 'int')} }`,
  'A.cs': `${C_LIKE('class A { int F(int p) {', 'var')} }`,
  'a.c': C_LIKE('int f(int p) {', 'int'),
  'a.cpp': C_LIKE('int f(int p) {', 'auto'),
  'a.go': C_LIKE('package a; func f(p int) int {', 'var', '', ['', ''], 'for'),
  'a.rs': C_LIKE('fn f(p: i32) -> i32 {', 'let mut', ';', ['', '']),
  'a.kt': C_LIKE('fun f(p: Int): Int {', 'var', ''),
  'a.swift': C_LIKE('func f(p: Int) -> Int {', 'var', '', ['', '']),
  'a.php': C_LIKE('<?php function f(p) {', '').replace(/\b[ap]\b/g, '$$$&'),
  'a.py': 'def f(p):\n a = p\n while a > 0:\n  if a == 5:\n   break\n  a = a - 1\n show(a)\n a = 0\n return a\n',
  'a.rb': 'def f(p)\na = p\nwhile a > 0\nif a == 5\nbreak end\na = a - 1 end\nshow(a)\na = 0\nreturn a end\n',
};

for (const [path, text] of Object.entries(PROGRAMS)) {
  t.test(path, async (t) => {
    t.equal(await edges(path, text, next), '1>2 2>3 3>4,7 4>5,6 5>7 6>3 7>8 8>9');
    t.equal(await edges(path, text, (each) => each.previous), '2>1 3>2,6 4>3 5>4 6>4 7>3,5 8>7 9>8');
    t.equal(await edges(path, text, controllers), '3>4 4>3 5>4 6>4');
    t.equal(await edges(path, text, (each) => each.controlDependents), '3>4 4>3,5,6');
    t.equal(await edges(path, text, sources), '2>1 3>2,6 4>2,6 6>2 7>2,6 9>8');
    t.equal(await edges(path, text, (each) => [...each.dataDependents.values()].flat()), '1>2 2>3,4,6,7 6>3,4,7 8>9');
    const file = (await Project.fromTexts({ [path]: text })).file(path);
    const tainted = file?.descendants.filter((each) => each.isTaintedByParameters).map((each) => each.startLine);
    t.same(tainted, [2, 3, 4, 6, 7]);
  });
}

t.test('control flow', async (t) => {
  const cases: [string, string, string, string][] = [
    [
      'falling through',
      'a.js',
      'switch (x) {\ncase 1:\na();\ncase 2:\nb();\nbreak;\n}\nc();',
      '1>2,4,8 2>3 3>5 4>5 5>6 6>8',
    ],
    [
      'no falling through',
      'a.go',
      'package a; func f() { switch x {\ncase 1:\na()\ndefault:\nb() }\nc() }',
      '1>2,4 2>3 3>6 4>5 5>6',
    ],
    ['do-while', 'a.js', 'a();\ndo {\nb();\n} while (x);\nc();', '1>3 2>3,5 3>2'],
    [
      'labels',
      'a.js',
      'out: for (a of b) {\nfor (c of d) {\nif (c)\ncontinue out;\nbreak out; } }\ne();',
      '1>2,6 2>1,3 3>4,5 4>1 5>6',
    ],
    ['goto', 'a.c', 'void f() {\ngoto end;\na();\nend:\nb(); }', '1>2 2>4 3>4 4>5'],
    ['catch', 'a.js', 'try {\na();\nthrow x;\n} catch (e) {\nb(); }\nc();', '1>2,4 2>3,4 3>4 4>5 5>6'],
    ['finally after return', 'a.js', 'function f() { try {\nreturn a();\n} finally {\nb(); }\nc(); }', '1>2,4 2>4'],
    [
      'defer, last first',
      'a.go',
      'package a; func f() {\ndefer func() {\n}()\ndefer b()\nreturn }',
      '1>2 2>4 4>2,5 5>4',
    ],
    ['loop else', 'a.py', 'for a in b:\n break\nelse:\n c()\nd()\n', '1>2,4 2>5 4>5'],
    ['break by count', 'a.php', '<?php while ($a) {\nwhile ($b) {\nbreak 2; }\nc(); }\nd();', '1>2,5 2>3,4 3>5 4>1'],
    ['rescue', 'a.rb', 'begin\na(1)\nrescue => e\nb(1)\nensure\nc(1)\nend\n', '1>2,3 2>3,6 3>4,6 4>6'],
  ];
  for (const [name, path, text, expected] of cases) t.equal(await edges(path, text, next), expected, name);
});

t.test('scopes and shadowing', async (t) => {
  const cases: [string, string, string, string][] = [
    ['a block hides a name', 'a.js', 'let a = 1;\n{ let a = 2;\nf(a); }\nf(a);', '3>2 4>1'],
    ['var is hoisted', 'a.js', 'var a = 1;\n{ var a = 2; }\nf(a);', '3>2'],
    ['a parameter hides a name', 'a.js', 'let a = 1;\nfunction g(a) {\nreturn a; }', '3>2'],
    ['a closure reads and writes', 'a.js', 'let a = 1;\nf(() => {\na += 1; });\nf(a);', '2>1 3>1 4>1,3'],
    ['parts are apart', 'a.js', 'const a = {};\na.x = 1;\na.y = 2;\nf(a.x);\nf(a);', '4>2 5>1,2,3'],
    [':= reads the outer name', 'a.go', 'package a; func f() {\na := 1\nif x {\na := a\ng(a) }\ng(a) }', '4>2 5>4 6>2'],
    ['Python has no block scope', 'a.py', 'a = 1\nif x:\n a = 2\nf(a)\n', '4>1,3'],
    ['a Python function makes its own', 'a.py', 'a = 1\ndef g():\n a = 2\n f(a)\nf(a)\n', '4>3 5>1'],
    [
      'a local hides a field',
      'A.java',
      'class A { int a; void f() {\na = 1;\nint a = 2;\ng(a);\ng(this.a); } }',
      '4>3 5>2',
    ],
    ['a PHP function sees no globals', 'a.php', '<?php $a = 1;\nfunction g() {\nf($a); }\nf($a);', '4>1'],
    ['PHP global', 'a.php', '<?php $a = 1;\nfunction g() { global $a;\nf($a); }', '3>1'],
    ['Python global', 'a.py', 'a = 1\ndef g():\n global a\n a = 2\nf(a)\n', '5>1,4'],
    ['a Ruby method sees no outer locals', 'a.rb', 'a = 1\ndef g\nf(a)\nend\nf(a)\n', '5>1'],
    ['a handler sees each value', 'a.js', 'let a = 1;\ntry { a = f();\na = f();\n} catch { g(a); }', '4>1,2,3'],
  ];
  for (const [name, path, text, expected] of cases) t.equal(await edges(path, text, sources), expected, name);
});
