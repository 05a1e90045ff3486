// Generic ways to read the lowered form.
import type { Expression, Item, Statement } from './code.js';

/** Calls `visit` for each expression directly inside one, in the order they run. Functions and blocks are not entered. */
export function eachOperand(expression: Expression, visit: (operand: Expression) => void): void {
  switch (expression.kind) {
    case 'member':
      return visit(expression.object);
    case 'index':
      visit(expression.object);
      return visit(expression.key);
    case 'call':
      visit(expression.callee);
      for (const item of expression.items) visit(item.value);
      return;
    case 'record':
    case 'list':
      for (const item of expression.items) visit(item.value);
      return;
    case 'join':
      for (const part of expression.parts) visit(part);
      return;
    case 'choice':
      if (expression.test) visit(expression.test);
      for (const option of expression.options) visit(option);
      return;
    case 'assign':
      visit(expression.value);
      return visit(expression.target);
    case 'operation':
      for (const operand of expression.operands) visit(operand);
      return;
    default:
  }
}

/** The expressions that a statement itself evaluates, without those of nested statements or the targets it declares. */
export function expressionsOf(statement: Statement): Expression[] {
  switch (statement.kind) {
    case 'expression':
    case 'declare':
    case 'return':
    case 'throw':
      return statement.value ? [statement.value] : [];
    case 'if':
    case 'loop':
      return statement.test ? [statement.test] : [];
    case 'each':
      return [statement.over];
    case 'switch':
      return [...(statement.subject ? [statement.subject] : []), ...statement.cases.flatMap((branch) => branch.tests)];
    default:
      return [];
  }
}

/** The lists of statements directly inside a statement. Functions and types are not entered. */
export function bodiesOf(statement: Statement): Statement[][] {
  switch (statement.kind) {
    case 'block':
    case 'label':
    case 'defer':
      return [statement.body];
    case 'if':
      return [statement.setup ?? [], statement.then, statement.otherwise];
    case 'loop':
      return [statement.setup ?? [], statement.body, statement.update ?? [], statement.otherwise ?? []];
    case 'each':
      return [statement.body, statement.otherwise ?? []];
    case 'switch':
      return [statement.setup ?? [], ...statement.cases.map((branch) => branch.body)];
    case 'try':
      return [
        statement.body,
        ...statement.catches.map((handler) => handler.body),
        statement.otherwise ?? [],
        statement.finally ?? [],
      ];
    default:
      return [];
  }
}

/** A name that a pattern binds. `path` leads to its part of the value, by key or position. */
interface Bound {
  name: Extract<Expression, { kind: 'name' }>;
  path: string[];
  /** The default, which a pattern writes as an `assign`. */
  fallback?: Expression;
}

/** The names that a declaration's or assignment's target binds. */
export function boundBy(target: Expression, path: string[] = []): Bound[] {
  switch (target.kind) {
    case 'name':
      return [{ name: target, path }];
    case 'assign':
      return boundBy(target.target, path).map((bound) =>
        bound.path.length === path.length ? { ...bound, fallback: target.value } : bound,
      );
    case 'record':
    case 'list':
      return target.items.flatMap((item, position) =>
        boundBy(item.value, item.spread ? path : [...path, item.name ?? String(position)]),
      );
    default:
      return [];
  }
}

/** `a.b.c` as `['a', 'b', 'c']`, with `self` as `this`. Undefined for anything but names and members. */
export function pathOf(expression: Expression): string[] | undefined {
  if (expression.kind === 'name') return [expression.name];
  if (expression.kind === 'self') return ['this'];
  if (expression.kind !== 'member') return undefined;
  const path = pathOf(expression.object);
  path?.push(expression.name);
  return path;
}

/** The name of a variable, or the last name of a member. */
export function lastName(expression: Expression): string | undefined {
  return expression.kind === 'name' || expression.kind === 'member' ? expression.name : undefined;
}

/** The first item with one of these keywords or keys. */
export function itemNamed(items: readonly Item[], ...names: string[]): Expression | undefined {
  return items.find((item) => item.name !== undefined && names.includes(item.name))?.value;
}

/** The item at a position among those that have no keyword. */
export function itemAt(items: readonly Item[], position: number): Expression | undefined {
  return items.filter((item) => item.name === undefined).at(position)?.value;
}

/** A type's own name: `*pb.Client`, `List<User>` and `User?` give `Client`, `List` and `User`. */
export function plainType(type: string): string {
  return typePath(type).at(-1) ?? '';
}

/** A type's qualified name, without its arguments and marks: `*pb.Client` gives `['pb', 'Client']`. */
export function typePath(type: string): string[] {
  const written = /[\p{L}_$][\p{L}\p{N}_$.:\\]*/u.exec(type)?.[0] ?? '';
  return written.split(/[.:\\]+/).filter(Boolean);
}

/** The content of a text literal. */
export function literalText(expression: Expression | undefined): string | undefined {
  return expression?.kind === 'text' ? expression.text : undefined;
}
