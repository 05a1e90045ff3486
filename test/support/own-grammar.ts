import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../shared/package-path.js';
import { writeFiles } from './folders.js';

/** Puts a built grammar named `flow`, for `.flow` files, in a parser directory. It is a bundled one under a new name. */
export function writeOwnGrammar(directory: string, from = 'python'): void {
  const folder = join(directory, 'tree-sitter-flow');
  for (const part of ['prebuilds', 'queries'])
    cpSync(packagePath('dist/grammars', `tree-sitter-${from}`, part), join(folder, part), { recursive: true });
  writeFiles(folder, { 'tree-sitter.json': JSON.stringify({ grammars: [{ name: 'flow', 'file-types': ['flow'] }] }) });
}
