import type Parser from 'tree-sitter';
import type { Grammar, GrammarName } from './grammar-list.js';
import { getLanguage, getParser } from './grammars.js';
import { copyTree, type SourceNode } from './source-node.js';

export interface Parsed {
  /** The native tree, for queries. */
  tree: Parser.Tree;
  root: SourceNode;
}

const parsers = new Map<Parser.Language, Parser>();

/** Parses with this thread's parser for the grammar. */
export function parseTree(grammar: Grammar, text: string): Parser.Tree {
  const language = getLanguage(grammar);
  let parser = parsers.get(language);
  if (!parser) parsers.set(language, (parser = getParser(grammar)));
  // Kotlin's grammar never returns from a text that ends inside an annotation's name.
  return parser.parse(grammar === 'kotlin' && !text.endsWith('\n') ? `${text}\n` : text);
}

export function parse(grammar: GrammarName, text: string): Parsed {
  const tree = parseTree(grammar, text);
  return { tree, root: copyTree(tree, getLanguage(grammar), text) };
}
