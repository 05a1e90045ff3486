import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { temporaryFolder, writeFiles } from '../../support/folders.js';
import { calling, checkout, git, vendorsOf } from '../../support/git.js';
import { runPortolan } from '../../support/portolan.js';

const home = temporaryFolder(t);

async function scan(...words: string[]) {
  const { code, stdout, stderr } = await runPortolan(t, ['scan', ...words], { XDG_CACHE_HOME: home });
  return { code, stdout, warnings: stderr.split('\n').filter((line) => line !== '' && !line.startsWith('Scanning')) };
}

const shop = checkout(join(temporaryFolder(t), 'shop'), {
  'pay.js': "fetch('https://robot:hunter2@api.one-labs.com/v1?key=hunter2#hunter2');\n",
  'big.js': calling('big').repeat(100),
});

t.test('JSON goes to standard output or a file, and the cache only where it is wanted', async (t) => {
  const { code, stdout, warnings } = await scan(shop, '--format', 'json', '--no-cache');
  const inventory = JSON.parse(stdout);
  t.strictSame([code, warnings, readdirSync(home)], [0, [], []]);
  t.strictSame(
    Object.keys(inventory).join(' '),
    'schemaVersion repositories components connections data flows candidates skipped stats',
  );
  t.strictSame(inventory.repositories, [{ name: 'shop', commit: git(shop, 'rev-parse', 'HEAD') }]);
  t.notMatch(stdout, /hunter2/);

  const file = join(temporaryFolder(t), 'out.json');
  t.strictSame(await scan(shop, '--format', 'json', '--output', file), { code: 0, stdout: '', warnings: [] });
  t.equal(readFileSync(file, 'utf8'), stdout);
  t.strictSame(readdirSync(home), ['portolan']);
});

t.test('the table is the default, and a skip fails the command only when asked', async (t) => {
  const { code, stdout } = await scan(shop, '--max-file-size', '0.001');
  t.equal(code, 0);
  t.match(stdout, /one-labs\.com .* pay\.js:1\n[^]*big\.js +too-large/);
  t.notMatch(stdout, /hunter2/);
  t.equal((await scan(shop, '--max-file-size', '0.001', '--fail-on-skip')).code, 1);
});

t.test('what cannot run exits 2 and names the cause', async (t) => {
  const cases: [string[], RegExp][] = [
    [[join(home, 'none')], /none does not exist/],
    [[shop, '--workers', '0'], /whole number from 1 to 256/],
    [[shop, '--format', 'pdf'], /Allowed choices are table, json/],
    [[shop, '--include', 'tests'], /Choose from test, docs/],
    [[shop, '--output', join(home, 'none/out.json')], /its folder does not exist/],
    [[shop, '--revision', 'v9'], /has no revision v9/],
  ];
  for (const [words, cause] of cases) {
    const { code, stdout, warnings } = await scan(...words);
    t.strictSame([code, stdout], [2, '']);
    t.match(warnings[0], cause);
  }
  t.match((await scan(temporaryFolder(t))).warnings, [/No file was scanned/]);
});

t.test('a submodule that is not scanned gets a warning, unless it is vendored', async (t) => {
  const root = temporaryFolder(t);
  const library = checkout(join(root, 'library'), { 'a.js': calling('mail') });
  const outer = checkout(join(root, 'outer'), { 'services/pay.js': calling('pay') });
  for (const folder of ['services/mail', 'vendor/library']) git(outer, 'submodule', 'add', library, folder);
  git(outer, 'commit', '-m', 'Add submodules');
  git(root, 'clone', outer, 'shop');
  git(root, 'clone', '--mirror', outer, 'shop.git');
  const warningsOf = async (...words: string[]) =>
    (await scan(...words)).warnings.flatMap((line) => /The submodule (.*)/.exec(line)?.[1] ?? []);

  const uninitialized = ['services/mail was not scanned. Run git submodule update --init.'];
  t.strictSame(await warningsOf(join(root, 'shop')), uninitialized);
  t.strictSame(await warningsOf(join(root, 'shop')), uninitialized, 'also from the cache');
  t.strictSame(await warningsOf(join(root, 'shop'), '--revision', 'HEAD'), uninitialized);
  t.strictSame(await warningsOf(join(root, 'shop.git')), [
    'services/mail was not scanned. A mirror does not hold it: scan a mirror of its own.',
  ]);
  t.strictSame(await warningsOf(join(root, 'shop/services')), [
    'mail was not scanned. Run git submodule update --init.',
  ]);
  t.strictSame(await warningsOf(outer), []);
});

t.test('processes can share one state folder', async (t) => {
  const names = Array.from({ length: 300 }, (_, index) => `v${index}`);
  const root = writeFiles(temporaryFolder(t), Object.fromEntries(names.map((name) => [`${name}.js`, calling(name)])));
  const words = [root, '--state', temporaryFolder(t), '--format', 'json', '--workers', '1'];
  const runs = [...(await Promise.all([scan(...words), scan(...words), scan(...words)])), await scan(...words)];
  for (const { stdout, warnings } of runs) {
    t.strictSame([warnings, vendorsOf(JSON.parse(stdout))], [[], names.map((name) => `${name} ${name}.js:1`).sort()]);
  }
  t.equal(JSON.parse(runs[3]!.stdout).stats.cached, 300);
});
