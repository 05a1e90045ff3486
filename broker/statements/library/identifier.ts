import type { SourceNode } from '../../syntax/source-node.js';
import { Span } from './span.js';
import type { Statement } from './statement.js';

/** A name in the code, or a variable with the parts that are read from it, such as `user.email`. */
export class Identifier extends Span {
  constructor(
    readonly statement: Statement,
    node: SourceNode,
  ) {
    super(statement.file, node);
  }

  /** Whether its statement gives it a value. */
  get isLeftValue(): boolean {
    return this.file.index.meaningOf(this).definitions.length > 0;
  }

  /** Whether its statement reads it. */
  get isRightValue(): boolean {
    return this.file.index.meaningOf(this).uses.length > 0;
  }

  /** The statements whose value it may hold here. */
  get dataDependencies(): Statement[] {
    return this.file.index.dependenciesOf(this);
  }

  /** The statements that may read the value that it is given here. */
  get dataDependents(): Statement[] {
    return this.file.index.dependentsOf(this);
  }

  /** Where it is declared, in any file of the project. */
  get definitions(): Statement[] {
    return this.project.links.definitionsOf(this);
  }

  /** The other statements of the project that mention the same thing. */
  get references(): Statement[] {
    return this.project.links.referencesTo(this);
  }

  /** Whether its value may come from a parameter of its function. */
  get isTaintedByParameters(): boolean {
    return this.file.index.isTainted(this);
  }
}
