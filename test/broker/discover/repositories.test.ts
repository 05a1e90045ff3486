import { renameSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { findRepositories } from '../../../broker/discover/repositories.js';
import { temporaryFolder, writeFiles } from '../../support/folders.js';
import { checkout, commit, git, mirror } from '../../support/git.js';

const found = async (...roots: string[]) =>
  (await findRepositories(roots)).repositories.map(({ name, source }) => `${source.kind} ${name}`);
const keyAt = async (path: string) => (await findRepositories([path])).repositories[0]?.key;

t.test('a folder of repositories, with groups', async (t) => {
  const root = temporaryFolder(t);
  const shop = checkout(join(root, 'shop'), { 'a.js': '' });
  mirror(shop, join(root, 'red/api.git'));
  mirror(checkout(join(temporaryFolder(t), 'other'), {}), join(root, 'blue/deep/api.git'));
  writeFiles(root, { 'plain/main.go': '', 'README.md': '' });
  git(root, 'init', '--bare', 'empty.git');
  git(shop, 'worktree', 'add', '../shop-next');
  t.strictSame(await found(root, shop), [
    'mirror deep/api',
    'mirror empty',
    'folder plain',
    'mirror red/api',
    'checkout shop',
    'checkout shop-next',
  ]);
  t.equal(new Set((await findRepositories([root])).repositories.map(({ key }) => key)).size, 6);
});

t.test('a plain folder, a part of a checkout, a file and a missing path', async (t) => {
  const root = temporaryFolder(t);
  writeFiles(root, { 'plain/a/main.go': '', 'plain/b/main.go': '' });
  checkout(join(root, 'mono'), { 'cart/a.js': '' });
  t.strictSame(await found(join(root, 'plain'), join(root, 'mono/cart'), join(root, 'plain/a/main.go')), [
    'checkout cart',
    'folder plain',
    'file main.go',
  ]);
  const { problems } = await findRepositories([join(root, 'none')]);
  t.strictSame(
    problems.map(({ error }) => error.message),
    [`${root}/none does not exist.`],
  );
});

t.test('a submodule is a repository of its own, unless it is vendored', async (t) => {
  const root = temporaryFolder(t);
  const library = checkout(join(root, 'library'), { 'a.js': '' });
  const shop = checkout(join(root, 'shop'), {});
  git(shop, 'submodule', 'add', library, 'services/mail');
  git(shop, 'submodule', 'add', library, 'vendor/library');
  t.strictSame(await found(shop), ['checkout shop', 'checkout mail']);
});

t.test('without a remote, a repository is known by its first commit', async (t) => {
  const root = temporaryFolder(t);
  const shop = checkout(join(root, 'shop'), {});
  const key = await keyAt(shop);
  commit(shop, { 'a.js': '' });
  git(root, 'clone', '--depth=1', `file://${shop}`, 'shallow');
  t.equal(await keyAt(join(root, 'shallow')), key);
  t.equal(await keyAt(mirror(shop, join(root, 'copy.git'))), key);
  renameSync(shop, join(root, 'moved'));
  t.equal(await keyAt(join(root, 'moved')), key);
  t.not(await keyAt(checkout(join(root, 'other/shop'), {})), key);
});

t.test('every spelling of a remote gives one key, and a fork another', async (t) => {
  const shop = checkout(temporaryFolder(t), {});
  const keys = [];
  for (const url of [
    'https://robot:secret@git.example.com/Team/shop.git',
    'git@git.example.com:team/shop',
    'ssh://git@git.example.com:2222/team/shop.git/',
    'https://git.example.com/fork/shop',
  ]) {
    git(shop, 'config', 'remote.origin.url', url);
    keys.push(await keyAt(shop));
  }
  t.strictSame(keys, [...Array(3).fill('remote:git.example.com/team/shop'), 'remote:git.example.com/fork/shop']);
});
