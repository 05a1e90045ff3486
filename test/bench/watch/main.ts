// Runs a watching broker against an aggregator on loopback, and checks the targets in docs/watching.md.
import { cpSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { roleOfPath } from '../../../broker/discover/path-roles.js';
import { DEFAULT_DEBOUNCE_MS } from '../../../broker/watch/options.js';
import { startAggregator } from '../../support/aggregator.js';
import { KEY, KEY_TEXT } from '../../support/findings.js';
import { temporaryFolder, type Files } from '../../support/folders.js';
import { calling, checkout, commit, git, mirror } from '../../support/git.js';
import type { Owner } from '../../support/owner.js';
import { runPortolan, startPortolan } from '../../support/portolan.js';
import { median, owning, printMachine, report } from '../run.js';
import { usageOf } from './usage.js';

const count = (fallback: string) => ({ type: 'string', default: fallback }) as const;
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { pushes: count('15'), mirrors: count('1000'), 'idle-seconds': count('120'), updates: count('2000') },
});
if (process.platform !== 'linux') throw new Error('This benchmark reads /proc, so it needs Linux.');
if (!Object.values(flags).every((text) => /^\d+$/.test(text))) throw new Error('The flags take whole numbers.');

async function waitFor(done: () => unknown, pauseMs: number): Promise<void> {
  for (const end = Date.now() + 900_000; !(await done()); await sleep(pauseMs)) {
    if (Date.now() > end) throw new Error(`Gave up waiting for ${done}`);
  }
}

async function startWatching(owner: Owner, root: string, ...more: string[]) {
  const aggregator = await startAggregator(owner, { args: ['--api-rate', '100000', '--uplink-rate', '100000'] });
  const env = { PORTOLAN_KEY: KEY_TEXT, PORTOLAN_TOKEN: await aggregator.token('broker') };
  const words = ['broker', root, '--aggregator', aggregator.url, '--state', temporaryFolder(owner), '--listen', '0'];
  const { child, output } = startPortolan(owner, [...words, ...more], env);
  await waitFor(() => output.stderr.includes('"watching"'), 100);
  const shows = async (id: string) => {
    const { items } = await aggregator.get<{ items: { commit?: string }[] }>('/repositories');
    return items[0]?.commit === KEY.pseudonym('commit', id);
  };
  return { aggregator, shows, usage: () => usageOf(child.pid!) };
}

async function pushLatency(owner: Owner, folder: string): Promise<void> {
  const origin = temporaryFolder(owner);
  cpSync(folder, origin, { recursive: true, verbatimSymlinks: true, filter: (path) => basename(path) !== '.git' });
  checkout(origin, {});
  const bare = mirror(origin, join(temporaryFolder(owner), 'large.git'));
  git(bare, 'gc');
  const files = git(origin, 'ls-files', '-z').split('\0').filter(Boolean);
  const code = files.filter((path) => /\.(?:java|go|[jt]s)$/.test(path) && roleOfPath(path) === 'runtime');
  if (code.length === 0) throw new Error(`${folder} has no Java, Go, JavaScript or TypeScript to change.`);
  console.log(`A push to a mirror of ${basename(folder)}, ${files.length} files`);

  const cold = [];
  for (let run = 0; run < 3; run++) {
    const start = performance.now();
    const { code, stderr } = await runPortolan(owner, ['scan', bare, '--state', temporaryFolder(owner)]);
    if (code !== 0) throw new Error(stderr);
    cold.push(performance.now() - start);
  }
  const { shows, usage } = await startWatching(owner, bare);
  const target = median(cold) / 10 + DEFAULT_DEBOUNCE_MS;
  report('cold scan, median of 3', `${median(cold).toFixed(0)} ms`);
  report('a tenth of that, plus the debounce', `${target.toFixed(0)} ms`);
  const changes: Record<string, (push: number) => Files> = {
    'a new file that calls a vendor': (push) => ({ [join(dirname(code[0]!), `new${push}.js`)]: calling(`new${push}`) }),
    'a line added at the top of a file': (push) => {
      const path = code[Math.floor(((push + 0.5) * code.length) / Number(flags.pushes))]!;
      return { [path]: `\n${readFileSync(join(origin, path), 'utf8')}` };
    },
  };
  for (const [name, change] of Object.entries(changes)) {
    const latencies = [];
    for (let push = 0; push < Number(flags.pushes); push++) {
      const id = commit(origin, change(push));
      await sleep(1000);
      git(origin, 'push', bare, 'main');
      const start = performance.now();
      await waitFor(() => shows(id), 15);
      latencies.push(performance.now() - start);
    }
    const figure = `median ${median(latencies).toFixed(0)} ms, slowest ${Math.max(...latencies).toFixed(0)} ms`;
    report(name, figure, median(latencies) <= target);
  }
  report('memory of the broker and its workers', `${usage().megabytes.toFixed(0)} MB`, usage().megabytes < 500);
}

async function idleCost(owner: Owner, mirrors: number, seconds: number): Promise<void> {
  console.log(`${mirrors} idle mirrors, for ${seconds} s`);
  const model = mirror(checkout(temporaryFolder(owner), { 'a.js': calling('one') }), temporaryFolder(owner));
  const root = temporaryFolder(owner);
  for (let index = 0; index < mirrors; index++) {
    const folder = join(root, `team${index % 20}`, `service${index}.git`);
    cpSync(model, folder, { recursive: true, filter: (path) => basename(path) !== 'hooks' });
    git(folder, 'config', 'remote.origin.url', `https://git.example.com/service${index}`);
  }
  const start = performance.now();
  const { aggregator, usage } = await startWatching(owner, root);
  await waitFor(async () => (await aggregator.inventory()).repositories.length === mirrors, 1000);
  report('until all are in the API', `${((performance.now() - start) / 1000).toFixed(0)} s`);
  await sleep(5000);
  const before = usage();
  await sleep(seconds * 1000);
  const share = (100 * (usage().seconds - before.seconds)) / seconds;
  report('share of one core', `${share.toFixed(2)}%`, share < 2);
  report('memory of the broker and its workers', `${usage().megabytes.toFixed(0)} MB`, usage().megabytes < 500);
}

async function memoryOver(owner: Owner, updates: number): Promise<void> {
  console.log(`${updates} updates, each with a new vendor`);
  const files = Array.from({ length: 50 }, (_, index) => [`f${index}.js`, calling(`first${index}`)]);
  const origin = checkout(temporaryFolder(owner), Object.fromEntries(files));
  const bare = mirror(origin, join(temporaryFolder(owner), 'busy.git'));
  const { shows, usage } = await startWatching(owner, bare, '--debounce', '0');
  const samples: number[] = [];
  for (let update = 0; update < updates; update++) {
    const id = commit(origin, { [`f${update % files.length}.js`]: calling(`next${update}`) });
    git(origin, 'push', bare, 'main');
    await waitFor(() => shows(id), 10);
    samples.push(usage().megabytes);
  }
  const quarters = [0, 1, 2, 3].map((part) => median(samples.slice((part * updates) / 4, ((part + 1) * updates) / 4)));
  report('memory, median of each quarter', `${quarters.map((each) => each.toFixed(0)).join(', ')} MB`);
  const growth = 100 * (quarters[3]! / quarters[1]! - 1);
  report('growth from the second quarter to the last', `${growth.toFixed(1)}%`, growth < 10);
}

printMachine();
if (positionals.length === 0) console.log('Name the folder of a large repository to measure pushes too.');
for (const folder of positionals) await owning((owner) => pushLatency(owner, resolve(folder)));
const [mirrors, updates] = [Number(flags.mirrors), Number(flags.updates)];
if (mirrors > 0) await owning((owner) => idleCost(owner, mirrors, Number(flags['idle-seconds'])));
if (updates >= 4) await owning((owner) => memoryOver(owner, updates));
