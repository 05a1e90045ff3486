// The flags of every command that scans.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { numberBetween, wholeNumber } from '../../shared/number-flags.js';
import { printable } from '../../shared/terminal.js';
import { loadConfig } from '../config/config.js';
import { LEFT_OUT_ROLES, type LeftOutRole } from '../discover/roles.js';
import { limitGarbageLater, tuneEngine } from '../scan/engine.js';
import {
  DEFAULT_CACHE_MEGABYTES,
  DEFAULT_MAX_FILE_MEGABYTES,
  DEFAULT_TIME_LIMIT_SECONDS,
  type ScannerOptions,
} from '../scan/options.js';

export type ScanFlags = Omit<ScannerOptions, 'config' | 'onWarning'> & { config?: string };

function parseRoles(text: string, earlier: LeftOutRole[] = []): LeftOutRole[] {
  const named = text.split(',').map((name) => LEFT_OUT_ROLES.find((role) => role === name.trim()));
  if (named.includes(undefined)) throw new InvalidArgumentError(`Choose from ${LEFT_OUT_ROLES.join(', ')}.`);
  return LEFT_OUT_ROLES.filter((role) => named.includes(role) || earlier.includes(role));
}

/** `--state` for the commands that keep only the cache there. */
export function cacheFolderOption(): Option {
  return new Option('--state <dir>', "the folder for the cache (default: the user's cache folder)");
}

/** Each command adds `--state` itself, as it means more to some. */
export function addScanOptions(command: Command): Command {
  const seconds = numberBetween(0.1, 86_400);
  return command
    .hook('preAction', tuneEngine)
    .hook('preAction', limitGarbageLater)
    .option('--config <file>', 'the config file (default: $PORTOLAN_CONFIG, or the one from init-config)')
    .option('--workers <n>', 'parser threads (default: the cores available)', wholeNumber(1, 256))
    .option('--branch <name>', 'the branch to read in bare mirrors that have it (default: their HEAD)')
    .option('--include <roles>', `also scan files of these roles: ${LEFT_OUT_ROLES.join(', ')}`, parseRoles)
    .option('--max-file-size <mb>', 'skip larger files', numberBetween(0.001, 256), DEFAULT_MAX_FILE_MEGABYTES)
    .option('--time-limit <seconds>', 'skip files that take more processor time', seconds, DEFAULT_TIME_LIMIT_SECONDS)
    .option('--cache-size <mb>', "the cache's limit", numberBetween(1, 1_000_000), DEFAULT_CACHE_MEGABYTES)
    .option('--no-cache', 'neither read nor write the cache');
}

function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  return join(XDG_CACHE_HOME || (process.platform === 'win32' && LOCALAPPDATA) || join(homedir(), usual), 'portolan');
}

export function printWarning(message: string): void {
  process.stderr.write(`portolan: warning: ${printable(message)}\n`);
}

/** Reads the config file. Without `--state`, the cache is in the user's cache folder. */
export async function scannerOptionsOf(flags: ScanFlags): Promise<ScannerOptions> {
  const config = await loadConfig(flags.config);
  return { ...flags, config, state: flags.state ?? userCacheFolder(), onWarning: printWarning };
}
