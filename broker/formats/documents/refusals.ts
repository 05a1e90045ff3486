import { MalformedFile } from '../reader.js';
import { MAX_DEPTH } from './tree.js';

export function malformed(line: number, problem: string): MalformedFile {
  return new MalformedFile(`line ${line}: ${problem}`);
}

export function checkDepth(depth: number, line: number): void {
  if (depth > MAX_DEPTH) throw malformed(line, `nested more than ${MAX_DEPTH} levels deep`);
}
