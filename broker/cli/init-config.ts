import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { codeOf, messageOf, PortolanError } from '../../shared/errors.js';
import { treeSitterConfigFile, userConfigFile } from '../config/config.js';
import { DEFAULT_PARSE_THEME, DEFAULT_THEME } from '../syntax/display/theme.js';
import { printWarning } from './scan-options.js';

function defaults(): string {
  const table = (entries: object): string =>
    Object.entries(entries)
      .map(([key, value]) => `    "${key}": ${JSON.stringify(value).replace(/[:,]/g, '$& ')}`)
      .join(',\n');
  return `{
  "version": 1,
  "parser-directories": [],
  "queries": [],
  "detectors": [],
  "theme": {\n${table(DEFAULT_THEME)}\n  },
  "parse-theme": {\n${table(DEFAULT_PARSE_THEME)}\n  }
}
`;
}

function run(): void {
  const file = userConfigFile();
  try {
    mkdirSync(dirname(file), { recursive: true });
  } catch (error) {
    throw new PortolanError(`Cannot make the folder ${dirname(file)}: ${messageOf(error)}.`);
  }
  try {
    writeFileSync(file, defaults(), { flag: 'wx' });
    const replaced = treeSitterConfigFile();
    if (replaced) printWarning(`${replaced} is no longer read. Copy what you want to keep from it.`);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw new PortolanError(`Cannot write ${file}: ${messageOf(error)}.`);
    printWarning('The file already exists, and was left as it is.');
  }
  process.stdout.write(`${file}\n`);
}

export function define(command: Command): void {
  command.action(run);
}
