import type { FunctionCode } from '../../languages/code.js';
import type { SourceNode } from '../../syntax/source-node.js';
import type { Identifier } from './identifier.js';
import type { SourceFile } from './source-file.js';
import { Span } from './span.js';
import { walk, type WalkOptions } from './walk.js';

export abstract class Statement extends Span {
  constructor(
    file: SourceFile,
    node: SourceNode,
    /** Absent at the top level of the file. A lambda's parent is the statement that holds it. */
    readonly parent: Statement | undefined,
  ) {
    super(file, node);
  }

  /** The statements directly inside it. A simple statement holds only its lambdas. */
  get statements(): readonly Statement[] {
    return this.file.index.childrenOf(this);
  }

  /** The innermost function that it is in. For a function, that is itself. */
  get function(): FunctionStatement | undefined {
    return this.parent?.function;
  }

  /** The statements around it, the nearest first. */
  get ancestors(): Statement[] {
    return this.parent ? [this.parent, ...this.parent.ancestors] : [];
  }

  ancestorByType(...types: string[]): Statement | undefined {
    return this.ancestors.find((ancestor) => types.includes(ancestor.type));
  }

  get nextSibling(): Statement | undefined {
    return this.file.index.siblingOf(this, 1);
  }

  get previousSibling(): Statement | undefined {
    return this.file.index.siblingOf(this, -1);
  }

  /** The next sibling of the nearest ancestor that has one. */
  get rightUncle(): Statement | undefined {
    return this.parent?.nextSibling ?? this.parent?.rightUncle;
  }

  /** The next statement in the order of the source: its first child, or else the first one after it. */
  get preorderSuccessor(): Statement | undefined {
    return this.statements[0] ?? this.nextSibling ?? this.rightUncle;
  }

  /** Whether it is a `return`, `throw`, `break`, `continue` or `goto`. */
  get isJump(): boolean {
    const kinds = this.file.index.pointsOf(this).map((point) => point.statement?.kind);
    return kinds.some((kind) => kind === 'jump' || kind === 'return' || kind === 'throw');
  }

  /** Every name in it: of variables, functions, types and members. Nested statements keep their own. */
  get identifiers(): Identifier[] {
    return this.file.index.namesIn(this);
  }

  /** The variables that it reads or writes, each with the parts that it names. */
  get variables(): Identifier[] {
    return this.file.index.variablesIn(this);
  }

  get leftValues(): Identifier[] {
    return this.variables.filter((variable) => variable.isLeftValue);
  }

  get rightValues(): Identifier[] {
    return this.variables.filter((variable) => variable.isRightValue);
  }

  /** The statements that may run directly after it. */
  get next(): Statement[] {
    return this.file.index.neighboursOf(this, 'next');
  }

  /** The statements that may run directly before it. Before a function's first statement comes the function. */
  get previous(): Statement[] {
    return this.file.index.neighboursOf(this, 'previous');
  }

  /** The statements that decide whether it runs. */
  get controlDependencies(): Statement[] {
    return this.file.index.controllersOf(this);
  }

  /** The statements whose running it decides. */
  get controlDependents(): Statement[] {
    return this.file.index.controlledBy(this);
  }

  /** For each variable that it reads, the statements whose value it may hold. */
  get dataDependencies(): Map<Identifier, Statement[]> {
    return byIdentifier(this.file.index.readsIn(this), (variable) => variable.dataDependencies);
  }

  /** For each variable that it writes, the statements that may read that value. */
  get dataDependents(): Map<Identifier, Statement[]> {
    return byIdentifier(this.leftValues, (variable) => variable.dataDependents);
  }

  /** For each of its variables, where in the project it is declared. */
  get definitions(): Map<Identifier, Statement[]> {
    return byIdentifier(this.variables, (variable) => variable.definitions);
  }

  /** For each of its variables, the other statements of the project that mention it. */
  get references(): Map<Identifier, Statement[]> {
    return byIdentifier(this.variables, (variable) => variable.references);
  }

  /** The functions of the project that it calls. */
  get callees(): FunctionStatement[] {
    return this.project.links.calleesOf([this]);
  }

  /** Whether it reads a value that may come from a parameter of its function. */
  get isTaintedByParameters(): boolean {
    return this.rightValues.some((variable) => variable.isTaintedByParameters);
  }

  walkForward(options: WalkOptions = {}): Generator<Statement> {
    return walk(this, 'forward', options);
  }

  walkBackward(options: WalkOptions = {}): Generator<Statement> {
    return walk(this, 'backward', options);
  }
}

export class SimpleStatement extends Statement {}

/** A statement with a body: a branch, loop, `try`, case, handler, type or function. */
export class BlockStatement extends Statement {
  /** The statements inside it at any depth, in the order of the source. */
  get descendants(): Statement[] {
    return this.file.index.descendantsOf(this);
  }

  /** The innermost statements inside it that are on a line. */
  statementsByLine(line: number): Statement[] {
    return onLine(this.statements, line);
  }

  statementsByType(types: string | readonly string[], { recursive = false } = {}): Statement[] {
    return ofType(recursive ? this.descendants : this.statements, types);
  }

  /** Its statements that are in a field of its node, such as `consequence`, directly or between braces. */
  statementsByField(name: string): Statement[] {
    return this.statements.filter((statement) => {
      let node: SourceNode | undefined = statement.node;
      while (node && node.parent !== this.node) node = node.parent;
      return node?.fieldName === name;
    });
  }

  /** The innermost statement around each node that a tree-sitter query captures inside it. */
  query(source: string): Statement[] {
    return this.file.query(source).filter((statement) => holds(this.node, statement.node));
  }

  /** The identifiers that a tree-sitter query captures inside it. */
  queryIdentifiers(source: string): Identifier[] {
    return this.file.queryIdentifiers(source).filter((identifier) => holds(this.node, identifier.node));
  }
}

/** A function, method or lambda. It defines its parameters, and its body's first statement runs next. */
export class FunctionStatement extends BlockStatement {
  constructor(
    file: SourceFile,
    private readonly code: FunctionCode,
    parent: Statement | undefined,
    /** For a lambda, that of the variable or member that it is assigned to, if any. */
    readonly name: string | undefined,
  ) {
    super(file, code.node, parent);
  }

  override get function(): FunctionStatement {
    return this;
  }

  get parameters(): Identifier[] {
    return this.leftValues.filter(({ node }) => this.code.parameters.some((parameter) => holds(parameter.node, node)));
  }

  /** The functions of the project that its body calls. */
  override get callees(): FunctionStatement[] {
    return this.project.links.calleesOf(this.descendants);
  }

  /** The statements of the project that call it. */
  get callSites(): Statement[] {
    return this.project.links.callSitesOf(this);
  }

  get callers(): FunctionStatement[] {
    return [...new Set(this.callSites.flatMap((site) => site.function ?? []))];
  }
}

function byIdentifier(all: Identifier[], find: (each: Identifier) => Statement[]): Map<Identifier, Statement[]> {
  return new Map(all.map((each) => [each, find(each)] as const).filter(([, found]) => found.length > 0));
}

export function holds(outer: SourceNode, inner: Pick<SourceNode, 'start' | 'end'>): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function ofType(statements: readonly Statement[], types: string | readonly string[]): Statement[] {
  return statements.filter((statement) => [types].flat().includes(statement.type));
}

/** A statement counts on its first line, and on those of its other lines that no nested statement is on. */
export function onLine(statements: readonly Statement[], line: number): Statement[] {
  return statements.flatMap((statement) => {
    if (line < statement.startLine || line > statement.endLine) return [];
    const inner = onLine(statement.statements, line);
    return inner.length === 0 || statement.startLine === line ? [statement, ...inner] : inner;
  });
}
