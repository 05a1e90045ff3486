import t from 'tap';
import { BlockStatement, Project, type Statement } from '../../../broker/syntax/index.js';

const places = (statements: Iterable<Statement> = []) =>
  [...statements].map((each) => `${each.file.path}:${each.startLine}`);
const lines = (statements: Iterable<Statement | undefined> = []) => [...statements].map((each) => each?.startLine);
const texts = (all: { text: string }[]) => all.map(({ text }) => text);

const TEXT = `function total(items, rate) {
  let sum = 0;
  for (const item of items) {
    if (item.free) {
      continue;
    } else {
      sum += item.price * rate;
    }
  }
  return round(sum);
}
function round(n) { return n; }
`;
const file = (await Project.fromTexts({ 'a.js': TEXT })).file('a.js')!;
const at = (line: number) => file.statementsByLine(line)[0]!;

t.test('positions and structure', async (t) => {
  const { type, text, startColumn, endLine, endColumn, lineCount, signature } = at(7);
  t.same(
    [type, text, startColumn, endLine, endColumn, lineCount, signature],
    ['expression_statement', 'sum += item.price * rate;', 7, 7, 32, 1, 'a.js:7:7-7:32#expression_statement'],
  );
  t.same(lines(at(7).ancestors), [4, 3, 1]);
  t.equal(at(7).ancestorByType('for_in_statement', 'function_declaration'), at(3));
  t.same(lines([at(3).previousSibling, at(3).nextSibling, at(7).rightUncle, at(10).nextSibling]), [
    2,
    10,
    10,
    undefined,
  ]);
  t.same(lines([3, 5, 7].map((line) => at(line).preorderSuccessor)), [4, 7, 10]);
  t.same(lines(file.descendants.filter(({ isJump }) => isJump)), [5, 10, 12]);
  t.same([at(7).function?.name, texts(at(7).function?.parameters ?? [])], ['total', ['items', 'rate']]);
});

t.test('identifiers', async (t) => {
  t.same(texts(at(7).identifiers), ['sum', 'item', 'price', 'rate']);
  t.same(texts(at(7).leftValues), ['sum']);
  t.same(texts(at(7).rightValues), ['sum', 'item.price', 'rate']);
  t.same(texts(at(10).variables), ['sum']);
  t.same(
    [...at(7).definitions].map(([name, found]) => [name.text, lines(found)]),
    [
      ['sum', [2]],
      ['rate', [1]],
    ],
  );
  t.same(lines(at(7).leftValues[0]?.references), [2, 10]);
});

t.test('look-up', async (t) => {
  const branch = at(4);
  t.ok(branch instanceof BlockStatement);
  t.same(lines((branch as BlockStatement).statementsByField('alternative')), [7]);
  t.same(lines(file.statementsByType('return_statement', { recursive: true })), [10, 12]);
  t.same(file.statementsByType('return_statement'), []);
  t.same(lines(file.query('(call_expression) @call')), [10]);
  t.same(texts(file.functionByName('total')!.queryIdentifiers('(property_identifier) @name')), ['free', 'price']);
  t.equal(file.functionByLine(7)?.name, 'total');
  t.throws(() => file.query('(no_such_node) @x'), /The query is not valid for javascript/);
});

t.test('walks', async (t) => {
  t.same(lines(at(2).walkForward()), [2, 3, 4, 10, 5, 7]);
  t.same(lines(at(2).walkForward({ depth: 1 })), [2, 3]);
  t.same(lines(at(2).walkForward({ stop: (each) => each === at(4) })), [2, 3, 4, 10]);
  t.same(lines(at(2).walkForward({ filter: ({ isJump }) => isJump })), [10, 5]);
  t.same(lines(at(10).walkBackward({ along: 'data' })), [10, 2, 7, 3, 1]);
  t.same(lines(at(7).walkBackward({ along: 'control-dependence' })), [7, 4, 3]);
  t.same(lines(at(1).walkForward({ along: 'calls' })), [1, 12]);
  t.same(lines(at(12).walkBackward({ along: 'calls' })), [12, 10]);
  const asked: number[] = [];
  at(2)
    .walkForward({ filter: ({ startLine }) => asked.push(startLine) > 0 })
    .next();
  t.same(asked, [2], 'nothing is visited before it is asked for');
  t.throws(() => [...at(2).walkForward({ along: 'sideways' as 'data' })], /no relation "sideways"/);
});

// In each, `lib` declares the constant on line 2 and the function on line 3, `main` uses both on line 3, and `other`
// has a function of the same name that nothing calls.
const PROJECTS: Record<string, Record<string, string>> = {
  JavaScript: {
    'lib.js': '\nexports.RATE = 2;\nexports.send = function (x) {};',
    'main.js': `const lib = require('./lib');\nfunction run() {\nlib.send(lib.RATE); }`,
    'other.js': 'function send(x) {}',
  },
  TypeScript: {
    'lib.ts': '\nexport const RATE = 2;\nexport function send(x: number) {}',
    'main.ts': `import { RATE, send as post } from './lib';\nfunction run() {\npost(RATE); }`,
    'other.ts': 'export function send(x: number) {}',
  },
  Python: {
    'lib.py': '\nRATE = 2\ndef send(x): pass\n',
    'main.py': 'from lib import RATE, send\ndef run():\n send(RATE)\n',
    'other.py': 'def send(x): pass\n',
  },
  Go: {
    'go.mod': 'module acme.dev/shop\n',
    'lib/lib.go': 'package lib\nconst RATE = 2\nfunc Send(x int) {}',
    'main.go': 'package main; import "acme.dev/shop/lib"\nfunc run() {\nlib.Send(lib.RATE) }',
    'other.go': 'package main\nfunc Send(x int) {}',
  },
  Java: {
    'a/Lib.java': 'package a; public class Lib {\npublic static final int RATE = 2;\npublic void send(int x) {} }',
    'b/Main.java': 'package b; import a.Lib;\nclass Main { Lib lib; void run() {\nlib.send(Lib.RATE); } }',
    'b/Other.java': 'package b; class Other { void send(int x) {} }',
  },
  'C#': {
    'Lib.cs': 'public class Lib {\npublic const int RATE = 2;\npublic void Send(int x) {} }',
    'Main.cs': '\nclass Main { void run(Lib lib) {\nlib.Send(Lib.RATE); } }',
    'Other.cs': 'class Other { void Send(int x) {} }',
  },
  Ruby: {
    'lib.rb': 'class Lib\nRATE = 2\ndef post(x) end\nend\n',
    'main.rb': '\ndef run\nLib.new.post(Lib::RATE)\nend\n',
    'other.rb': 'class Other\ndef post(x) end\nend\n',
  },
  PHP: {
    'a/Lib.php': '<?php namespace A; class Lib {\nconst RATE = 2;\nfunction send($x) {} }',
    'main.php': '<?php use A\\Lib;\nfunction run(Lib $lib) {\n$lib->send(Lib::RATE); }',
    'other.php': '<?php class Other { function send($x) {} }',
  },
};

for (const [language, files] of Object.entries(PROJECTS)) {
  t.test(`${language} across files`, async (t) => {
    const project = await Project.fromTexts(files);
    const [lib, main, other] = ['lib', 'main', 'other'].map((name) =>
      project.files.find(({ path }) => path.toLowerCase().includes(`${name}.`))!,
    );
    const call = main!.statementsByLine(3)[0]!;
    t.same(places(call.callees), [`${lib!.path}:3`]);
    t.same(
      lib!.functions[0]?.callers.map(({ name }) => name),
      ['run'],
    );
    t.same(other!.functions[0]?.callers, []);
    t.same(places(call.identifiers.find(({ text }) => text === 'RATE')?.definitions), [`${lib!.path}:2`]);
    const constant = lib!.identifiers.find(({ text }) => text === 'RATE');
    t.same(places(constant?.references.filter(({ startLine }) => startLine > 1)), [`${main!.path}:3`]);
  });
}

t.test('a folder on disk', async (t) => {
  const folder = t.testdir({
    '.gitignore': 'built.js\n',
    'a.js': Buffer.from('\ufefflet a = 1;\r\nf(a);\r\n', 'utf16le'),
    'binary.js': Buffer.from([0, 1, 2, 0, 0, 0, 255, 0, 0, 7, 3]),
    'built.js': 'f();',
    'notes.txt': 'hello',
  });
  const project = await Project.open(folder);
  t.same(
    project.files.map(({ path }) => path),
    ['a.js'],
  );
  t.same(lines(project.file('a.js')?.statements), [1, 2]);
  t.same([...project.unreadable], [['binary.js', 'it is not text']]);
  await t.rejects(Project.open(`${folder}/missing`), /does not exist/);
});
