import type Parser from 'tree-sitter';
import type { GrammarName } from './grammar-list.js';
import { getLanguage, getParser } from './grammars.js';
import { copyTree, type SourceNode } from './source-node.js';

export interface Parsed {
  /** The native tree, for queries. */
  tree: Parser.Tree;
  root: SourceNode;
}

const parsers = new Map<GrammarName, Parser>();

/** Parses with this thread's parser for the grammar. */
export function parse(grammar: GrammarName, text: string): Parsed {
  let parser = parsers.get(grammar);
  if (!parser) parsers.set(grammar, (parser = getParser(grammar)));
  // Kotlin's grammar never returns from a text that ends inside an annotation's name.
  const tree = parser.parse(grammar === 'kotlin' && !text.endsWith('\n') ? `${text}\n` : text);
  return { tree, root: copyTree(tree, getLanguage(grammar), text) };
}
