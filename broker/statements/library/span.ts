import type { SourceNode } from '../../syntax/source-node.js';
import type { Project } from './project.js';
import type { SourceFile } from './source-file.js';

/** A stretch of a file. Lines and columns count from 1; `endColumn` is just past the last character. */
export abstract class Span {
  constructor(
    readonly file: SourceFile,
    readonly node: SourceNode,
  ) {}

  get project(): Project {
    return this.file.project;
  }

  get text(): string {
    return this.node.text;
  }

  /** The grammar's name for the node, such as `if_statement`. */
  get type(): string {
    return this.node.type;
  }

  /** The field of its parent node that the node is in, such as `body`. */
  get fieldName(): string | undefined {
    return this.node.fieldName;
  }

  get startLine(): number {
    return this.node.line;
  }

  get startColumn(): number {
    return this.columnAt(this.node.start);
  }

  get endLine(): number {
    return this.node.source.lineAt(this.end);
  }

  get endColumn(): number {
    return this.columnAt(this.end);
  }

  get lineCount(): number {
    return this.endLine - this.startLine + 1;
  }

  /** Its file, type and position, which tell it from all others in the project. */
  get signature(): string {
    return `${this.file.path}:${this.startLine}:${this.startColumn}-${this.endLine}:${this.endColumn}#${this.type}`;
  }

  /** Some grammars count the line break as part of a statement. */
  private get end(): number {
    return this.node.start + this.text.trimEnd().length;
  }

  private columnAt(offset: number): number {
    return offset === 0 ? 1 : offset - this.node.source.text.lastIndexOf('\n', offset - 1);
  }
}
