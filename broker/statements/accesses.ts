import type { Expression, FunctionCode, Statement } from '../languages/code.js';
import { changeBy, partRead } from './accessors.js';
import type { Call, Definition, Given, Point } from './graph.js';
import { SELF, type Names, type Scope } from './scopes.js';

/** Builds what an expression may hold besides values. */
export interface Nested {
  function(code: FunctionCode, host: Point, callback: boolean): void;
  block(body: Statement[]): void;
}

/** What a target receives, and how its names begin when the statement declares them. */
interface Write extends Pick<Definition, 'given' | 'picks' | 'omits' | 'replaces'> {
  declare?: (name: string) => void;
}

const REMOVALS = new Set(['delete', 'del', 'unset']);
const NOTHING: Given = { kind: 'nothing' };

/** Records the variables that the expressions of one point read and write. */
export class Accesses {
  /** Above zero inside an operand that may not run. */
  private optional = 0;

  constructor(
    private readonly names: Names,
    private readonly nested: Nested,
    private readonly scope: Scope,
    private readonly point: Point,
  ) {}

  read(expression: Expression | undefined): void {
    switch (expression?.kind) {
      case 'name':
      case 'self':
      case 'member':
      case 'index':
        return this.readVariable(expression);
      case 'call':
        return partRead(expression) ? this.readVariable(expression) : this.readCall(expression);
      case 'join':
        return expression.parts.forEach((part) => this.read(part));
      case 'choice':
        this.read(expression.test);
        this.optional++;
        expression.options.forEach((option) => this.read(option));
        this.optional--;
        return;
      case 'record':
      case 'list':
        return expression.items.forEach((item) => this.read(item.value));
      case 'assign': {
        const replaces = expression.operator === '=' || expression.operator === ':=';
        this.read(expression.value);
        if (!replaces) this.read(expression.target);
        // `x += y` reads `x`, so the new definition stands for the old one too.
        const value = replaces ? expression.value : expression;
        return this.write(expression.target, { given: { kind: 'value', value }, picks: [], replaces: true });
      }
      case 'function':
        return this.nested.function(expression.function, this.point, false);
      case 'block':
        return this.nested.block(expression.body);
      case 'operation':
        return this.readOperation(expression);
      default:
    }
  }

  write(target: Expression, write: Write): void {
    if (target.kind === 'record' || target.kind === 'list') {
      const keys = target.items.flatMap((item) => item.name ?? []);
      target.items.forEach(({ name, value, spread }, position) => {
        const picks = spread ? write.picks : [...write.picks, name ?? position];
        this.write(value, { ...write, picks, omits: spread ? keys : undefined });
      });
    } else if (target.kind === 'assign') {
      // A default in a pattern.
      this.read(target.value);
      this.write(target.target, write);
    } else if (target.kind === 'choice') {
      target.options.forEach((option, position) => (position === 0 ? this.write(option, write) : this.read(option)));
    } else if (target.kind === 'operation') {
      for (const operand of target.operands) this.write(operand, write);
    } else if (target.kind === 'call' && write.declare) {
      // A pattern such as `Some(x)`.
      for (const item of target.items) this.write(item.value, write);
    } else {
      if (target.kind === 'name') {
        if (target.name === '_') return;
        if (write.declare) write.declare(target.name);
        else this.names.assign(this.scope, target.name);
      }
      this.define(target, [], write, true);
    }
  }

  private define(target: Expression, path: string[], write: Write, unread: boolean): void {
    let { replaces } = write;
    let root = target;
    for (;;) {
      const part = partRead(root);
      if (part) path.unshift(part.key);
      else if (root.kind !== 'index') break;
      else {
        if (unread) this.read(root.key);
        path = [];
        replaces = false;
      }
      root = part ? part.object : (root as Extract<Expression, { kind: 'index' }>).object;
    }
    if (root.kind !== 'name' && root.kind !== 'self') return unread ? this.read(root) : undefined;
    const { given, picks, omits } = write;
    const definition = { path, point: this.point, node: target.node, given, picks, omits };
    const name = root.kind === 'self' ? SELF : root.name;
    this.names.define(this.scope, name, { ...definition, replaces: replaces && this.optional === 0 });
  }

  private readVariable(expression: Expression): void {
    const path: string[] = [];
    let root = expression;
    for (let part = partRead(root); part; part = partRead(root)) {
      if (root.kind === 'call') this.point.calls.push(root);
      path.unshift(part.key);
      root = part.object;
    }
    if (root.kind === 'name' || root.kind === 'self') {
      const name = root.kind === 'self' ? SELF : root.name;
      this.names.use(this.scope, name, { path, point: this.point, node: expression.node }, expression);
    } else if (root.kind === 'index') {
      this.read(root.object);
      this.read(root.key);
    } else this.read(root);
  }

  private readCall(call: Call): void {
    this.read(call.callee.kind === 'member' ? call.callee.object : call.callee);
    for (const { value } of call.items) {
      if (value.kind === 'function') this.nested.function(value.function, this.point, true);
      else this.read(value);
    }
    this.point.calls.push(call);
    const change = changeBy(call);
    if (!change) return;
    // In `text.append(a).append(b)`, both calls change `text`.
    let { object } = change;
    while (object.kind === 'call') {
      const earlier = changeBy(object);
      if (!earlier) break;
      object = earlier.object;
    }
    const write: Write = { given: { kind: 'arguments', values: change.values }, picks: [], replaces: change.replaces };
    this.define(object, change.key === undefined ? [] : [change.key], write, false);
  }

  private readOperation(operation: Extract<Expression, { kind: 'operation' }>): void {
    const { operator, operands } = operation;
    if (operator === 'global' || operator === 'nonlocal') {
      for (const operand of operands) if (operand.kind === 'name') this.names.borrow(this.scope, operand.name);
      return;
    }
    if (REMOVALS.has(operator)) {
      for (const operand of operands) this.define(operand, [], { given: NOTHING, picks: [], replaces: true }, true);
      return;
    }
    for (const operand of operands) this.read(operand);
    const [first, second] = operands;
    if (first && second && operator === '<<' && this.point.statement?.kind === 'expression') {
      this.define(first, [], { given: { kind: 'arguments', values: [second] }, picks: [], replaces: false }, false);
    }
  }
}
