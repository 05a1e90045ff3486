import { bodiesOf, boundBy, eachOperand, expressionsOf, plainType } from '../../languages/children.js';
import type {
  Annotation,
  Expression,
  FunctionCode,
  Import,
  Item,
  Statement,
  TypeCode,
  Variable,
} from '../../languages/code.js';
import type { Language } from '../../languages/language.js';
import { clientSetUpBy } from '../values/clients.js';
import { builderOf, idiomOf } from '../values/idiom-table.js';
import { Scope, type Binding, type Write } from './scope.js';

const HOW_BY_OPERATOR = new Map<string, Write['how']>([
  ['=', 'set'],
  [':=', 'set'],
  ['+=', 'add'],
  ['.=', 'add'],
  ['<<', 'add'],
  ['||=', 'default'],
  ['??=', 'default'],
]);

/** Which declaration each name of a file stands for, and where each gets its values. */
export class Bindings {
  readonly file = new Scope();
  readonly imports: Import[] = [];
  /** The members of the file's types, by plain name. A type declared elsewhere is here if it has methods here. */
  readonly types = new Map<string, Scope>();
  readonly variables = new Map<Variable, Binding>();
  private readonly scopes = new Map<Expression, Scope>();
  /** Assignments wait until every declaration is known, as a function may assign to a name declared below it. */
  private readonly deferred: (() => void)[] = [];

  constructor(
    private readonly language: Language,
    body: readonly Statement[],
  ) {
    this.body(body, this.file);
    for (const bind of this.deferred) bind();
  }

  /** The scope that a name or `self` is used in. */
  scopeOf(expression: Expression): Scope {
    return this.scopes.get(expression) ?? this.file;
  }

  /** The declaration of a name, or of a field of `self`. */
  of(expression: Expression): Binding | undefined {
    if (expression.kind === 'name') return this.find(expression.name, this.scopeOf(expression), expression.node.start);
    if (expression.kind !== 'member' || expression.object.kind !== 'self') return undefined;
    return this.member(this.selfOf(expression.object), expression.name);
  }

  /** The members of the type that `self` is. */
  selfOf(expression: Expression): Scope | undefined {
    for (let scope: Scope | undefined = this.scopeOf(expression); scope; scope = scope.parent) {
      if (scope.owner?.type) return scope;
    }
    return undefined;
  }

  /** A type's member, or one that it inherits from a type in this file. */
  member(members: Scope | undefined, name: string, depth = 0): Binding | undefined {
    let found = members?.names.get(name);
    for (const base of depth < 4 ? (members?.owner?.type?.bases ?? []) : []) {
      found ??= this.member(this.types.get(plainType(base)), name, depth + 1);
    }
    return found;
  }

  find(name: string, from: Scope, at = Infinity): Binding | undefined {
    let second: Binding | undefined;
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
      const binding = scope.owner?.type ? this.member(scope, name) : scope.names.get(name);
      if (!binding) continue;
      if (scope.owner?.type && scope !== from.home && !this.language.bareMembers) {
        // Constants of a Ruby module or a TypeScript namespace are seen by their bare names.
        if (binding.from !== undefined || binding.declared?.kind === 'type') second ??= binding;
      } else if (this.language.scope === 'block' && scope.home === from.home && at < (binding.from ?? 0)) {
        second ??= binding;
      } else return binding;
    }
    return second;
  }

  private body(body: readonly Statement[], scope: Scope): void {
    for (const statement of body) this.statement(statement, scope);
  }

  private statement(statement: Statement, scope: Scope): void {
    switch (statement.kind) {
      case 'namespace':
        return;
      case 'import':
        return this.import(statement.import, scope);
      case 'function':
        return this.function(statement.function, scope, true);
      case 'type':
        return this.type(statement.type, scope);
      case 'declare':
        if (statement.value) this.expression(statement.value, scope);
        return this.declare(statement, scope);
      case 'expression':
        this.expression(statement.value, scope);
        return this.change(statement.value, scope);
      case 'return':
        if (!statement.value) return;
        this.expression(statement.value, scope);
        // What a PHP file returns is what it gives to those that load it.
        if (scope === this.file) this.export([], { how: 'set', value: statement.value, path: [], from: 0, scope });
        return;
      default:
        this.compound(statement, scope);
    }
  }

  private compound(statement: Statement, outer: Scope): void {
    const setup = 'setup' in statement ? statement.setup : undefined;
    const scope = setup?.length || statement.kind === 'each' ? new Scope(outer) : outer;
    this.body(setup ?? [], scope);
    for (const expression of expressionsOf(statement)) this.expression(expression, scope);
    if (statement.kind === 'each') this.declare(statement, scope);
    for (const body of bodiesOf(statement)) if (body !== setup && body.length > 0) this.body(body, new Scope(scope));
  }

  private declare(statement: Extract<Statement, { kind: 'declare' | 'each' }>, scope: Scope): void {
    const isEach = statement.kind === 'each';
    const value = isEach ? statement.over : statement.value;
    const isHoisted = this.language.scope === 'function' || (!isEach && statement.hoisted);
    const from = (value ?? statement.target).node.end;
    for (const { name, path, fallback } of boundBy(statement.target)) {
      const binding = (isHoisted ? scope.home : scope).declare(name.name);
      this.scopes.set(name, scope);
      binding.from ??= name === statement.target && !value ? name.node.start : from;
      if (path.length === 0) binding.type ??= statement.type;
      if (value) this.write(() => binding, { how: isEach ? 'each' : 'set', value, path, fallback, from, scope });
    }
  }

  private write(target: () => Binding | undefined, write: Write): void {
    this.deferred.push(() => target()?.writes.push(write));
  }

  private import(code: Import, scope: Scope): void {
    this.imports.push(code);
    for (const { name, local } of code.bindings) {
      // Python's `import a.b` binds `a`.
      const [first = '', second] = local.split('.');
      const imported = second === undefined ? code : { ...code, module: first };
      if (local !== '*') scope.home.declare(first).declared = { kind: 'import', import: imported, name };
    }
  }

  private function(code: FunctionCode, outer: Scope, isNamed: boolean): void {
    const parent = code.owner ? this.membersOf(code.owner, code) : outer;
    if (isNamed && code.name) {
      const binding = parent.home.declare(code.name);
      if (binding.declared?.kind === 'function') binding.declared.overloads.push(code);
      else binding.declared ??= { kind: 'function', overloads: [code] };
    }
    const scope = new Scope(parent, { function: code });
    this.annotations(code.annotations, outer);
    for (const variable of code.parameters) {
      const names = variable.pattern ? boundBy(variable.pattern) : [{ name: variable, path: [], fallback: undefined }];
      for (const { name, path, fallback } of names) {
        const binding = scope.declare(name.name);
        binding.declared = { kind: 'parameter', variable, path, fallback };
        if (path.length === 0) binding.type = variable.type;
        if (!this.variables.has(variable)) this.variables.set(variable, binding);
      }
      this.annotations(variable.annotations, outer);
      if (variable.value) this.expression(variable.value, scope);
    }
    this.body(code.body, scope);
  }

  private membersOf(name: string, { node }: FunctionCode): Scope {
    let members = this.types.get(name);
    if (!members) {
      const type: TypeCode = { node, name, form: 'class', bases: [], annotations: [], fields: [], body: [] };
      this.types.set(name, (members = new Scope(this.file, { type })));
    }
    return members;
  }

  private type(type: TypeCode, outer: Scope): void {
    const earlier = this.types.get(type.name);
    // Methods may come before their type, and some languages open a type twice.
    const members = type.name && earlier?.parent === outer ? earlier : new Scope(outer, { type });
    if (members.owner && type.fields.length > 0) members.owner.type = type;
    if (type.name) {
      this.types.set(type.name, members);
      outer.home.declare(type.name).declared ??= { kind: 'type', members };
    }
    this.annotations(type.annotations, members);
    for (const variable of type.fields) {
      const binding = members.declare(variable.name);
      binding.declared = { kind: 'field', variable };
      binding.type = variable.type;
      this.variables.set(variable, binding);
      this.annotations(variable.annotations, members);
      if (!variable.value) continue;
      this.expression(variable.value, members);
      binding.writes.push({ how: 'set', value: variable.value, path: [], from: 0, scope: members });
    }
    this.body(type.body, members);
  }

  private annotations(annotations: readonly Annotation[], scope: Scope): void {
    for (const { items } of annotations) for (const { value } of items) this.expression(value, scope);
  }

  private expression(expression: Expression, scope: Scope): void {
    if (expression.kind === 'name' || expression.kind === 'self') this.scopes.set(expression, scope);
    else if (expression.kind === 'function') this.function(expression.function, scope, false);
    else if (expression.kind === 'block') this.body(expression.body, new Scope(scope));
    else eachOperand(expression, (operand) => this.expression(operand, scope));

    if (expression.kind === 'assign') this.assign(expression, scope);
    else if (expression.kind === 'record') this.construct(expression, scope);
    else if (expression.kind === 'call') this.call(expression, scope);
  }

  private assign({ node, target, operator, value }: Extract<Expression, { kind: 'assign' }>, scope: Scope): void {
    const how = HOW_BY_OPERATOR.get(operator);
    if (!how) return;
    const write: Write = { how, value, path: [], from: node.end, scope };
    for (const { name, path, fallback } of boundBy(target)) {
      if (this.language.assignmentDeclares && how !== 'add') scope.home.declare(name.name).from ??= node.end;
      this.write(() => this.of(name) ?? this.file.declare(name.name), { ...write, path, fallback });
    }
    const places = target.kind === 'list' ? target.items.map((item) => item.value) : [target];
    places.forEach((place, position) =>
      this.assignMember(place, place === target ? write : { ...write, path: [String(position)] }),
    );
  }

  private assignMember(target: Expression, write: Write): void {
    const members: string[] = [];
    let root = target;
    for (; root.kind === 'member' || root.kind === 'index'; root = root.object) {
      if (root.kind === 'member') members.unshift(root.name);
      else if (root.key.kind === 'text') members.unshift(root.key.text);
      else return;
    }
    const [first, ...rest] = members;
    if (first === undefined) return;
    if (root.kind === 'self') {
      const field = (): Binding | undefined =>
        this.member(this.selfOf(root), first) ?? this.selfOf(root)?.declare(first);
      this.write(field, rest.length > 0 ? { ...write, members: rest } : write);
    } else if (root.kind === 'name') {
      const isExports = (root.name === 'module' && first === 'exports') || root.name === 'exports';
      if (isExports && this.language.ecosystem === 'npm') this.export(root.name === 'module' ? rest : members, write);
      else this.write(() => this.of(root), { ...write, members });
    }
  }

  /** CommonJS's exports are the module's default export. */
  private export(members: string[], write: Write): void {
    this.write(() => this.file.declare('default'), members.length > 0 ? { ...write, members } : write);
  }

  /** `Client{base: x}` gives the field a value that the type's methods may see. */
  private construct({ type, items }: Extract<Expression, { kind: 'record' }>, scope: Scope): void {
    if (type === undefined || type.startsWith('<') || type.includes('.')) return;
    for (const { name, value } of items) {
      if (name === undefined) continue;
      const write: Write = { how: 'set', value, path: [], from: value.node.end, scope };
      this.write(() => this.types.get(plainType(type))?.names.get(name), write);
    }
  }

  private call(call: Extract<Expression, { kind: 'call' }>, scope: Scope): void {
    if (call.creates && call.callee.kind === 'name') this.passToConstructor(call.callee.name, call.items, scope);
    const [first, second] = call.items;
    if (first?.value.kind !== 'text') return;
    const idiom = idiomOf(this.language, call)?.idiom;
    if (idiom === 'import') this.imports.push({ node: call.node, module: first.value.text, bindings: [] });
    if (idiom !== 'define' || !second) return;
    const binding = this.file.declare(first.value.text);
    this.write(() => binding, { how: 'set', value: second.value, path: [], from: call.node.end, scope });
  }

  /** What the file passes to a type's constructor, as an enum's constants do, is what its parameters can be. */
  private passToConstructor(type: string, items: readonly Item[], scope: Scope): void {
    this.deferred.push(() => {
      const declared = this.types.get(type)?.names.get('constructor')?.declared;
      const code =
        declared?.kind === 'function'
          ? declared.overloads.find(({ parameters }) => parameters.length === items.length)
          : undefined;
      items.forEach(({ name, value }, position) => {
        const parameter =
          name === undefined ? code?.parameters[position] : code?.parameters.find((one) => one.name === name);
        const binding = parameter && this.variables.get(parameter);
        if (binding && scope.home !== binding.scope) (binding.passed ??= []).push(value);
      });
    });
  }

  private change(value: Expression, scope: Scope): void {
    const builder = builderOf(this.language, value) ?? clientSetUpBy(value);
    if (builder) this.write(() => this.of(builder), { how: 'change', value, path: [], from: value.node.end, scope });
  }
}
