import { Option, type Command } from 'commander';
import { wantsColour } from '../../shared/terminal.js';
import { FORMATS, type FormatName } from '../report/formats.js';
import { checkOutput, writeOutput } from '../report/output.js';
import { attendedScan } from './attended-scan.js';
import { addScanOptions, cacheFolderOption, printWarning, scannerOptionsOf, type ScanFlags } from './scan-options.js';

interface Flags extends ScanFlags {
  format: FormatName;
  output?: string;
  revision?: string;
  failOnSkip?: boolean;
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const options = await scannerOptionsOf(flags);
  if (flags.output !== undefined) checkOutput(flags.output);
  const inventory = await attendedScan(paths, { ...options, revision: flags.revision });

  const write = await FORMATS[flags.format]();
  const terminal = flags.output === undefined && process.stdout.isTTY;
  const colour = terminal && wantsColour(process.stdout);
  const width = terminal ? process.stdout.columns : undefined;
  writeOutput(flags.output, await write(inventory, { config: options.config, colour, width }));

  const { skipped, stats } = inventory;
  if (stats.files === 0) printWarning('No file was scanned: none here is code, configuration or a manifest in use.');
  if (skipped.length > 0 && (flags.format !== 'table' || flags.output !== undefined)) {
    printWarning(`Not scanned in full: ${skipped.length} of the files. The table and JSON formats list them.`);
  }
  if (skipped.length > 0 && flags.failOnSkip) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .argument('<path...>', 'checkouts, bare mirrors, plain folders, or folders of these')
    .addOption(new Option('-f, --format <format>', 'what to print').choices(Object.keys(FORMATS)).default('table'))
    .option('-o, --output <file>', 'write to this file instead of standard output')
    .option('--revision <revision>', 'scan this git revision, without checking it out')
    .option('--fail-on-skip', 'exit 1 if any file or repository could not be scanned')
    .addOption(cacheFolderOption());
  addScanOptions(command).action(run);
}
