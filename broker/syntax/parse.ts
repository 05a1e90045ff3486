import type Parser from 'tree-sitter';
import { TreeCopier } from './copy-tree.js';
import type { Grammar, GrammarName } from './grammar-list.js';
import { getLanguage, getParser } from './grammars.js';
import type { SourceNode } from './source-node.js';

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

let last: { grammar: Grammar; text: string; tree: Parser.Tree } | undefined;

/** Gives the last tree again for the same text, so that custom detectors share the built-in ones' parse. */
export function sharedTree(grammar: Grammar, text: string): Parser.Tree {
  if (last?.grammar !== grammar || last.text !== text) last = { grammar, text, tree: parseTree(grammar, text) };
  return last.tree;
}

const copiers = new Map<string, TreeCopier>();

/** `leaves` names the types of node whose insides the caller never reads. It must be the same for a grammar. */
export function parse(grammar: GrammarName, text: string, leaves?: ReadonlySet<string>): Parsed {
  const key = leaves ? `${grammar} with leaves` : grammar;
  let copier = copiers.get(key);
  if (!copier) copiers.set(key, (copier = new TreeCopier(leaves)));
  const tree = sharedTree(grammar, text);
  return { tree, root: copier.copy(tree, text) };
}
