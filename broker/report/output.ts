import { accessSync, constants, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, messageOf, PortolanError } from '../../shared/errors.js';

function cannotWrite(file: string, cause: unknown): PortolanError {
  const why = codeOf(cause) === 'ENOENT' ? 'its folder does not exist' : messageOf(cause);
  return new PortolanError(`Cannot write ${file}: ${why}.`, undefined, { cause });
}

/** Fails before a long scan, and not after it. */
export function checkOutput(file: string): void {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Error('it is a folder');
    accessSync(stats ? file : dirname(file), constants.W_OK);
  } catch (error) {
    throw cannotWrite(file, error);
  }
}

/** Writes a result to a file, or else to standard output. */
export function writeOutput(file: string | undefined, text: string): void {
  if (file === undefined) return void process.stdout.write(text);
  try {
    writeFileSync(file, text);
  } catch (error) {
    throw cannotWrite(file, error);
  }
}
