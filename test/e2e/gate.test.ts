// `diff`, `check` and `scan --format`, as a CI job runs them.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { temporaryFolder, writeFiles } from '../support/folders.js';
import { calling, checkout, commit, git, mirror } from '../support/git.js';
import { runPortolan } from '../support/portolan.js';

const home = temporaryFolder(t);
const portolan = (...args: string[]) => runPortolan(t, args, { XDG_CACHE_HOME: home });
const MANIFEST = { 'package.json': '{"name":"shop","scripts":{"start":"node pay.js"}}' };
const LOGGING = 'export function pay(order) {\n  console.log(order.cardNumber);\n}\n';
const TOO_LARGE = ['--max-file-size', '0.01'];
const padded = (code: string) => code + 'start();\n'.repeat(2000);

const shop = checkout(join(home, 'shop'), { ...MANIFEST, 'old.js': calling('old') });
git(shop, 'checkout', '-b', 'topic');
commit(shop, { 'old.js': null, 'new.js': calling('new'), 'pay.js': LOGGING });
git(shop, 'checkout', '-b', 'grown', 'main');
commit(shop, { 'old.js': padded(calling('old')) });
git(shop, 'checkout', 'main');
commit(shop, { 'later.js': calling('later') });
git(shop, 'checkout', 'topic');

t.test('diff reads revisions from a bare mirror', async (t) => {
  const bare = mirror(shop, join(home, 'shop.git'));
  t.match(await portolan('diff', 'main~1', 'topic', '-C', bare), {
    code: 0,
    stdout: `Added
  + Third party  new-labs.com, used by shop  new.js:1
  + Flow         payment_card: shop → log  pay.js:2
  + Connection   shop → new-labs.com  new.js:1

Removed
  - Third party  old-labs.com, used by shop  old.js:1
  - Connection   shop → old-labs.com  old.js:1

From main~1 to topic: 3 added, 2 removed.
`,
  });
});

t.test('diff from the merge base, and to the work tree', async (t) => {
  const removed = async (...flags: string[]) => {
    const { stdout } = await portolan('diff', 'main', '-C', shop, '-f', 'json', ...flags);
    return JSON.parse(stdout).removed.flatMap(({ name }: never) => name ?? []);
  };
  t.strictSame(await removed(), ['later-labs.com', 'old-labs.com']);
  t.strictSame(await removed('--merge-base'), ['old-labs.com']);
  writeFiles(shop, { 'draft.js': calling('draft') });
  t.match(await portolan('diff', 'HEAD', '-C', shop, '--exit-code'), { code: 0, stdout: 'no change found' });
  t.match(await portolan('diff', 'HEAD', '-C', shop, '--exit-code', '--work-tree', '-f', 'markdown'), {
    code: 1,
    stdout: '| Third party | `draft-labs.com`, used by shop | `draft.js:1` |',
  });
  writeFiles(shop, { 'draft.js': null });
});

t.test('diff does not take a failure for a removal', async (t) => {
  const { code, stdout } = await portolan(
    'diff',
    'main~1',
    'grown',
    '-C',
    shop,
    '-f',
    'json',
    '--exit-code',
    ...TOO_LARGE,
  );
  t.match(
    { code, ...JSON.parse(stdout) },
    { code: 1, unconfirmed: [{ name: 'old-labs.com' }], head: { skipped: [{ file: 'old.js' }] } },
  );
  t.strictSame(JSON.parse(stdout).removed, []);

  const group = join(home, 'group');
  for (const name of ['a', 'b']) checkout(join(group, name), { 'main.js': calling(name) });
  git(join(group, 'a'), 'tag', 'v2');
  const partial = await portolan('diff', 'main', 'v2', '-C', group);
  t.match(partial, { code: 2, stdout: /No longer seen[^]*b-labs\.com/, stderr: 'the comparison is incomplete' });
  t.notMatch(partial.stdout, 'Removed');
  t.match(await portolan('diff', 'nowhere', '-C', shop), { code: 2, stdout: /^$/, stderr: 'has no revision nowhere' });
  t.match(await portolan('diff', 'main...topic', '-C', shop), { code: 2, stderr: '--merge-base' });
});

const RULES =
  'vendors:\n  allow: [old-labs.com]\nforbiddenFlows:\n  - { data: payment_card, to: log, reason: Cards stay out of logs. }\n';
writeFiles(home, {
  'policy.yaml': RULES,
  'lenient.yaml': `${RULES}allowSkipped: ["**"]\n`,
  'wrong.yaml': '\nvendor: []\n',
});
const policy = join(home, 'policy.yaml');
const baseline = join(home, 'baseline.json');
const check = (...flags: string[]) => portolan('check', shop, '--policy', policy, ...flags);

t.test('check exits 1 with file and line, until a baseline accepts what is there', async (t) => {
  const { code, stdout } = await check();
  t.strictSame(
    [code, ...stdout.split('\n')],
    [
      1,
      `new.js:1: error: new-labs.com is not an allowed vendor. [${policy}:2]`,
      `pay.js:2: error: shop sends payment_card to log. Cards stay out of logs. [${policy}:4]`,
      'Failed: 2 violations.',
      '',
    ],
  );
  const { results } = JSON.parse((await check('-f', 'sarif')).stdout).runs[0];
  t.match(results, [{ ruleId: 'vendor-not-allowed' }, { ruleId: 'forbidden-flow', level: 'error', codeFlows: Array }]);
  t.match(await check('--revision', 'main~1'), { code: 0, stdout: /^Passed: 0 violations\.\n$/ });

  t.match(await check('--baseline', baseline), { code: 2, stderr: 'Write it with --update-baseline.' });
  t.match(await check('--baseline', baseline, '--update-baseline'), { code: 0 });
  t.match(await check('--baseline', baseline), { code: 0, stdout: '2 accepted by the baseline' });
  t.match(await check('--baseline', baseline, '--revision', 'main'), {
    code: 1,
    stdout: /^later\.js:1: error: .*\nnote: .* payment_card to log in pay\.js\.\nnote: .* new-labs\.com\.\nFailed/,
  });
});

t.test('check never passes over what it could not scan', async (t) => {
  const grown = ['--revision', 'grown', ...TOO_LARGE];
  t.match(await check(...grown), { code: 1, stdout: /^old\.js: error: Not scanned in full: too-large/ });
  const lenient = ['--policy', join(home, 'lenient.yaml')];
  t.match(await check(...grown, ...lenient), {
    code: 0,
    stdout: /^old\.js: warning: [^]*Passed: .*1 path not scanned/,
  });

  const before = readFileSync(baseline, 'utf8');
  t.match(await check(...grown, '--baseline', baseline, '--update-baseline'), { code: 2, stderr: 'not written' });
  t.equal(readFileSync(baseline, 'utf8'), before);

  const plain = writeFiles(join(home, 'plain'), { 'main.js': 'start();\n' });
  t.match(await check(plain, '--revision', 'main~1', ...lenient), { code: 2, stdout: /^plain: error: .*\nFailed/ });
  t.match(await portolan('check', writeFiles(join(home, 'empty'), {}), ...lenient), {
    code: 2,
    stderr: 'nothing was checked',
  });
  t.match(await check('--policy', join(home, 'wrong.yaml')), { code: 2, stderr: 'line 2: unknown setting "vendor"' });
});

t.test('a submodule is read at its pinned commit, and parts that are not here are not passed over', async (t) => {
  const library = checkout(join(home, 'library'), { 'mail.js': calling('old') });
  const outer = checkout(join(home, 'outer'), { ...MANIFEST, 'jobs/run.js': calling('old') });
  git(outer, 'submodule', 'add', library, 'mail');
  commit(outer);
  commit(join(outer, 'mail'), { 'mail.js': calling('old') + calling('post') });
  commit(outer);
  t.match(await portolan('diff', 'HEAD~1', '-C', outer, '--merge-base'), {
    code: 0,
    stdout: /^Added\n.* post-labs\.com, .* mail\/mail\.js:2\n.*\n\nFrom \w+ to HEAD: 2 added\.\n$/,
  });
  t.match(await portolan('diff', 'HEAD~2', '-C', outer), { code: 0, stdout: /\+ Service +mail/ });

  const clone = join(home, 'clone');
  git(home, 'clone', outer, clone);
  git(clone, 'sparse-checkout', 'set', 'elsewhere');
  t.match(await portolan('check', clone, '--policy', policy), {
    code: 1,
    stdout: /^jobs\/run\.js: error: .*sparse.*\nmail: error: .*submodule is not checked out.*\nFailed/,
  });
  const { stdout } = await portolan('diff', 'HEAD', '-C', clone, '--work-tree');
  t.strictSame([stdout.includes('? Third party  old-labs.com'), stdout.includes('Removed')], [true, false]);
});

t.test('scan writes each format', async (t) => {
  const marks = {
    html: /^<!doctype html>[^]*"file":"pay\.js"/,
    csv: /^flow,.*,payment_card,payment,,shop,pay\.js,2,/m,
    cyclonedx: /"specVersion": "1\.6"[^]*"classification": "payment_card"/,
    mermaid: /n1 ==>\|"Payment card"\| log/,
    dot: /n1 -> log \[label="Payment card"/,
    markdown: /\| Written to logs \| Payment card \|/,
    sarif: /"version": "2\.1\.0"[^]*"codeFlows"/,
  };
  for (const [format, mark] of Object.entries(marks)) {
    const file = join(home, `out.${format}`);
    const { code } = await portolan('scan', shop, '--format', format, '--output', file);
    t.strictSame([code, existsSync(file) && mark.test(readFileSync(file, 'utf8'))], [0, true], format);
  }
});
