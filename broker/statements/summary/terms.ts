// Turns expressions into terms. A variable stands for the definitions that reach it, so an overwritten value is gone.
import { lastName, pathOf } from '../../languages/children.js';
import type { Expression, Item, Statement, Variable } from '../../languages/code.js';
import type { Language } from '../../languages/language.js';
import { partRead } from '../accessors.js';
import type { Binding, Call, Definition, Graph, Routine, Use } from '../graph.js';
import type { ReachingDefinitions } from '../reaching.js';
import { FIXED, UNKNOWN, type Ref, type Slot, type Term } from './summary.js';

/** A use that more definitions reach keeps the last ones. */
const MAX_DEFINITIONS = 200;
const WORD = /^[A-Za-z_][\w-]{0,39}$/;
const REQUEST_MARK = /Param|PathVariable|Header|^(?:From\w+|Query|Body|Form)$/;
/** Methods that give a callback what their receiver holds. */
const GIVES_ELEMENTS =
  /each|map|filter|find|some|every|reduce|then|present|select|where|sort|collect|^(?:let|also|any|all|tap|peek)\b/i;
/** Operators whose result holds their operands. */
const KEEPS = new Set(['%', '<<', '|', '+', '&&', 'and', '<-', 'yield']);

export class Terms {
  readonly all: Term[] = [{ kind: 'fixed' }, { kind: 'unknown' }];
  /** The lines of the uses that more definitions reach than are kept. */
  readonly crowded: number[] = [];
  private readonly known = new Map<Expression | Definition | Binding, Ref>();
  /** Definitions are filled in from a list, because a chain of them can be longer than the stack. */
  private readonly unfilled: { definition: Definition; term: { value: Ref } }[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly reaching: ReachingDefinitions,
    private readonly language: Language,
    private readonly numbers: ReadonlyMap<Routine, number>,
  ) {}

  /** Completes the terms that were asked for so far. */
  fill(): void {
    for (let next = this.unfilled.pop(); next; next = this.unfilled.pop()) {
      next.term.value = this.valueOf(next.definition);
    }
  }

  of(expression: Expression): Ref {
    const use = this.graph.useOf.get(expression);
    if (expression.kind !== 'call') return use ? this.ofUse(use) : this.make(expression);
    const part = partRead(expression);
    if (!part) return this.ofCall(expression);
    return use ? this.ofUse(use) : this.parts(this.of(part.object), [part.key], expression.node.line);
  }

  ofCall(call: Call): Ref {
    let ref = this.known.get(call);
    if (ref === undefined) this.known.set(call, (ref = this.add(this.callTerm(call))));
    return ref;
  }

  /** Ruby calls a method with no parentheses, so `user.save` is lowered as a read. */
  ofBareCall(use: Use): Ref {
    const on = this.ofUse({ ...use, path: use.path.slice(0, -1) });
    return this.add({ kind: 'call', line: use.node.line, name: use.path.at(-1) ?? '', on, slots: [] });
  }

  ofDefinition(definition: Definition): Ref {
    const { binding, path, given, node } = definition;
    let ref = this.known.get(definition);
    if (ref !== undefined) return ref;
    if (given.kind === 'declaration') ref = this.declared(given.statement, binding.name);
    else {
      const term: Term = { kind: 'variable', line: node.line, name: path.at(-1) ?? binding.name, value: UNKNOWN };
      if (path.length === 0 && binding.type) term.type = binding.type;
      const alias = given.kind === 'parameter' ? requestNameOf(given.parameter) : undefined;
      if (alias) term.alias = alias;
      this.unfilled.push({ definition, term });
      ref = this.add(term);
    }
    this.known.set(definition, ref);
    return ref;
  }

  ofUse(use: Use): Ref {
    const { binding, path, point } = use;
    const { line } = use.node;
    const reach = this.reaching.of(use);
    const telling = reach.definitions.filter(isTelling);
    if (telling.length > MAX_DEFINITIONS) this.crowded.push(line);
    const definitions = telling.filter((each) => each.path.length <= path.length).slice(-MAX_DEFINITIONS);
    const deeper = telling.filter((each) => each.path.length > path.length).slice(-MAX_DEFINITIONS);
    const overwritten = deeper
      .filter((each) => each.replaces)
      .map((each) => ({
        rest: each.path.slice(path.length),
        ...this.reaching.of({ binding, path: each.path, point }),
      }));
    const options: Ref[] = [];
    const offer = (value: Ref, survives: (later: (typeof overwritten)[number]) => boolean): void => {
      const paths = overwritten.filter((later) => !survives(later)).map((later) => later.rest);
      options.push(paths.length > 0 ? this.add({ kind: 'without', of: value, paths }) : value);
    };
    if (reach.outside) offer(this.parts(this.outside(use), path, line), (later) => later.outside);
    for (const each of definitions) {
      const value = this.parts(this.ofDefinition(each), path.slice(each.path.length), line);
      offer(value, (later) => later.definitions.includes(each));
    }
    for (const each of deeper) {
      let value = this.ofDefinition(each);
      for (let depth = each.path.length - 1; depth >= path.length; depth--) {
        const owner = each.path[depth - 1] ?? binding.type ?? binding.name;
        value = this.add({ kind: 'record', line: each.node.line, owner, slots: [{ name: each.path[depth], value }] });
      }
      options.push(value);
    }
    return options.length === 0 ? UNKNOWN : this.any(options);
  }

  private add(term: Term): Ref {
    return this.all.push(term) - 1;
  }

  private any(refs: Ref[]): Ref {
    const of = [...new Set(refs)];
    return of.length > 1 ? this.add({ kind: 'any', of }) : (of[0] ?? FIXED);
  }

  private parts(root: Ref, keys: readonly string[], line: number): Ref {
    return keys.reduce((of, key) => this.add({ kind: 'part', line, of, key }), root);
  }

  private outside({ binding, point, node }: Use): Ref {
    if (binding.kind !== 'self') {
      return this.add({ kind: 'name', line: node.line, name: binding.name, within: ownerOf(point.routine) });
    }
    let ref = this.known.get(binding);
    if (ref === undefined) this.known.set(binding, (ref = this.add({ kind: 'self', type: binding.type })));
    return ref;
  }

  private make(expression: Exclude<Expression, Call>): Ref {
    const { line } = expression.node;
    switch (expression.kind) {
      case 'text':
        if (WORD.test(expression.text)) return this.add({ kind: 'text', line, word: expression.text });
        return /\w[.:/]+\w|^\//.test(expression.text.slice(0, 200)) ? this.add({ kind: 'text', line }) : FIXED;
      case 'member':
      case 'index': {
        const key = partRead(expression)?.key ?? (expression.kind === 'index' ? keyNamed(expression.key) : undefined);
        const of = this.of(expression.object);
        return key === undefined ? this.add({ kind: 'element', of }) : this.parts(of, [key], line);
      }
      case 'join':
        return this.add({ kind: 'join', line, of: expression.parts.map((part) => this.of(part)) });
      case 'choice':
        return this.any(expression.options.map((option) => this.of(option)));
      case 'list':
        if (expression.items.every((item) => item.name === undefined)) {
          return this.any(expression.items.map((item) => this.of(item.value)));
        }
        return this.add({ kind: 'record', line, slots: this.slots(expression.items) });
      case 'record':
        return this.add({ kind: 'record', line, type: expression.type, slots: this.slots(expression.items) });
      case 'assign':
        if (expression.operator === '=' || expression.operator === ':=') return this.of(expression.value);
        return this.any([this.of(expression.target), this.of(expression.value)]);
      case 'function':
        return this.function(this.graph.routineOf.get(expression.function));
      case 'block':
        return this.any(resultsOf(expression.body).map((result) => this.of(result)));
      case 'operation': {
        const { operator, operands } = expression;
        if (!KEEPS.has(operator)) return FIXED;
        if (operator === '%') return this.add({ kind: 'join', line, of: operands.map((each) => this.of(each)) });
        return this.any((/^(?:&&|and)$/.test(operator) ? operands.slice(-1) : operands).map((each) => this.of(each)));
      }
      default:
        return expression.kind === 'literal' ? FIXED : UNKNOWN;
    }
  }

  private slots(items: readonly Item[]): Slot[] {
    return items.map(({ name, value, spread }) => {
      const slot: Slot = { value: this.of(value) };
      if (name !== undefined) slot.name = name;
      if (spread) slot.spread = true;
      return slot;
    });
  }

  private callTerm(call: Call): Term {
    const { callee, items } = call;
    const name = lastName(callee) ?? '';
    const first = items[0]?.value;
    if (first?.kind === 'text' && this.language.strings.calls[pathOf(callee)?.join('.') ?? ''] === 'import') {
      return { kind: 'import', module: first.text, name: '*' };
    }
    const term: Term = { kind: 'call', line: call.node.line, name, slots: this.slots(items) };
    if (callee.kind === 'member') term.on = this.of(callee.object);
    else term.callee = this.of(callee);
    if (call.creates) term.creates = true;
    return term;
  }

  private function(routine: Routine | undefined): Ref {
    const number = routine && this.numbers.get(routine);
    return number === undefined ? FIXED : this.add({ kind: 'function', function: number });
  }

  private declared(statement: Statement, local: string): Ref {
    if (statement.kind === 'function') return this.function(this.graph.routineOf.get(statement.function));
    if (statement.kind !== 'import') return this.add({ kind: 'type', name: local });
    const { module, bindings } = statement.import;
    return this.add({ kind: 'import', module, name: bindings.find((each) => each.local === local)?.name ?? '*' });
  }

  private valueOf(definition: Definition): Ref {
    const { given, omits, node, point } = definition;
    let { picks } = definition;
    let value: Ref;
    if (given.kind === 'parameter') value = this.parameter(point.routine, given.index);
    else if (given.kind === 'element') value = this.add({ kind: 'element', of: this.of(given.of) });
    else if (given.kind === 'arguments') value = this.any(given.values.map((each) => this.of(each)));
    else if (given.kind === 'value') {
      const [position] = picks;
      const item =
        typeof position === 'number' && given.value.kind === 'list' ? given.value.items[position] : undefined;
      if (item) picks = picks.slice(1);
      // What follows a call's first result is an error or a flag.
      else if (typeof position === 'number' && position > 0 && given.value.kind === 'call') return UNKNOWN;
      value = this.of(item?.value ?? given.value);
    } else return point.statement?.kind === 'expression' ? FIXED : UNKNOWN;
    value = this.parts(
      value,
      picks.filter((pick) => typeof pick === 'string'),
      node.line,
    );
    return omits ? this.add({ kind: 'without', of: value, paths: omits.map((key) => [key]) }) : value;
  }

  /** A callback gets what its call's receiver holds, as in `users.forEach(user => ...)`. */
  private parameter(routine: Routine, index: number): Ref {
    if (!routine.callback) return this.add({ kind: 'parameter', function: this.numbers.get(routine) ?? 0, index });
    const call = routine.host?.calls.find(({ items }) =>
      items.some(({ value }) => value.kind === 'function' && value.function === routine.function),
    );
    if (call?.callee.kind !== 'member' || /^(?:catch|on\w*|exceptionally)$/.test(call.callee.name)) return UNKNOWN;
    const of = this.of(call.callee.object);
    return this.add(
      GIVES_ELEMENTS.test(call.callee.name) ? { kind: 'element', of } : { kind: 'element', of, opaque: true },
    );
  }
}

/** Adding a constant changes nothing that is followed, and `Route.put(...)` fills no variable. */
function isTelling({ given, replaces, binding }: Definition): boolean {
  if (given.kind !== 'arguments' || replaces) return true;
  if (binding.kind === 'outer' || binding.definitions[0]?.given.kind === 'declaration') return false;
  return given.values.some(({ kind }) => kind !== 'literal' && kind !== 'function' && kind !== 'text');
}

/** The name of the type that a routine's `self` is. */
export function ownerOf(routine: Routine | undefined): string | undefined {
  return routine && (routine.type?.name ?? routine.function?.owner ?? ownerOf(routine.host?.routine));
}

/** `@RequestParam("email") String who` is known to the request as `email`. */
function requestNameOf({ annotations }: Variable): string | undefined {
  const value = annotations.find(({ name }) => REQUEST_MARK.test(name))?.items[0]?.value;
  return value?.kind === 'text' && WORD.test(value.text) ? value.text : undefined;
}

/** A constant that is used as a key, as in `row[EMAIL]`, most likely holds its own name. */
function keyNamed(key: Expression): string | undefined {
  const name = lastName(key);
  return name !== undefined && /^[A-Z][A-Z_]+$/.test(name) ? name.toLowerCase() : undefined;
}

/** The expressions that can be the value of a block. */
function resultsOf(body: readonly Statement[]): Expression[] {
  const last = body.at(-1);
  switch (last?.kind) {
    case 'expression':
      return [last.value];
    case 'block':
      return resultsOf(last.body);
    case 'if':
      return [...resultsOf(last.then), ...resultsOf(last.otherwise)];
    case 'switch':
      return last.cases.flatMap((each) => resultsOf(each.body));
    case 'try':
      return [last, ...last.catches].flatMap((each) => resultsOf(each.body));
    default:
      return [];
  }
}
