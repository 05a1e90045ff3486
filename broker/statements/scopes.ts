import type { Expression } from '../languages/code.js';
import type { Language } from '../languages/language.js';
import type { Access, Binding, Definition, Graph, Routine, Use } from './graph.js';

interface Declared {
  binding: Binding;
  since: number;
  /** It began with an assignment. */
  assigned?: boolean;
}

export interface Scope {
  parent?: Scope;
  routine: Routine;
  variables?: Map<string, Declared>;
  /** The name of the type that `self` is here. */
  owner?: string;
  /** In the body of a type: the names of its fields. */
  fields?: ReadonlySet<string>;
  /** The names that `global` or `nonlocal` takes from the code around. */
  borrowed?: Set<string>;
}

/** The name that stands for `self`. No variable can have it. */
export const SELF = '<self>';

interface Mention {
  name: string;
  scope: Scope;
  time: number;
  access: Use | Definition;
}

const UNBOUND: Binding = { name: '', kind: 'outer', definitions: [], uses: [] };

/** Collects declarations and mentions of names, and joins them at the end, when hoisted ones are known too. */
export class Names {
  private readonly mentions: Mention[] = [];
  private readonly undeclared = new Map<string, Binding>();

  constructor(
    private readonly graph: Graph,
    readonly language: Language,
  ) {}

  /** Declaring a name again in one scope gives the same variable. */
  declare(scope: Scope, name: string, kind: Binding['kind'], type?: string, hoisted = false): void {
    const variables = (scope.variables ??= new Map<string, Declared>());
    if (variables.has(name)) return;
    const binding = { name, kind, routine: scope.routine, type, definitions: [], uses: [] };
    variables.set(name, { binding, since: hoisted ? 0 : this.mentions.length });
  }

  /** Declares a name that is assigned to, in the languages where that is how variables begin. */
  assign(scope: Scope, name: string): void {
    if (!this.language.assignmentDeclares || routineScope(scope).borrowed?.has(name)) return;
    // A block or lambda changes the variables around it, where a named function makes its own.
    if (scope.routine.function?.name === undefined && typeof this.find(name, scope, Infinity) === 'object') return;
    const home = routineScope(scope);
    this.declare(home, name, 'local', undefined, true);
    (home.variables?.get(name) as Declared).assigned = true;
  }

  borrow(scope: Scope, name: string): void {
    (routineScope(scope).borrowed ??= new Set()).add(name);
  }

  use(scope: Scope, name: string, at: Omit<Access, 'binding'>, expression: Expression): void {
    const access = { binding: UNBOUND, path: at.path, point: at.point, node: at.node };
    at.point.uses.push(access);
    this.graph.useOf.set(expression, access);
    this.mentions.push({ name, scope, time: this.mentions.length, access });
  }

  define(scope: Scope, name: string, definition: Omit<Definition, 'binding'>): void {
    const access = { binding: UNBOUND, ...definition };
    definition.point.definitions.push(access);
    this.mentions.push({ name, scope, time: this.mentions.length, access });
  }

  bind(): void {
    for (const { name, scope, time, access } of this.mentions) {
      const found = name === SELF ? 'self' : this.find(name, scope, time);
      if (found === 'field') access.path = [name, ...access.path];
      access.binding = typeof found === 'string' ? this.self(scope) : (found ?? this.shared(name, 'outer', name));
      if ('given' in access) record(access);
      else access.binding.uses.push(access);
    }
  }

  private find(name: string, from: Scope, time: number): Binding | 'field' | undefined {
    let later: Binding | undefined;
    let isClosed = false;
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
      if (this.language.bareMembers && scope.fields?.has(name)) return 'field';
      const variable = scope.variables?.get(name);
      // Constants, functions and imports are seen from everywhere.
      if (isClosed && variable?.assigned && !/^\p{Lu}/u.test(name)) continue;
      const opensRoutine = scope.parent?.routine !== scope.routine && scope.routine.function?.name !== undefined;
      if (opensRoutine && this.language.closedFunctions && !scope.borrowed?.has(name)) isClosed = true;
      if (variable && variable.since <= time) return variable.binding;
      // A function may use what the code around it declares after it.
      if (scope.routine !== from.routine) later ??= variable?.binding;
    }
    return later;
  }

  private self(from: Scope): Binding {
    let scope: Scope | undefined = from;
    while (scope && scope.owner === undefined) scope = scope.parent;
    return this.shared(`${SELF}${scope?.owner ?? ''}`, 'self', 'self', scope?.owner);
  }

  private shared(key: string, kind: Binding['kind'], name: string, type?: string): Binding {
    let binding = this.undeclared.get(key);
    if (!binding) this.undeclared.set(key, (binding = { name, kind, type, definitions: [], uses: [] }));
    return binding;
  }
}

/** The outermost scope of the routine that `scope` is in. */
export function routineScope(scope: Scope): Scope {
  while (scope.parent?.routine === scope.routine) scope = scope.parent;
  return scope;
}

/** A nested function's change to a variable around it may also happen where that function is written. */
function record(definition: Definition): void {
  const { binding } = definition;
  binding.definitions.push(definition);
  let { routine } = definition.point;
  while (routine.host && routine !== binding.routine && (routine.callback || binding.routine)) {
    routine.host.definitions.push(definition);
    routine = routine.host.routine;
  }
}
