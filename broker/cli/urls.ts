import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { causeOf, messageOf, PortolanError } from '../../shared/errors.js';
import { packageVersion } from '../../shared/program.js';
import { printable, wantsColour } from '../../shared/terminal.js';
import { decode } from '../discover/decode.js';
import { tuneEngine } from '../scan/engine.js';
import { NullLogger, type Logger } from '../urls/logger.js';
import type { DetectorOptionsConfig } from '../urls/options.js';
import { UrlRun } from '../urls/run.js';

interface Flags extends DetectorOptionsConfig {
  scan?: string[];
  exclude?: string[];
  scanFile?: string;
  excludeFile?: string;
}

const tell = (message: string): void => void process.stderr.write(`${printable(message)}\n`);

/** Only the report goes to standard output, so that it can be piped. */
const TERMINAL: Logger = {
  log: (report) => void process.stdout.write(`${report}\n`),
  info: tell,
  warn: tell,
  error: tell,
  debug: NullLogger.debug,
};

function patternsIn(file: string | undefined): string[] {
  if (file === undefined) return [];
  try {
    const lines = (decode(readFileSync(file)) ?? '').split('\n').map((line) => line.trim());
    return lines.filter((line) => line !== '' && !line.startsWith('#'));
  } catch (error) {
    throw new PortolanError(`Cannot read ${file}: ${causeOf(error)}.`);
  }
}

async function run(flags: Flags): Promise<void> {
  const logger = flags.quiet ? NullLogger : TERMINAL;
  try {
    const isNarrowed = flags.scan !== undefined || flags.scanFile !== undefined;
    const scan = isNarrowed ? [...(flags.scan ?? []), ...patternsIn(flags.scanFile)] : undefined;
    const exclude = [...(flags.exclude ?? []), ...patternsIn(flags.excludeFile)];
    const search = new UrlRun({ ...flags, scan, exclude }, logger);
    process.exitCode = await search.report({ colour: wantsColour(process.stdout) });
  } catch (error) {
    logger.error(`Error: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}

export function define(command: Command): void {
  command
    .version(packageVersion())
    .option('-s, --scan <patterns...>', 'globs of the files to search (default: "**/*")')
    .option('-e, --exclude <patterns...>', 'globs of the files to leave out')
    .option('-i, --ignore-domains <domains...>', 'hosts to leave out besides www.w3.org; wildcards work')
    .option('--include-comments', 'also list the URLs in comments')
    .option('--include-non-fqdn', 'also list one-word hosts, such as localhost')
    .option('-f, --format <format>', 'table, json or csv', 'table')
    .option('-o, --output <file>', 'write to this file instead of standard output')
    .option('-q, --quiet', 'print nothing')
    .option('--results-only', 'print only the report and errors')
    .option('--fail-on-error', 'exit 1 if any URL is found')
    .option('--concurrency <number>', 'the most files to search at once', (text) => parseInt(text, 10), 10)
    .option('--scan-file <file>', 'a file of globs to search, one a line')
    .option('--exclude-file <file>', 'a file of globs to leave out, one a line')
    .option('--resolve', 'add the URLs that code concatenates, formats or interpolates')
    .option('--protocol <schemes...>', 'list only these schemes; "//" is protocol-relative')
    .option('--unique', 'list each URL once, at its first place')
    .option('--context <lines>', 'add this many lines before and after each URL to the JSON', Number)
    .option('--max-depth <folders>', 'go at most this many folders down', Number)
    .showHelpAfterError("Name files with --scan, as in: portolan urls --scan 'src/**'")
    // url-detector ends with 1 on a mistake in the flags, where the other commands end with 2.
    .exitOverride((error) => process.exit(error.exitCode))
    .hook('preAction', tuneEngine)
    .action(run);
}
