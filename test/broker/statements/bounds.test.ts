import t from 'tap';
import { Project } from '../../../broker/syntax/index.js';

const open = async (text: string) => (await Project.fromTexts({ 'a.js': text })).file('a.js')!;
const count = (walk: Iterable<unknown>) => [...walk].length;

t.test('a function of 20,000 lines', async (t) => {
  const file = await open(`function f(v) {\n${'v = v + 1;\n'.repeat(20_000)}}`);
  const [start] = file.functions;
  t.equal(count(start!.walkForward()), 20_001);
  t.equal(count(start!.walkForward({ along: ['data', 'control-dependence'] })), 20_001);
  t.ok(start!.statements.at(-1)?.isTaintedByParameters);
  t.same(file.cutShort, []);
});

t.test('one with 20,000 branches is cut short', async (t) => {
  const file = await open(`function f(v) {\n${'if (v) v = 1;\n'.repeat(20_000)}}`);
  t.ok(count(file.functions[0]!.walkForward({ along: 'data' })) > 1);
  t.same(file.cutShort, [{ line: 1, what: 'data dependence of f' }]);
});

t.test('deep nesting is cut short', async (t) => {
  const file = await open(`${'if (a) {'.repeat(5000)}${'}'.repeat(5000)}\nf(${'['.repeat(5000)}${']'.repeat(5000)});`);
  t.equal([...file.statements[0]!.walkForward()].at(-1)?.file, file);
  t.same(
    file.cutShort,
    [1, 2].map((line) => ({ line, what: 'deeply nested code' })),
  );
});

t.test('mutual recursion', async (t) => {
  const file = await open('function a() { return b(); }\nfunction b() { return a(); }\na().x();');
  t.same(
    [...file.statements[2]!.walkForward({ along: 'calls' })].map(({ startLine }) => startLine),
    [3, 1, 2],
  );
});
