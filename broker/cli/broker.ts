import { Option, type Command } from 'commander';
import { PortolanError } from '../../shared/errors.js';
import { numberBetween } from '../../shared/number-flags.js';
import { printable } from '../../shared/terminal.js';
import { keysFromEnvironment } from '../anonymize/key.js';
import { checkOutput } from '../report/output.js';
import { Broker, type Report } from '../run/broker.js';
import { createLog, LOG_LEVELS, type LogLevel } from '../run/log.js';
import { stopSignal } from '../run/stop-signal.js';
import { requireComplete, summaryOf } from '../run/summary.js';
import { DEFAULT_EGRESS_MEGABYTES } from '../uplink/egress-log.js';
import { routeOf, type Route, type RouteFlags } from '../uplink/route.js';
import { addRouteOptions } from './route-options.js';
import { addScanOptions, scannerOptionsOf, type ScanFlags } from './scan-options.js';
import { addWatchOptions } from './watch-options.js';

interface Flags extends ScanFlags, RouteFlags {
  state: string;
  once?: boolean;
  dryRun?: boolean;
  export?: string;
  retryFor: number;
  egressLogSize: number;
  logLevel: LogLevel;
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const keys = keysFromEnvironment();
  const route = (): Route => routeOf(flags);
  // Mistakes in the settings end the command now. Later they are failures to connect, which are tried again.
  if (flags.export !== undefined) checkOutput(flags.export);
  else if (!flags.dryRun) route();

  const scanning = await scannerOptionsOf(flags);
  const log = createLog(flags.logLevel);
  const signal = stopSignal();
  const onWarning = (message: string): void => log.warn(message);
  const broker = new Broker({ ...flags, ...scanning, state: flags.state, onWarning, paths, keys, log, signal });
  let report: Report;
  try {
    if (flags.dryRun) report = await broker.dryRun((request) => process.stdout.write(`${JSON.stringify(request)}\n`));
    else if (flags.export !== undefined) report = await broker.export(flags.export);
    else if (flags.once) report = await broker.once(route, flags.retryFor * 1000);
    else return await broker.watch(route);
  } catch (error) {
    throw signal.aborted ? new PortolanError('Stopped before everything was sent.') : error;
  } finally {
    broker.close();
  }
  if (flags.dryRun) process.stderr.write(`Nothing was sent. A real run would give ${summaryOf(report)}`);
  else process.stdout.write(summaryOf(report));
  if (flags.export !== undefined && !flags.dryRun) {
    process.stderr.write(`Nothing was sent over the network. The snapshots are in ${printable(flags.export)}.\n`);
  }
  requireComplete(report);
}

export function define(command: Command): void {
  command
    .argument('<path...>', 'checkouts, bare mirrors, plain folders, or folders of these')
    .addOption(
      new Option('--state <dir>', 'the folder for real names, the egress log and the cache')
        .env('PORTOLAN_STATE')
        .makeOptionMandatory(),
    )
    .option('--once', 'scan, send and exit, instead of watching')
    .addOption(
      new Option('--dry-run', 'print each message as a line of JSON, and connect to nothing').conflicts('export'),
    )
    .option('--export <file>', 'write the messages to a file for `portolan-aggregator import`, and exit')
    .option(
      '--retry-for <seconds>',
      'how long --once keeps trying an aggregator that is away',
      numberBetween(0, 86_400),
      15,
    )
    .option('--egress-log-size <mb>', "the egress log's limit", numberBetween(4, 1_000_000), DEFAULT_EGRESS_MEGABYTES)
    .addOption(new Option('--log-level <level>', 'what to log').choices(LOG_LEVELS).default('info'));
  addWatchOptions(addScanOptions(addRouteOptions(command))).action(run);
}
