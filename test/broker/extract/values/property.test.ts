import fc from 'fast-check';
import { runInNewContext } from 'node:vm';
import t from 'tap';
import { readConstants, readScript } from '../../../../broker/extract/code/reader.js';
import { spellings } from '../../../../broker/extract/value.js';
import { languageOf } from '../../../../broker/languages/registry.js';
import { ROUTE_CASES } from '../../classify/calls/route-cases.js';
import { used } from '../../languages/values/used.js';

const literal = fc.string({ unit: fc.constantFrom(...'aB/. "\\\n'), maxLength: 5 }).map((text) => JSON.stringify(text));
const name = fc.constantFrom('a', 'b', 'o.c');
const { expression } = fc.letrec((tie) => {
  const two = fc.tuple(tie('expression'), tie('expression'));
  return {
    expression: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(literal, name),
      two.map(([x, y]) => `(${x} + ${y})`),
      two.map(([x, y]) => `\`\${${x}}/\${${y}}\``),
      two.map(([x, y]) => `[${x}, ${y}].join('.')`),
      two.map(([x, y]) => `({ x: ${x}, ...{ x: ${y} } }).x`),
      two.map(([x, y]) => `((a, b = '-') => b + a)(${x}, ${y})`),
      tie('expression').map((x) => `(${x}).toLowerCase().trim().replaceAll('a', 'z')`),
    ),
  };
});
const statement = fc
  .tuple(name, fc.constantFrom('=', '+='), expression)
  .map(([target, operator, value]) => `${target} ${operator} ${value};`);
const START = `let a = 'x', b = 'y'; const o = { c: 'z' };`;

t.test('the value of a program with no unknowns is what running it gives', async (t) => {
  const agrees = fc.property(fc.array(statement, { maxLength: 4 }), expression, (statements, result) => {
    const text = `${START}\n${statements.join('\n')}\nuse(${result})`;
    const [value] = used('a.js', text);
    return JSON.stringify(spellings(value, '*')) === JSON.stringify([runInNewContext(text, { use: (given) => given })]);
  });
  t.doesNotThrow(() => fc.assert(agrees, { seed: 1, numRuns: 300 }));
});

t.test('code with a piece cut out is read without an exception', async (t) => {
  const files = ROUTE_CASES.flatMap(([, system]) => Object.entries(system)).filter(([path]) => languageOf(path));
  const reads = fc.property(fc.constantFrom(...files), fc.nat(), fc.nat(40), ([path, whole], at, length) => {
    const from = at % (whole.length + 1);
    const text = `${whole.slice(0, from)}${whole.slice(from + length)}\n`;
    readScript({ path, text, language: languageOf(path) });
    readConstants({ path, text });
  });
  t.doesNotThrow(() => fc.assert(reads, { seed: 1, numRuns: 300 }));
});
