import { bodiesOf, eachOperand, expressionsOf } from '../../languages/children.js';
import type { Annotation, Expression, FunctionCode, Statement, TypeCode, Variable } from '../../languages/code.js';

/** Something that code lies inside. A function or type is a statement or expression of that kind. */
export type Parent =
  | Expression
  | Statement
  | { kind: 'annotation'; annotation: Annotation }
  | { kind: 'field' | 'parameter'; variable: Variable };

/** Each hook runs before what lies inside its subject, in the order of the source. */
export interface Hooks {
  expression?(expression: Expression): void;
  statement?(statement: Statement): void;
  function?(code: FunctionCode): void;
  type?(type: TypeCode): void;
  annotation?(annotation: Annotation): void;
  /** After the whole file. */
  end?(): void;
}

/** One walk of the lowered form, for any number of listeners. The targets of declarations are not visited. */
export class Walk {
  /** What holds the subject of the running hook, outermost first. */
  readonly parents: Parent[] = [];
  function: FunctionCode | undefined;
  type: TypeCode | undefined;
  private listeners: readonly Hooks[] = [];

  run(body: readonly Statement[], listeners: readonly Hooks[]): void {
    this.listeners = listeners;
    this.visitBody(body);
    for (const hooks of listeners) hooks.end?.();
  }

  private visitBody(body: readonly Statement[]): void {
    for (const statement of body) {
      for (const hooks of this.listeners) hooks.statement?.(statement);
      if (statement.kind === 'function') this.visitFunction(statement, statement.function);
      else if (statement.kind === 'type') this.visitType(statement, statement.type);
      else {
        this.parents.push(statement);
        const setup = 'setup' in statement ? statement.setup : undefined;
        if (setup) this.visitBody(setup);
        expressionsOf(statement).forEach(this.visitExpression);
        for (const inner of bodiesOf(statement)) if (inner !== setup) this.visitBody(inner);
        this.parents.pop();
      }
    }
  }

  private readonly visitExpression = (expression: Expression): void => {
    for (const hooks of this.listeners) hooks.expression?.(expression);
    if (expression.kind === 'function') return this.visitFunction(expression, expression.function);
    this.parents.push(expression);
    if (expression.kind === 'block') this.visitBody(expression.body);
    else eachOperand(expression, this.visitExpression);
    this.parents.pop();
  };

  private visitFunction(holder: Parent, code: FunctionCode): void {
    for (const hooks of this.listeners) hooks.function?.(code);
    const outer = this.function;
    this.function = code;
    this.parents.push(holder);
    this.visitAnnotations(code.annotations);
    for (const variable of code.parameters) this.visitVariable('parameter', variable);
    this.visitBody(code.body);
    this.parents.pop();
    this.function = outer;
  }

  private visitType(holder: Parent, type: TypeCode): void {
    for (const hooks of this.listeners) hooks.type?.(type);
    const outer = { type: this.type, function: this.function };
    this.type = type;
    this.function = undefined;
    this.parents.push(holder);
    this.visitAnnotations(type.annotations);
    for (const variable of type.fields) this.visitVariable('field', variable);
    this.visitBody(type.body);
    this.parents.pop();
    this.type = outer.type;
    this.function = outer.function;
  }

  private visitVariable(kind: 'field' | 'parameter', variable: Variable): void {
    this.parents.push({ kind, variable });
    this.visitAnnotations(variable.annotations);
    if (variable.value) this.visitExpression(variable.value);
    this.parents.pop();
  }

  private visitAnnotations(annotations: readonly Annotation[]): void {
    for (const annotation of annotations) {
      for (const hooks of this.listeners) hooks.annotation?.(annotation);
      this.parents.push({ kind: 'annotation', annotation });
      for (const item of annotation.items) this.visitExpression(item.value);
      this.parents.pop();
    }
  }
}
