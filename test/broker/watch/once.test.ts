import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { doubtAbout, deviceOf } from '../../../broker/watch/absence.js';
import { follow } from '../../../broker/watch/follow.js';
import type { FollowOptions } from '../../../broker/watch/options.js';
import { belongsTo } from '../../../broker/watch/shard.js';
import { temporaryFolder, writeFiles } from '../../support/folders.js';
import { calling, checkout, commit, git, mirror } from '../../support/git.js';
import type { Owner } from '../../support/owner.js';
import { followOptions, RecordingSink } from '../../support/sink.js';

/** A folder of mirrors, each calling a vendor of its own name. Every `run` is a broker started anew. */
function mirrors(t: Owner, ...paths: string[]) {
  const root = writeFiles(join(temporaryFolder(t), 'mirrors'), {});
  for (const path of paths) {
    mirror(checkout(temporaryFolder(t), { 'a.js': calling(path.replace(/.*\//, '')) }), join(root, `${path}.git`));
  }
  const sink = new RecordingSink();
  const options = followOptions(t, [root], { once: true });
  const run = async (more: Partial<FollowOptions> = {}) => {
    const { failed } = await follow({ ...options, ...more }, sink);
    return [...sink.summary(), failed];
  };
  return { root, sink, run, state: options.state };
}

t.test('a deleted repository is removed, and a moved one keeps its key', async (t) => {
  const { root, sink, run } = mirrors(t, 'one', 'team/two', 'three');
  t.strictSame(await run(), ['one: one', 'three: three', 'two: two', 0]);
  writeFiles(root, { 'team/two.git': null });
  renameSync(join(root, 'one.git'), join(root, 'uno.git'));
  t.strictSame(await run(), ['three: three', 'uno: one', 0]);
  t.strictSame(
    sink.calls.filter((call) => !call.startsWith('publish')),
    ['remove two'],
  );
});

t.test('a lost mount never reads as a removal', async (t) => {
  const { root, run } = mirrors(t, 'one', 'team/two', 'team/three');
  const whole = await run();
  const stale = ['one: one (stale)', 'three: three (stale)', 'two: two (stale)'];
  renameSync(root, `${root}-away`);
  t.strictSame((await run()).slice(0, -1), stale, 'the path is gone');
  mkdirSync(root);
  t.strictSame(await run(), [...stale, 3], 'the path is empty');
  writeFiles(root, { 'NOT_MOUNTED.txt': '' });
  t.strictSame(await run(), [...stale, 3], 'the path holds only a marker');
  rmSync(root, { recursive: true });
  renameSync(`${root}-away`, root);
  t.strictSame(await run(), whole, 'it is back');
  writeFiles(root, { 'team/two.git': null, 'team/three.git': null });
  t.strictSame(await run(), ['one: one', ...stale.slice(1), 2], 'a group is empty');
  t.strictSame(await run({ removeMissing: true }), ['one: one', 0]);
});

t.test('a folder on another file system than before is a lost mount', async (t) => {
  const root = writeFiles(temporaryFolder(t), { other: '' });
  const location = join(root, 'mount/one.git');
  t.equal(doubtAbout({ location, device: deviceOf(root) }, []), undefined);
  t.equal(doubtAbout({ location, device: `${deviceOf(root)}0` }, []), `the file system that held it has left ${root}`);
});

t.test('a checkout or folder that is the path itself, or behind a link, stays when emptied', async (t) => {
  for (const make of [writeFiles, checkout]) {
    const { root, run } = mirrors(t);
    const shop = make(join(temporaryFolder(t), 'shop'), { 'a.js': calling('one') });
    const paths = [join(root, 'link')];
    symlinkSync(shop, paths[0]!);
    t.strictSame(await run({ paths }), ['shop: one', 0]);
    rmSync(shop, { recursive: true });
    t.equal((await run({ paths }))[0], 'shop: one (stale)');
    mkdirSync(shop);
    t.strictSame(await run({ paths }), ['shop: one (stale)', 1]);
  }
});

t.test('a broken repository keeps its findings, and stops no other', async (t) => {
  const { root, run } = mirrors(t, 'one', 'two', 'three');
  await run();
  writeFiles(root, { 'one.git/objects': null, 'two.git/packed-refs': null });
  t.strictSame(await run(), ['one: one (stale)', 'three: three', 'two: two (stale)', 2]);
});

t.test('an empty repository is listed, and replaced by what is pushed to it', async (t) => {
  const { root, run } = mirrors(t);
  t.strictSame(await run(), [0]);
  git(root, 'init', '--bare', '--initial-branch=master', 'new.git');
  t.strictSame(await run(), ['new:', 0]);
  git(checkout(temporaryFolder(t), { 'a.js': calling('one') }), 'push', join(root, 'new.git'), 'main');
  t.strictSame(await run(), ['new: one', 0]);
});

t.test('other paths leave earlier repositories alone, and a path that never existed is refused', async (t) => {
  const { root, run } = mirrors(t, 'one', 'two');
  await run({ paths: [join(root, 'one.git')] });
  t.strictSame(await run({ paths: [join(root, 'two.git')] }), ['one: one', 'two: two', 0]);
  await t.rejects(run({ paths: [join(root, 'typo')] }), { message: /typo does not exist/ });
});

t.test('a skipped file keeps its findings, and those that depend on it', async (t) => {
  const { root, run, state } = mirrors(t);
  const shop = checkout(join(root, 'shop'), {
    'host.js': "export const HOST = 'far-labs.com';\n",
    'pay.js': "import { HOST } from './host.js';\nfetch(`https://api.${HOST}/v1`);\n",
    'own.js': calling('own'),
  });
  await run();
  commit(shop, { 'host.js': Buffer.alloc(50), 'own.js': Buffer.alloc(50) });
  const skipped = '(host.js skipped) (own.js skipped)';
  t.strictSame(await run(), [`shop: far own ${skipped}`, 0]);
  commit(shop, { 'new.js': calling('new') });
  t.strictSame(await run(), [`shop: far new own ${skipped}`, 0]);
  commit(shop, { 'host.js': null, 'pay.js': null });
  writeFiles(state, { 'cache-1.db': null });
  t.strictSame(await run(), ['shop: new own (own.js skipped)', 0], 'also without the cache');
  commit(shop, { 'own.js': '' });
  t.strictSame(await run(), ['shop: new', 0]);
});

t.test('shards split the repositories between them', async (t) => {
  const names = ['one', 'two', 'three', 'four', 'five'];
  const { root } = mirrors(t, ...names);
  for (const name of names)
    git(join(root, `${name}.git`), 'config', 'remote.origin.url', `https://example.com/team/${name}`);
  const shares = [];
  for (const index of [0, 1, 2]) {
    const sink = new RecordingSink();
    await follow(followOptions(t, [root], { once: true, shard: { index, count: 2 } }), sink);
    shares.push(sink.summary());
  }
  t.strictSame(shares.slice(0, 2).flat().sort(), names.map((name) => `${name}: ${name}`).sort());
  t.ok(shares.every((share) => share.length > 0));
  t.strictSame(shares[2], shares[0], 'they count from 0 or from 1');

  const keys = Array.from({ length: 1000 }, (_, index) => `${index}`);
  const shardOf = (key: string, count: number) => [0, 1, 2, 3].find((index) => belongsTo({ index, count }, key));
  const moved = keys.filter((key) => shardOf(key, 3) !== shardOf(key, 4));
  t.ok(
    moved.length > 200 && moved.length < 300 && moved.every((key) => shardOf(key, 4) === 3),
    'a new shard only takes',
  );
});
