import fs, { mkdirSync, renameSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { pino } from 'pino';
import t, { type Test } from 'tap';
import { follow } from '../../../broker/watch/follow.js';
import type { FollowOptions } from '../../../broker/watch/options.js';
import { temporaryFolder, writeFiles } from '../../support/folders.js';
import { calling, checkout, commit, git, mirror } from '../../support/git.js';
import { followOptions, RecordingSink } from '../../support/sink.js';
import { eventually } from '../../support/waiting.js';

const NEVER = 86_400;

/** With the timers off, only events can bring a change. */
function watching(t: Test, root: string, more: Partial<FollowOptions> = {}) {
  const sink = new RecordingSink();
  const stop = new AbortController();
  const logs: Record<string, string>[] = [];
  const log = pino({}, { write: (line) => logs.push(JSON.parse(line)) });
  const timing = { debounce: 30, poll: NEVER, reconcile: NEVER };
  const ended = follow(followOptions(t, [root], { ...timing, log, signal: stop.signal, ...more }), sink);
  t.teardown(async () => {
    stop.abort();
    await ended;
  });
  const shows = async (what: string, ...lines: string[]) =>
    t.strictSame(await eventually(() => sink.summary(), lines), lines, what);
  return { sink, logs, shows };
}

function mirrored(t: Test) {
  const root = writeFiles(join(temporaryFolder(t), 'mirrors'), {});
  const origin = checkout(temporaryFolder(t), { 'a.js': calling('one') });
  const bare = mirror(origin, join(root, 'team/shop.git'));
  const push = (name: string) => {
    commit(origin, { 'a.js': calling(name) });
    git(origin, 'push', '--mirror', bare);
  };
  return { root, origin, bare, push };
}

t.test('a mirror, through its refs', async (t) => {
  const { root, origin, bare, push } = mirrored(t);
  const { shows } = watching(t, root);
  await shows('first scan', 'shop: one');
  push('two');
  await shows('push', 'shop: two');
  git(origin, 'reset', '--hard', 'HEAD~');
  push('forced');
  await shows('force push', 'shop: forced');
  push('packed');
  git(bare, 'gc', '--prune=now');
  await shows('packed refs and objects', 'shop: packed');
  git(origin, 'checkout', '-b', 'release/2');
  push('release');
  git(bare, 'symbolic-ref', 'HEAD', 'refs/heads/release/2');
  await shows('another default branch', 'shop: release');
  git(bare, 'pack-refs', '--all');
  commit(origin, { 'a.js': calling('fetched') });
  git(bare, 'fetch');
  await shows('fetch into a pruned ref folder', 'shop: fetched');
});

t.test('repositories that come, move and go', async (t) => {
  const { root, bare } = mirrored(t);
  const { shows, sink } = watching(t, root);
  await shows('first scan', 'shop: one');
  const other = checkout(temporaryFolder(t), { 'a.js': calling('other') });
  mirror(other, join(root, 'new/deep/other.git'));
  await shows('a new group', 'other: other', 'shop: one');
  renameSync(bare, join(root, 'store.git'));
  await shows('moved', 'other: other', 'store: one');
  writeFiles(root, { new: null });
  await shows('deleted', 'store: one');
  renameSync(mirror(other, join(temporaryFolder(t), 'next.git')), join(root, 'team/later.git'));
  await shows('into an emptied group', 'later: other', 'store: one');
  t.notOk(sink.calls.includes('remove shop'));
});

t.test('a checkout, through its work tree', async (t) => {
  const root = checkout(join(temporaryFolder(t), 'shop'), { 'src/a.js': calling('one') });
  const { shows, sink } = watching(t, root);
  await shows('first scan', 'shop: one');
  writeFiles(root, { 'src/.a.js.tmp': calling('saved') });
  renameSync(join(root, 'src/.a.js.tmp'), join(root, 'src/a.js'));
  await shows('atomic save', 'shop: saved');
  writeFiles(root, { 'new/deep/b.js': calling('new') });
  await shows('a new folder', 'shop: new saved');
  writeFiles(root, { 'new/deep/b.js': calling('newer') });
  await shows('an edit in it', 'shop: newer saved');
  git(root, 'checkout', '-b', 'next');
  const id = commit(root);
  t.equal(await eventually(() => [...sink.held.values()][0]?.last?.repository.commit, id), id, 'a commit');
  git(root, 'checkout', 'main');
  await shows('branch switch', 'shop: one');
  renameSync(join(root, 'src'), join(root, 'test'));
  await shows('rename', 'shop:');
});

t.test('a burst becomes one update', async (t) => {
  const { root, push } = mirrored(t);
  const { shows, sink } = watching(t, root, { debounce: 300 });
  await shows('first scan', 'shop: one');
  for (const name of ['two', 'three', 'four']) push(name);
  await shows('the last push', 'shop: four');
  t.strictSame(sink.calls, ['publish shop', 'publish shop']);
});

t.test('where the system has no events to give, it polls', async (t) => {
  const refusal = (code: string) => () => {
    throw Object.assign(new Error(code), { code });
  };
  const troubles: [string, object][] = [
    ['ENOSPC', { watch: refusal('ENOSPC') }],
    ['EMFILE', { watch: refusal('EMFILE') }],
  ];
  if (process.platform === 'linux') troubles.push(['a mount of type NFS', { statfsSync: () => ({ type: 0x6969 }) }]);
  for (const [cause, replacement] of troubles) {
    await t.test(cause, async (t) => {
      const { watch, statfsSync } = fs;
      const install = (functions: object) => {
        Object.assign(fs, functions);
        syncBuiltinESMExports();
      };
      install(replacement);
      t.teardown(() => install({ watch, statfsSync }));
      const { root, push } = mirrored(t);
      const { shows, logs } = watching(t, root, { poll: 0.1 });
      await shows('first scan', 'shop: one');
      push('two');
      checkout(join(root, 'new'), { 'a.js': calling('new') });
      await shows('changes', 'new: new', 'shop: two');
      t.strictSame(
        logs.filter(({ msg }) => msg?.includes('polling')).map((line) => line.cause),
        [cause],
      );
    });
  }
});

t.test('the timer alone finds every change', async (t) => {
  const { root, push } = mirrored(t);
  const { shows } = watching(t, root, { events: false, reconcile: 0.1 });
  await shows('first scan', 'shop: one');
  push('two');
  await shows('push', 'shop: two');
  renameSync(root, `${root}-away`);
  mkdirSync(root);
  await shows('a lost mount', 'shop: two (stale)');
  renameSync(`${root}-away`, root);
  await shows('and its return', 'shop: two');
});

t.test('a result that could not be stored is tried again', async (t) => {
  const { root, push } = mirrored(t);
  const { shows, sink } = watching(t, root, { poll: 0.1 });
  await shows('first scan', 'shop: one');
  sink.full = true;
  push('two');
  await shows('full disk', 'shop: one (stale)');
  sink.full = false;
  await shows('room again', 'shop: two');
});

t.test('health, readiness and metrics', async (t) => {
  const link = { connected: false, pending: 3 };
  const { logs } = watching(t, mirrored(t).root, { link, listen: { host: '127.0.0.1', port: 0 } });
  await eventually(() => logs.some(({ msg }) => msg === 'watching'), true);
  const url = logs.find((line) => line.url)?.url;
  const statuses = () =>
    Promise.all(['healthz', 'readyz', 'x'].map(async (path) => (await fetch(`${url}/${path}`)).status));
  t.strictSame(await statuses(), [200, 503, 404]);
  link.connected = true;
  t.strictSame(await statuses(), [200, 200, 404]);
  const metrics = (await (await fetch(`${url}/metrics`)).text()).split('\n');
  t.strictSame(
    metrics
      .filter((line) => /^portolan/.test(line) && !/seconds|queued/.test(line))
      .map((line) => line.slice('portolan_broker_'.length)),
    [
      'repositories 1',
      'repositories_stale 0',
      'repositories_polled 0',
      'repositories_unacknowledged 3',
      'files_skipped 0',
      'connected 1',
      'scans_total 1',
      'scan_failures_total 0',
      'files_parsed_total 1',
    ],
  );
  const taken = { host: '127.0.0.1', port: Number(new URL(url!).port) };
  await t.rejects(follow(followOptions(t, [temporaryFolder(t)], { listen: taken }), new RecordingSink()), {
    message: /Cannot serve health and metrics/,
  });
});
