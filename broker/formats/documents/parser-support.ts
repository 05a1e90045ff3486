import { createRequire } from 'node:module';
import { MalformedFile } from '../reader.js';
import { MAX_DEPTH } from './tree.js';

/** Loads a parser library on first use, without making its callers asynchronous. */
export const loadLibrary: (name: string) => unknown = createRequire(import.meta.url);

export function malformed(line: number, problem: string): MalformedFile {
  return new MalformedFile(`line ${line}: ${problem}`);
}

export function checkDepth(depth: number, line: number): void {
  if (depth > MAX_DEPTH) throw malformed(line, `nested more than ${MAX_DEPTH} levels deep`);
}
