// npm run bench -- FOLDER... [--runs N] [--url-detector FOLDER] [--growth]
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { median, owning, printMachine, report } from '../run.js';
import { peakMegabytes, seconds, type Program } from './measure.js';
import { astGrep, portolan, urlDetector, urls } from './programs.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '5' }, 'url-detector': { type: 'string' }, growth: { type: 'boolean' } },
});
const from = (path: string) => resolve(process.env.INIT_CWD ?? '.', path);
const folders = positionals.map(from);
const runs = Number(flags.runs);
if (folders.length === 0 || !(runs >= 1)) {
  console.error('usage: npm run bench -- FOLDER... [--runs N] [--url-detector INSTALLED_COPY] [--growth]');
  process.exit(2);
}

type Programs = Record<string, () => Program>;
type Figures = Record<string, { seconds: number; megabytes: number }>;

/** The programs take turns, so that a busy moment does not fall on one of them. The first round warms the disk cache. */
async function compare(programs: Programs): Promise<Figures> {
  const rows = Object.entries(programs).map(([name, make]) => ({ name, make, megabytes: 0, times: [] as number[] }));
  for (const row of rows) row.megabytes = await peakMegabytes(row.make());
  for (let run = 0; run < runs; run++) for (const row of rows) row.times.push(await seconds(row.make()));
  for (const { name, times, megabytes } of rows)
    report(name, `${median(times).toFixed(2)} s  ${megabytes.toFixed(0)} MB`);
  return Object.fromEntries(rows.map(({ name, times, megabytes }) => [name, { seconds: median(times), megabytes }]));
}

await owning(async (owner) => {
  const scratch = mkdtempSync(join(tmpdir(), 'portolan-bench-'));
  owner.teardown(() => rmSync(scratch, { recursive: true, force: true }));
  const state = join(scratch, 'state');
  const scan = (folder: string, ...more: string[]) =>
    portolan('scan', folder, '--format', 'json', '--output', join(scratch, 'scan.json'), '--state', state, ...more);
  const cold = (folder: string, ...more: string[]) => {
    rmSync(state, { recursive: true, force: true });
    return scan(folder, ...more);
  };

  printMachine();
  const peer = flags['url-detector'];
  const all: Figures[] = [];
  for (const folder of folders) {
    console.log(basename(folder));
    all.push(
      await compare({
        'ast-grep': () => astGrep(folder, scratch),
        'cold scan': () => cold(folder),
        rescan: () => scan(folder),
        urls: () => urls(folder, scratch),
        ...(peer && { 'url-detector': () => urlDetector(from(peer), folder, scratch) }),
      }),
    );
  }

  const times = all.map((figures) => figures['cold scan'].seconds);
  const largest = folders[times.indexOf(Math.max(...times))];
  console.log(`${basename(largest)}, by workers`);
  const workers = await compare({
    one: () => cold(largest, '--workers', '1'),
    two: () => cold(largest, '--workers', '2'),
  });

  let grown: Figures | undefined;
  if (flags.growth) {
    console.log(`${basename(largest)}, copied into one folder`);
    const copies = (count: number) => {
      const root = join(scratch, `copies-${count}`);
      const filter = (path: string) => basename(path) !== '.git';
      for (let copy = 0; copy < count; copy++) cpSync(largest, join(root, `copy-${copy}`), { recursive: true, filter });
      return () => cold(root);
    };
    grown = await compare({ once: copies(1), 'ten times': copies(10) });
  }

  console.log('Ratios');
  const sum = (name: string) => all.reduce((total, figures) => total + figures[name].seconds, 0);
  const atMost = (name: string, ratio: number, most: number) =>
    report(`${name} (at most ${most})`, ratio.toFixed(2), ratio <= most);
  const atLeast = (name: string, ratio: number, least: number) =>
    report(`${name} (at least ${least})`, ratio.toFixed(2), ratio >= least);
  atMost('cold scan / ast-grep', sum('cold scan') / sum('ast-grep'), 2);
  atMost('rescan / ast-grep', sum('rescan') / sum('ast-grep'), 0.5);
  if (peer) atLeast('url-detector / urls', sum('url-detector') / sum('urls'), 15);
  atLeast('one worker / two', workers.one.seconds / workers.two.seconds, 1.6);
  atMost('peak MB of a cold scan', Math.max(...all.map((figures) => figures['cold scan'].megabytes)), 500);
  if (grown) {
    atMost('time for ten times the files', grown['ten times'].seconds / grown.once.seconds, 11);
    atMost('memory for ten times the files', grown['ten times'].megabytes / grown.once.megabytes, 2);
  }
});
