import { withoutSecrets } from '../../formats/settings/setting.js';
import { bodiesOf, lastName } from '../../languages/children.js';
import type { Expression, FunctionCode, Item, Statement, Variable } from '../../languages/code.js';
import type { Language } from '../../languages/language.js';
import type { Bindings } from '../code/bindings.js';
import type { Origins } from '../code/origin.js';
import type { Binding } from '../code/scope.js';
import { concatenate, only, plainText, type Value } from '../value.js';
import { baseAddressIn, clientAt, isClient } from './clients.js';
import { idiomOf, tailOf, type Call } from './idiom-table.js';
import { anyEntry, applyIdiom, type Operands } from './idioms.js';
import { either, isOpaque, itemsOf, NONE, opaque, orElse, text, textOf, type Known, type Lazy } from './known.js';
import { Names } from './names.js';

/** Bounds on the work for one value. What lies beyond them is an unknown part. */
const MAX_STEPS = 3000;
const MAX_DEPTH = 120;
const MAX_CALLS = 4;
const MAX_FUNCTION_SIZE = 3000;

const TOKEN = /^(?=.{0,80}\d)[\w+=.-]{20}[\w+=./-]*$/;
const NOTHING = /^(?:null|nil|None|undefined|nullptr|NULL)$/;
/** Projects wrap the environment in helpers such as `getEnv("NAME", "default")`. */
const ENVIRONMENT_HELPER =
  /^(?:get|must|mustget|lookup|read|require|required|optional|from)?_?env(?:_?(?:var|variable|or|ordefault|or_default|default|string|str|withdefault))?$/i;

/** One call being followed. */
interface Frame {
  arguments: ReadonlyMap<Variable, Lazy>;
  known: Map<Expression, Known>;
  calls: number;
}

const frameOf = (given: Frame['arguments'], calls: number): Frame => ({ arguments: given, known: new Map(), calls });

/** Works out what expressions give. Nothing is kept between values, so none depends on what was asked before. */
export class Evaluator {
  readonly names: Names;
  private frame = frameOf(new Map(), 0);
  private readonly callees = new Set<Expression>();
  /** Whether the work bound ended the last piece of work early. */
  wasCut = false;
  private steps = 0;
  private depth = 0;

  constructor(
    private readonly language: Language,
    private readonly bindings: Bindings,
    origins: Origins,
  ) {
    this.names = new Names(language, bindings, origins, this);
  }

  valueOf(expression: Expression): Value {
    return this.afresh(() => textOf(this.evaluate(expression)));
  }

  valuesOf(expression: Expression): Value[] {
    return this.afresh(() => itemsOf(this.evaluate(expression)).map(textOf));
  }

  valueOfBinding(binding: Binding): Value {
    return this.afresh(() => textOf(this.names.read(binding)));
  }

  /** Runs one piece of work with a budget of its own. */
  afresh<Result>(work: () => Result): Result {
    this.frame = frameOf(new Map(), 0);
    this.steps = 0;
    this.wasCut = false;
    return work();
  }

  /** What the call being followed passes for a parameter. */
  argumentFor(parameter: Variable): Known | undefined {
    return this.frame.arguments.get(parameter)?.();
  }

  evaluate(expression: Expression): Known {
    if (expression.kind === 'text') return text(concatenate([expression.text]));
    const { known } = this.frame;
    let result = known.get(expression);
    if (!result) {
      // An expression that needs its own value finds this.
      known.set(expression, opaque(lastName(expression)));
      known.set(expression, (result = this.bounded(() => this.called(this.compute(expression), expression))));
    }
    return result;
  }

  bounded(work: () => Known): Known {
    if (this.steps++ > MAX_STEPS || this.depth > MAX_DEPTH) {
      this.wasCut = true;
      return opaque();
    }
    this.depth++;
    const result = work();
    this.depth--;
    return result;
  }

  member(object: Known, name: string): Known {
    return this.bounded(() => this.names.member(object, name));
  }

  /** What a function of this file returns for these arguments. */
  invoke(code: FunctionCode, positional: Lazy[], named: Operands['named'] = new Map()): Known {
    const { calls, arguments: outer } = this.frame;
    if (calls >= MAX_CALLS || code.node.end - code.node.start > MAX_FUNCTION_SIZE) return opaque(code.name);
    const given = new Map(outer);
    code.parameters.forEach((parameter, position) => {
      const rest: Lazy = () => ({ kind: 'list', items: positional.slice(position) });
      const passed = parameter.modifiers.includes('rest') ? rest : (named.get(parameter.name) ?? positional[position]);
      if (passed) given.set(parameter, passed);
      else given.delete(parameter);
    });
    const result = this.within(frameOf(given, calls + 1), () =>
      either(returned(code.body).map((value) => this.evaluate(value))),
    );
    return result.kind === 'none' ? opaque(code.name) : result;
  }

  /** Where a call needs no parentheses, a function's name gives its result. */
  private called(known: Known, expression: Expression): Known {
    const isBare = this.language.bareCalls && lastName(expression) !== undefined && known.kind === 'function';
    const code = isBare && !this.callees.has(expression) ? known.overloads[0] : undefined;
    return code?.parameters.every(({ value }) => value) ? this.invoke(code, []) : known;
  }

  private within(frame: Frame, work: Lazy): Known {
    const outer = this.frame;
    this.frame = frame;
    const result = work();
    this.frame = outer;
    return result;
  }

  private lazy(expression: Expression): Lazy {
    const { frame } = this;
    return () => this.within(frame, () => this.evaluate(expression));
  }

  private compute(expression: Expression): Known {
    switch (expression.kind) {
      case 'literal':
        if (NOTHING.test(expression.text)) return NONE;
        return /^\d+$/.test(expression.text) ? text([expression.text]) : opaque();
      case 'name':
      case 'self':
        return this.names.use(expression);
      case 'member':
        if (this.bindings.of(expression)) return this.names.use(expression);
        return this.lookUp(expression.object, expression.name);
      case 'index': {
        const key = plainText(textOf(this.evaluate(expression.key)));
        return key === undefined ? anyEntry(this.evaluate(expression.object)) : this.lookUp(expression.object, key);
      }
      case 'call':
        return this.call(expression);
      case 'join':
        return text(concatenate(expression.parts.flatMap((part) => textOf(this.evaluate(part)))));
      case 'choice':
        return this.choice(expression);
      case 'record':
        return this.record(expression);
      case 'list':
        return { kind: 'list', items: this.positional(expression.items) };
      case 'assign':
        return /^(?:\|\||\?\?)?=$/.test(expression.operator) ? this.evaluate(expression.value) : opaque();
      case 'function':
        return { kind: 'function', overloads: [expression.function] };
      case 'block':
        return either(results(expression.body).map((value) => this.evaluate(value)));
      case 'operation': {
        const last = expression.operands.at(-1);
        if (last?.kind === 'literal' && expression.node.text === `-${last.text}`) return text([expression.node.text]);
        return last && (expression.operator === '&&' || expression.operator === 'and') ? this.evaluate(last) : opaque();
      }
      default:
        return opaque();
    }
  }

  private lookUp(object: Expression, name: string): Known {
    const known = this.evaluate(object);
    const key = known.kind === 'record' ? undefined : this.names.keyIn(tailOf(object), name);
    return key ?? this.member(known, name);
  }

  private record({ items, type }: Extract<Expression, { kind: 'record' }>): Known {
    const last = items.findLastIndex((item) => item.spread);
    const spread = items[last];
    const fields = this.named(items.slice(last + 1));
    if (!spread) return { kind: 'record', type, fields, rest: [] };
    const earlier = this.lazy({ kind: 'record', node: spread.value.node, items: items.slice(0, last) });
    return { kind: 'record', type, fields, rest: [this.lazy(spread.value), earlier] };
  }

  private choice({ test, options }: Extract<Expression, { kind: 'choice' }>): Known {
    const knowns = options.map((option) => this.evaluate(option));
    return test ? either(knowns) : knowns.reduce(orElse, NONE);
  }

  private positional(items: readonly Item[]): Lazy[] {
    return items.flatMap(({ name, value, spread }) => {
      if (name !== undefined && !this.language.orderedLabels) return [];
      const list = spread ? this.evaluate(value) : undefined;
      return list?.kind === 'list' ? list.items.slice(0, 1000) : [this.lazy(value)];
    });
  }

  private named(items: readonly Item[]): Map<string, Lazy> {
    return new Map(items.flatMap(({ name, value }) => (name === undefined ? [] : [[name, this.lazy(value)] as const])));
  }

  private operands(items: readonly Item[]): Operands {
    return {
      positional: this.positional(items),
      named: this.named(items),
      member: (object, name) => this.member(object, name),
    };
  }

  private call(call: Call): Known {
    const name = lastName(call.callee);
    if (this.language.bareCalls) this.callees.add(call.callee);
    const key = this.keyRead(call, name ?? '');
    if (key) return key;
    const base = baseAddressIn(call);
    if (base) return clientAt(this.lazy(base));
    // A function of this file that has an idiom's name is not that idiom.
    const isOwn = this.bindings.of(call.callee)?.declared?.kind === 'function';
    const found = isOwn ? undefined : this.idiomOf(call);
    const result = found && applyIdiom(found.idiom, this.operands(found.operands));
    if (result) return found.idiom === 'setting' ? this.inSection(result, call) : result;
    const receiver = call.callee.kind === 'member' ? this.evaluate(call.callee.object) : undefined;
    if (receiver && isClient(receiver)) return receiver;
    return this.apply(this.evaluate(call.callee), call, name);
  }

  /** By its name, or else by its origin: `get` on a `ConfigService`, or `getenv` imported under another name. */
  private idiomOf(call: Call): ReturnType<typeof idiomOf> {
    const written = idiomOf(this.language, call);
    const callee = written && written.idiom !== 'get' ? NONE : this.evaluate(call.callee);
    if (callee.kind !== 'outside') return written;
    const { module, path } = callee.reference;
    return idiomOf(this.language, call, [...(module?.split(/[./:]/).slice(-1) ?? []), ...path]);
  }

  private keyRead(call: Call, name: string): Known | undefined {
    const isConnection = name === 'GetConnectionString';
    if (!isConnection && !ENVIRONMENT_HELPER.test(name)) return undefined;
    const operands = this.operands(call.items);
    const key = plainText(textOf(operands.positional[0]?.() ?? NONE)) ?? '';
    if (isConnection) return key ? text([{ kind: 'setting', key: `ConnectionStrings:${key}` }]) : undefined;
    return /^[A-Z][A-Z\d_]+$/.test(key) ? applyIdiom('variable', operands) : undefined;
  }

  /** `section("mail").value("host")` reads `mail.host`. */
  private inSection(result: Known, { callee }: Call): Known {
    const inner = only(textOf(result), 'setting');
    const section = callee.kind === 'member' ? only(textOf(this.evaluate(callee.object)), 'setting') : undefined;
    return inner && section ? text([{ ...inner, key: `${section.key}.${inner.key}` }]) : result;
  }

  private apply(callee: Known, call: Call, name: string | undefined): Known {
    const { positional, named } = this.operands(call.items);
    switch (callee.kind) {
      case 'function': {
        const code = callee.overloads.find((one) => one.parameters.length === call.items.length) ?? callee.overloads[0];
        return code ? this.invoke(code, positional, named) : opaque(name);
      }
      case 'object':
        return named.size > 0 ? { kind: 'record', fields: named, rest: [() => callee] } : callee;
      case 'outside': {
        if (call.creates || callee.hint !== undefined) return { ...callee, hint: name ?? '' };
        const values = positional.slice(0, 4).map((operand) => withoutTokens(textOf(operand())));
        return { kind: 'outside', reference: { ...callee.reference, ...(values.length > 0 && { arguments: values }) } };
      }
      default:
        // A getter that the compiler writes has given its field.
        return call.items.length === 0 &&
          call.callee.kind === 'member' &&
          this.isOwnObject(call.callee.object) &&
          !isOpaque(callee)
          ? callee
          : opaque(name);
    }
  }

  private isOwnObject(expression: Expression): boolean {
    return this.evaluate(expression).kind === 'object';
  }
}

/** Facts are cached on disk, and what is passed to another module is as often a key as a path. */
function withoutTokens(value: Value): Value {
  return withoutSecrets(
    value,
    value.some((part) => typeof part === 'string' && TOKEN.test(part)),
  );
}

function returned(body: readonly Statement[]): Expression[] {
  return body.flatMap((statement) => {
    if (statement.kind === 'return') return statement.value ? [statement.value] : [];
    return bodiesOf(statement).flatMap(returned);
  });
}

/** The expressions that can be the last to run in a block. */
function results(body: readonly Statement[]): Expression[] {
  const last = body.at(-1);
  if (last?.kind === 'expression' || last?.kind === 'return') return last.value ? [last.value] : [];
  return last ? bodiesOf(last).flatMap(results) : [];
}
