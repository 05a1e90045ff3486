import { join } from 'node:path';
import t from 'tap';
import { runPortolan } from '../../support/portolan.js';

const root = t.testdir({
  'pay.js': `const { send } = require('./mail');
function pay(user, total) {
  const fee = 2;
  const unused = 3;
  if (total > 0) {
    send(user,
      total + fee);
  }
}
`,
  'mail.js': 'exports.send = function (to) {};\n',
  'notes.txt': 'hello\n',
});
const trace = (place: string, ...flags: string[]) =>
  runPortolan(t, ['trace', join(root, place), '--root', root, ...flags]);

t.test('a backward slice', async (t) => {
  t.same(await trace('pay.js:7', '--backward'), {
    code: 0,
    stderr: '',
    stdout: `pay.js
   1  const { send } = require('./mail');
   2  function pay(user, total) {
   3    const fee = 2;
   5    if (total > 0) {
   6      send(user,
>  7        total + fee);
`,
  });
});

t.test('a forward slice into another file, as JSON', async (t) => {
  const { stdout } = await trace('pay.js:3', '--along', 'data,calls', '--format', 'json');
  const { statements, ...rest } = JSON.parse(stdout);
  t.same(rest, { schemaVersion: 1, direction: 'forward', along: ['data', 'calls'] });
  t.same(
    statements.map((each: Record<string, unknown>) => [each.file, each.startLine, each.function]),
    [
      ['mail.js', 1, 'send'],
      ['pay.js', 3, 'pay'],
      ['pay.js', 6, 'pay'],
    ],
  );
});

t.test('bad input is named', async (t) => {
  const cases: [string[], RegExp][] = [
    [['pay.js'], /names no line/],
    [['gone.js:1'], /gone.js does not exist/],
    [['notes.txt:1'], /not in a language that has a statement graph/],
    [['pay.js:99'], /no statement on line 99/],
    [['pay.js:3', '--along', 'up'], /Choose from control, data/],
  ];
  for (const [[place = '', ...flags], message] of cases)
    t.match(await trace(place, ...flags), { code: 2, stdout: /^$/, stderr: message });
});
