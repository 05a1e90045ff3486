import type Parser from 'tree-sitter';
import { messageOf, PortolanError } from '../../shared/errors.js';
import { nameOf, type Grammar } from './grammar-list.js';
import { getLanguage, runtime } from './grammars.js';
import { SourceText } from './source-node.js';

const PROBLEMS: Record<string, string> = {
  NodeType: 'the grammar has no such kind of node',
  Field: 'the grammar has no such field',
  Capture: 'the pattern has no such capture',
  Structure: 'the grammar never builds this pattern',
};

/** A query that does not compile. `line` and `column` count from 1. */
export class QueryError extends PortolanError {
  readonly line: number;
  readonly column: number;

  constructor(grammar: Grammar, source: string, offset: number, problem: string) {
    const text = new SourceText(source);
    const [line, column] = [text.lineAt(offset), text.columnAt(offset)];
    const shown = source.split('\n')[line - 1]?.replace(/\s/g, ' ') ?? '';
    super(
      `The query is not valid for ${nameOf(grammar)} at line ${line}, column ${column}: ${problem}.`,
      `  ${shown}\n  ${'^'.padStart(column)}`,
    );
    this.line = line;
    this.column = column;
  }
}

/** The binding gives no position for a bad predicate, so each is tried alone. */
function offsetOfBadPredicate(language: Parser.Language, source: string): number {
  for (const { 0: predicate, index } of source.matchAll(/\(#(?:"(?:[^"\\]|\\.)*"|[^)"])*\)/g)) {
    try {
      new (runtime().Query)(language, ` ((_) ${predicate.match(/(?<=\s)@[\w.-]+/g)?.join(' ') ?? ''} ${predicate})`);
    } catch {
      return index;
    }
  }
  return 0;
}

const compiled = new WeakMap<Parser.Language, Map<string, Parser.Query>>();

export function compileQuery(grammar: Grammar, source: string): Parser.Query {
  const language = getLanguage(grammar);
  try {
    // The binding overlooks a mistake at offset 0 and then crashes, so no query starts there.
    return new (runtime().Query)(language, ` ${source}`);
  } catch (error) {
    const [, kind, position] = /TSQueryError(\w+) at position (\d+)/.exec(messageOf(error)) ?? [];
    if (kind === undefined) {
      const problem = messageOf(error).replace(/[."]+$/, '');
      throw new QueryError(grammar, source, offsetOfBadPredicate(language, source), problem);
    }
    const offset = Buffer.from(source).toString('utf8', 0, Number(position) - 1).length;
    throw new QueryError(grammar, source, offset, PROBLEMS[kind] ?? 'its syntax is wrong');
  }
}

/** Compiling can take a second, so a thread does it once for each query. */
export function sharedQuery(grammar: Grammar, source: string): Parser.Query {
  const language = getLanguage(grammar);
  const queries = compiled.get(language) ?? new Map<string, Parser.Query>();
  const query = queries.get(source) ?? compileQuery(grammar, source);
  compiled.set(language, queries.set(source, query));
  return query;
}

/** A match's first node under a capture name. */
export function captured(match: Parser.QueryMatch, name: string): Parser.SyntaxNode | undefined {
  return match.captures.find((capture) => capture.name === name)?.node;
}
