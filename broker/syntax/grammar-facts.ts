// Node's binding tells little about a grammar, so the rest is read from the head of its generated parser.
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import type Parser from 'tree-sitter';

export interface NodeKind {
  name: string;
  named: boolean;
  visible: boolean;
  supertype: boolean;
  /** The id that nodes and queries show, where several kinds share a name. */
  publicId: number;
}

export interface GrammarFacts {
  /** The version of its package. */
  version?: string;
  abiVersion: number;
  parseStateCount: number;
  /** By id. */
  kinds: NodeKind[];
  /** By id, less one. */
  fields: string[];
  nodeTypeInfo: Parser.NodeInfo[];
}

/** The tables of names come first, and the parse tables after them take tens of megabytes. */
const HEAD_BYTES = 2 ** 19;
const C_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', f: '\f', v: '\v', 0: '\0' };

function headOf(file: string): string {
  const bytes = Buffer.alloc(HEAD_BYTES);
  const descriptor = openSync(file, 'r');
  try {
    return bytes.toString('utf8', 0, readSync(descriptor, bytes, 0, HEAD_BYTES, 0));
  } finally {
    closeSync(descriptor);
  }
}

/** The entries of a C array that is written as `[key] = value,`. */
function tableIn(source: string, name: string): Map<string, string> {
  const start = source.indexOf(` ${name}[] = {`);
  const body = start < 0 ? '' : source.slice(start, source.indexOf('\n};', start));
  const entries = body.matchAll(/^ +\[(\w+)\] = (\{[^}]*\}|.*),\r?$/gm);
  return new Map([...entries].map(([, key = '', value = '']) => [key, value]));
}

function unquoted(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, code: string | undefined, letter: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : (C_ESCAPES[letter] ?? letter),
    );
}

/** `folder` holds the package, and `sourceFolder` the grammar's `src`. */
export function readGrammarFacts(folder: string, sourceFolder: string): GrammarFacts {
  const source = headOf(join(sourceFolder, 'src/parser.c'));
  const constant = (name: string): number => Number(new RegExp(`^#define ${name} (\\d+)`, 'm').exec(source)?.[1]);
  const json = (...path: string[]): unknown => JSON.parse(readFileSync(join(...path), 'utf8'));
  const names = tableIn(source, 'ts_symbol_names');
  const ids = new Map([...names.keys()].map((symbol, id) => [symbol, id]));
  const [metadata, publicSymbols] = [tableIn(source, 'ts_symbol_metadata'), tableIn(source, 'ts_symbol_map')];
  const kinds = [...names].map(([symbol, literal], id) => {
    const is = (flag: string): boolean => metadata.get(symbol)?.includes(`.${flag} = true`) ?? false;
    const publicId = ids.get(publicSymbols.get(symbol) ?? '') ?? id;
    return {
      name: unquoted(literal),
      named: is('named'),
      visible: is('visible'),
      supertype: is('supertype'),
      publicId,
    };
  });
  return {
    version: (json(folder, 'package.json') as { version?: string }).version,
    abiVersion: constant('LANGUAGE_VERSION'),
    parseStateCount: constant('STATE_COUNT'),
    kinds,
    fields: [...tableIn(source, 'ts_field_names').values()].slice(1).map(unquoted),
    nodeTypeInfo: json(sourceFolder, 'src/node-types.json') as Parser.NodeInfo[],
  };
}
