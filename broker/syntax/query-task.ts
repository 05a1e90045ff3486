// The job of `query` in a worker: one file to its matches.
import { constants } from 'node:buffer';
import { decode, withUnixLineEnds } from '../discover/decode.js';
import { readRegularFile } from '../discover/read.js';
import type { Grammar } from './grammar-list.js';
import { parseTree } from './parse.js';
import { sharedQuery } from './query.js';

export interface QueryJob {
  /** As it is shown. */
  file: string;
  realPath: string;
  size: number;
  /** A position in the settings. */
  query: number;
}

export type QuerySettings = { grammar: Grammar; source: string }[];

/** Lines and columns count from 1. */
export interface Match {
  pattern: number;
  captures: {
    name: string;
    type: string;
    text: string;
    line: number;
    column: number;
    endLine: number;
    endColumn: number;
  }[];
}

export function run({ realPath, query }: QueryJob, queries: QuerySettings): Match[] {
  const bytes = readRegularFile(realPath, constants.MAX_STRING_LENGTH);
  const text = Buffer.isBuffer(bytes) ? decode(bytes) : undefined;
  const asked = queries[query];
  if (text === undefined || !asked) throw new Error('it is binary or too large');
  const { rootNode } = parseTree(asked.grammar, withUnixLineEnds(text));
  return sharedQuery(asked.grammar, asked.source)
    .matches(rootNode)
    .map(({ pattern, captures }) => ({
      pattern,
      // A capture whose name starts with an underscore only serves a predicate.
      captures: captures
        .filter(({ name }) => !name.startsWith('_'))
        .map(({ name, node: { type, text, startPosition: from, endPosition: to } }) => ({
          name,
          type,
          text,
          line: from.row + 1,
          column: from.column + 1,
          endLine: to.row + 1,
          endColumn: to.column + 1,
        })),
    }));
}
