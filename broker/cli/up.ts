import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { PortolanError } from '../../shared/errors.js';
import { wholeNumber } from '../../shared/number-flags.js';
import { packagePath } from '../../shared/package-path.js';
import { printable, wantsColour } from '../../shared/terminal.js';
import { generateKey, parseKey } from '../anonymize/key.js';
import { writeTable } from '../report/table.js';
import { Broker } from '../run/broker.js';
import { createLocalToken, startLocalAggregator } from '../run/local-aggregator.js';
import { createLog } from '../run/log.js';
import { stopSignal } from '../run/stop-signal.js';
import { summaryOf } from '../run/summary.js';
import type { ScannerOptions } from '../scan/options.js';
import type { Route } from '../uplink/route.js';
import { startView, type View } from '../view/server.js';
import { attendedScan } from './attended-scan.js';
import { addScanOptions, scannerOptionsOf, type ScanFlags } from './scan-options.js';

const PATIENCE_MS = 15_000;

interface Flags extends ScanFlags {
  port: number;
  viewPort: number;
  sample?: boolean;
}

/** Makes a secret the first time, and reads it afterwards. */
async function kept(file: string, make: () => string | Promise<string>): Promise<string> {
  if (!existsSync(file)) writeFileSync(file, `${await make()}\n`, { mode: 0o600 });
  return readFileSync(file, 'utf8').trim();
}

async function printInventory(paths: string[], options: ScannerOptions, signal: AbortSignal): Promise<void> {
  const inventory = await attendedScan(paths, { ...options, signal });
  const { stdout } = process;
  const width = stdout.isTTY ? stdout.columns : undefined;
  stdout.write(writeTable(inventory, { colour: wantsColour(stdout), width }));
}

async function serve(paths: string[], flags: Flags, state: string, signal: AbortSignal): Promise<void> {
  const options = await scannerOptionsOf({ ...flags, state });
  await printInventory(paths, options, signal);

  const data = join(state, 'aggregator');
  const keyFile = join(state, 'key');
  const keys = { current: parseKey(await kept(keyFile, generateKey), keyFile) };
  const token = await kept(join(state, 'broker-token'), () => createLocalToken(data, 'broker'));
  const readerToken = await kept(join(state, 'reader-token'), () => createLocalToken(data, 'reader'));
  const aggregator = await startLocalAggregator(data, flags.port);
  const lost = new AbortController();
  void aggregator.ended.then(() => lost.abort());
  const route = (): Route => ({ url: new URL(aggregator.url), token, tls: {}, transport: 'auto', timeoutMs: 60_000 });

  let broker: Broker | undefined;
  let view: View | undefined;
  try {
    const log = createLog('warn');
    broker = new Broker({
      ...options,
      state,
      paths,
      keys,
      log,
      listen: 'off',
      signal: AbortSignal.any([signal, lost.signal]),
    });
    const report = await broker.once(route, PATIENCE_MS);
    const reading = (): Route => ({ ...route(), token: readerToken });
    view = await startView({ route: reading, states: [state], own: options.config, port: flags.viewPort });
    // A checkout has no `portolan` on the path, and npx could fetch a stranger's package of that name.
    const program = process.env.npm_execpath ? `node ${packagePath('dist/portolan.js')}` : 'portolan';
    process.stdout.write(`
The aggregator runs at ${aggregator.url} and holds this inventory under pseudonyms.
${summaryOf(report)}
  What it knows    curl -H 'Authorization: Bearer ${readerToken}' ${aggregator.url}/api/v1/inventory
  What was sent    ${printable(join(state, 'egress.jsonl'))}
  A real name      ${printable(program)} reveal PSEUDONYM --state ${printable(state)}

Open the map, with real names:  ${view.url}
Watching for changes. Press Ctrl-C to stop.
`);
    await broker.watch(route);
    if (lost.signal.aborted) throw new PortolanError('The aggregator stopped.');
  } finally {
    view?.close();
    broker?.close();
    await aggregator.stop();
  }
}

async function run(given: string[], flags: Flags): Promise<void> {
  const paths = given.length > 0 ? given : [flags.sample ? packagePath('docs/sample') : '.'];
  const signal = stopSignal(['SIGINT', 'SIGTERM', 'SIGHUP']);
  const state = flags.state ?? mkdtempSync(join(tmpdir(), 'portolan-up-'));
  if (flags.state === undefined)
    process.once('exit', () => rmSync(state, { recursive: true, force: true, maxRetries: 3 }));
  mkdirSync(state, { recursive: true, mode: 0o700 });
  try {
    await serve(paths, flags, state, signal);
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

export function define(command: Command): void {
  command
    .argument('[path...]', 'checkouts, bare mirrors, plain folders, or folders of these (default: the current folder)')
    .option('--sample', 'with no path, scan the sample bookshop')
    .option('--port <number>', "the aggregator's port; 0 picks a free one", wholeNumber(0, 65_535), 0)
    .option('--view-port <number>', "the map's port; 0 picks a free one", wholeNumber(0, 65_535), 0)
    .option('--state <dir>', 'keep the key, tokens and inventory here (default: a folder that is deleted on exit)');
  addScanOptions(command).action(run);
}
