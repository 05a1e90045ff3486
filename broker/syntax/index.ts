// The library that users import as `portolan/syntax`.
import type Binding from 'tree-sitter';
import { runtime } from './grammars.js';

export type { CutShort } from '../statements/graph.js';
export { Identifier } from '../statements/library/identifier.js';
export { Project } from '../statements/library/project.js';
export { SourceFile } from '../statements/library/source-file.js';
export { BlockStatement, FunctionStatement, SimpleStatement, Statement } from '../statements/library/statement.js';
export type { Relation, WalkOptions } from '../statements/library/walk.js';
export { GRAMMAR_NAMES, type Grammar, type GrammarName, type OwnGrammar } from './grammar-list.js';
export { getLanguage, getParser, Language } from './language.js';
export { NamedQueries } from './named-queries.js';
export { Outline, type ClassInfo, type FunctionInfo, type ImportInfo, type OutlineOptions } from './outline.js';
export { findGrammars } from './own-grammars.js';
export { QueryError } from './query.js';
// The binding's own classes, from the copy that the grammars are loaded into.
export const Parser: typeof Binding = runtime();
export type Parser = Binding;
export const { Query, LookaheadIterator } = Parser;
