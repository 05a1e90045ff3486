import { Option, type Command } from 'commander';
import { printable } from '../../shared/terminal.js';
import type { Check } from '../doctor/check.js';
import { checkConnection } from '../doctor/connection.js';
import { checkMachine } from '../doctor/machine.js';
import type { RouteFlags } from '../uplink/route.js';
import { addRouteOptions } from './route-options.js';

interface Flags extends RouteFlags {
  state?: string;
  config?: string;
  format: 'text' | 'json';
}

const MARKS = { ok: 'ok', failed: 'FAILED', skipped: 'skipped' };

function textOf({ name, result, detail, advice }: Check): string {
  const start = MARKS[result].padEnd(9) + name.padEnd(12);
  const lines = [...detail.split('\n'), ...(advice?.split('\n') ?? [])].map(printable);
  return `${start}${lines.join(`\n${' '.repeat(start.length)}`)}\n`;
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const checks: Check[] = [];
  const report = (check: Check): void => {
    checks.push(check);
    if (flags.format === 'text') process.stdout.write(textOf(check));
  };
  for await (const check of checkMachine(paths, flags)) report(check);
  (await checkConnection(flags)).forEach(report);
  if (flags.format === 'json') process.stdout.write(`${JSON.stringify(checks, undefined, 2)}\n`);
  if (checks.some(({ result }) => result === 'failed')) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .argument('[path...]', 'the paths that the broker will scan')
    .addOption(new Option('--state <dir>', "the broker's state folder").env('PORTOLAN_STATE'))
    .option('--config <file>', 'the config file (default: $PORTOLAN_CONFIG)')
    .addOption(new Option('--format <format>', 'how to print').choices(['text', 'json']).default('text'));
  addRouteOptions(command).action(run);
}
