import type { Expression, FunctionCode, Import, TypeCode, Variable } from '../../languages/code.js';

/** One place where a name gets a value. */
export interface Write {
  /**
   * `set` replaces the value, `add` is `+=`, `default` is `||=`, `each` takes the items of a collection in turn, and
   * `change` is a call on a builder, which gives the builder's new state.
   */
  how: 'set' | 'add' | 'default' | 'each' | 'change';
  value: Expression;
  /** The part of `value` that a pattern takes. */
  path: string[];
  fallback?: Expression;
  /** For `name.a.b = value`: `['a', 'b']`. */
  members?: string[];
  /** The offset from which it holds. */
  from: number;
  scope: Scope;
}

export interface Binding {
  name: string;
  scope: Scope;
  /** In the order of the source. */
  writes: Write[];
  /** The declared type, as written. */
  type?: string;
  /** The offset from which a local variable hides outer ones. */
  from?: number;
  /** For a constructor's parameter: the arguments that this file passes. */
  passed?: Expression[];
  declared?:
    | { kind: 'field'; variable: Variable }
    | { kind: 'parameter'; variable: Variable; path: string[]; fallback?: Expression }
    | { kind: 'function'; overloads: FunctionCode[] }
    | { kind: 'type'; members: Scope }
    | { kind: 'import'; import: Import; name: string };
}

/** A file, type, function or block. */
export class Scope {
  readonly names = new Map<string, Binding>();
  /** The nearest scope that is not a block. */
  readonly home: Scope;

  constructor(
    readonly parent?: Scope,
    readonly owner?: { function?: FunctionCode; type?: TypeCode },
  ) {
    this.home = parent && !owner ? parent.home : this;
  }

  declare(name: string): Binding {
    let binding = this.names.get(name);
    if (!binding) this.names.set(name, (binding = { name, scope: this, writes: [] }));
    return binding;
  }

  /** Whether `inner` is this scope or lies in it. */
  holds(inner: Scope | undefined): boolean {
    while (inner && inner !== this) inner = inner.parent;
    return inner === this;
  }
}
