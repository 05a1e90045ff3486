// Finds the machine's own PostgreSQL, Chromium and other programs that the tests run.
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

/** Debian keeps each version's server programs off the PATH. */
const POSTGRES = '/usr/lib/postgresql';

function folders(): string[] {
  const versions = existsSync(POSTGRES) ? readdirSync(POSTGRES).sort((a, b) => Number(b) - Number(a)) : [];
  const path = (process.env.PATH ?? '').split(delimiter);
  return [...path, '/usr/sbin', ...versions.map((version) => join(POSTGRES, version, 'bin'))];
}

/** The path of the first of these that is installed. A test without its program fails: it is never skipped. */
export function programPath(...names: string[]): string {
  const found = names.flatMap((name) => folders().map((folder) => resolve(folder, name))).find(existsSync);
  if (!found) throw new Error(`This test needs ${names[0]}. Run test/install-programs.sh, or put it on your PATH.`);
  return found;
}
