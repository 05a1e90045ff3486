// The library that users import as `portolan/syntax`.
export type { CutShort } from '../statements/graph.js';
export { Identifier } from '../statements/library/identifier.js';
export { Project } from '../statements/library/project.js';
export { SourceFile } from '../statements/library/source-file.js';
export { BlockStatement, FunctionStatement, SimpleStatement, Statement } from '../statements/library/statement.js';
export type { Relation, WalkOptions } from '../statements/library/walk.js';
