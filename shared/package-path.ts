import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

const root = findRoot();

/** A path inside the installed package, the same whether this code runs from its source or from `dist`. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}
