// Works out what each term of a function holds.
import { ownerOf } from '../../shared/taxonomy/owner.js';
import type { CallTerm, Member, Ref, Term } from '../statements/summary/summary.js';
import { coreType, type FunctionAt } from '../statements/summary/things.js';
import { resultOf } from './calls.js';
import { at, framesOf, parameterFor, wordOf, type Frame } from './frame.js';
import {
  blank,
  FIXED,
  flattened,
  keyOf,
  made,
  ownedBy,
  serialized,
  SOMEWHERE,
  stepped,
  union,
  UNKNOWN,
  without,
  withParts,
  type Held,
} from './held.js';
import { passingOf, takesPairs } from './passing.js';
import type { Program } from './program.js';
import { isFixedName, isFlag, protectedByName, withoutOtherModels } from './sources.js';

type Of<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;

/** The terms that following one function may evaluate. Ordinary ones need a few hundred. */
const MAX_WORK = 200_000;
const MAX_NESTING = 500;
const MAX_CALLS = 24;
const STATIC = blank('static');

/** Follows values from one function, within one bound on the work. */
export class Evaluation {
  /** Why it stopped early, if it did. */
  cut?: string;
  private work = 0;
  private nesting = 0;
  private readonly unbound = new Map<FunctionAt['function'], Frame>();

  constructor(readonly program: Program) {}

  /** The frame of a function whose arguments are unknown. */
  frameOf({ unit, function: code }: FunctionAt): Frame {
    let frame = this.unbound.get(code);
    if (!frame) this.unbound.set(code, (frame = { unit, function: code, depth: 0, known: new Map() }));
    return frame;
  }

  /** The frame of a call. Nothing for a function that is already running, or past the bounds. */
  enter(frame: Frame, call: CallTerm, values: readonly Held[], callee: FunctionAt): Frame | undefined {
    const readable = this.program.readable(callee);
    if (!readable) return undefined;
    const { unit, function: code } = readable;
    for (const outer of framesOf(frame)) if (outer.function === code && outer.caller) return undefined;
    if (frame.depth >= MAX_CALLS) return void (this.cut ??= `calls more than ${MAX_CALLS} deep`);
    const step = at(frame, call.line, `passed to ${call.name}`);
    const given: Held[] = [];
    values.forEach((value, slot) => {
      const name = call.slots[slot]?.name;
      let position = parameterFor(call, slot, code);
      if (position < 0) [position, value] = [code.parameters.length - 1, withParts([[name ?? SOMEWHERE, value]])];
      const earlier = given[position];
      given[position] = earlier ? union([earlier, stepped(value, step)]) : stepped(value, step);
    });
    return {
      unit,
      function: code,
      caller: { frame, call, arguments: given },
      depth: frame.depth + 1,
      known: new Map(),
    };
  }

  value(frame: Frame, ref: Ref | undefined): Held {
    const term = frame.unit.summary.terms[ref ?? 0];
    if (!ref || !term) return FIXED;
    let held = frame.known.get(ref);
    if (held) return held;
    if (this.nesting >= MAX_NESTING || ++this.work > MAX_WORK) {
      this.cut ??= 'too many steps';
      return FIXED;
    }
    // A value that depends on itself, as in a loop, adds nothing to itself.
    frame.known.set(ref, FIXED);
    this.nesting++;
    frame.known.set(ref, (held = this.evaluate(frame, term)));
    this.nesting--;
    return held;
  }

  /** What a call's arguments hold, each also told by its keyword. */
  arguments(frame: Frame, call: CallTerm): Held[] {
    const hasPairs = call.slots.length > 1 && takesPairs(call.name);
    return call.slots.map(({ name, value }, position) => {
      const key = name ?? (hasPairs && position % 2 === 1 ? wordOf(frame, call.slots[position - 1]) : undefined);
      return this.keyed(frame, call.line, this.value(frame, value), key, call.creates && call.name);
    });
  }

  returned(frame: Frame): Held {
    return union(frame.function.returns.map((ref) => this.value(frame, ref)));
  }

  part(frame: Frame, whole: Held, key: string, line: number): Held {
    const part = whole.parts?.get(keyOf(key));
    if (part && !part.data.some(({ assumed }) => assumed)) {
      if (part.nature !== 'unknown' || part.data.length > 0) return ownedBy(part, part.owner ?? key);
    }
    if (whole.nature === 'fixed' || (isFixedName(key) && !/^[A-Z]{3,5}$/.test(key))) return FIXED;
    // Ruby calls methods such as `strip` and `to_json` with no parentheses.
    const isBody = key === 'json' && whole.owner === 'request';
    const passing = part || isBody ? undefined : passingOf(key, []);
    if (
      passing &&
      (whole.data.length > 0 || passing === 'serializes' || /^(?:to_h|attributes|first|last)$/.test(key))
    ) {
      return passing === 'serializes' ? serialized(whole) : whole;
    }
    const unknown = blank('unknown', key, part?.parts);
    if (whole.nature === 'static') return /^\p{Lu}/u.test(key) ? STATIC : unknown;
    const step = at(frame, line, `reads ${whole.owner ? `${whole.owner}.` : ''}${key}`);
    const read = this.program.sources.named(unknown, key, whole.owner, step);
    if (!part || part.data.length === 0) return read;
    // The model's field is read now, so it is no longer only assumed.
    return {
      ...unknown,
      data: part.data.map((datum) => ({ ...datum, assumed: undefined, trail: { ...step, length: 1 } })),
    };
  }

  /** The value as text. */
  asText(frame: Frame, held: Held): Held {
    return flattened(this.program.printed(frame.unit, held, false));
  }

  private evaluate(frame: Frame, term: Term): Held {
    switch (term.kind) {
      case 'parameter':
        if (frame.unit.summary.functions[term.function] !== frame.function || !frame.caller) return UNKNOWN;
        return frame.caller.arguments[term.index] ?? FIXED;
      case 'name':
        return this.name(frame, term);
      case 'import':
        return this.outer(
          term.name === '*' || term.name === 'default' ? (term.module.split(/[/.]/).at(-1) ?? '') : term.name,
        );
      case 'type':
        return STATIC;
      case 'self':
        return blank(term.type !== undefined && isFixedName(term.type) ? 'fixed' : 'unknown', term.type);
      case 'variable':
        return this.variable(frame, term);
      case 'part': {
        const of = frame.unit.summary.terms[term.of];
        if (of?.kind === 'self') return this.field(frame, of.type, term.key, term.line);
        return this.part(frame, this.value(frame, term.of), term.key, term.line);
      }
      case 'element':
        return term.opaque ? UNKNOWN : this.value(frame, term.of);
      case 'without':
        return term.paths.reduce(without, this.value(frame, term.of));
      case 'record':
        return this.record(frame, term);
      case 'any':
        return union(term.of.map((ref) => this.value(frame, ref)));
      case 'join':
        return union(term.of.map((ref) => this.asText(frame, this.value(frame, ref))));
      case 'call':
        return resultOf(this, frame, term);
      default:
        return term.kind === 'unknown' ? UNKNOWN : FIXED;
    }
  }

  private outer(name: string): Held {
    if (isFixedName(name)) return FIXED;
    // Flask's `request` and `current_user` are imported, and hold what a person sent all the same.
    return name === 'request' || (/^[a-z]+_/.test(name) && ownerOf(name).subject) ? blank('unknown', name) : STATIC;
  }

  private name(frame: Frame, { name, within, line }: Of<'name'>): Held {
    if (isFixedName(name)) return FIXED;
    const [method] = within === undefined ? [] : frame.unit.functionsNamed(name, within);
    if (method?.parameters.length === 0) {
      const result = this.returned(this.frameOf({ unit: frame.unit, function: method }));
      if (result.nature !== 'unknown' || result.data.length > 0) return result;
    }
    if (/^\p{Lu}/u.test(name)) return STATIC;
    return this.program.sources.named(blank('unknown', name), name, within, at(frame, line, `reads ${name}`));
  }

  private field(frame: Frame, owner: string | undefined, name: string, line: number): Held {
    const type = frame.unit.summary.types.find((each) => each.name === owner);
    const field = type?.fields.find((each) => each.name === name);
    if ((owner !== undefined && isFixedName(owner)) || (field && this.isFixed(frame, field))) return FIXED;
    const { sources } = this.program;
    const model = field?.type === undefined ? undefined : coreType(field.type).at(-1);
    if (model !== undefined && isFixedName(model)) return FIXED;
    const read = this.part(frame, blank('unknown', owner), name, line);
    if (model === undefined || sources.fits(field?.type)) return read;
    return sources.modelled(blank('unknown', model), model, at(frame, line, `${name} is a ${model}`), true);
  }

  /** A field that is only ever given settings is one, whatever its name. */
  private isFixed(frame: Frame, field: Member): boolean {
    if (field.fixed) return true;
    if (!this.program.sources.typeOf(field.name)) return false;
    const { terms } = frame.unit.summary;
    const computed = field.values.filter((ref) => {
      const term = terms[ref];
      const given = term?.kind === 'variable' ? terms[term.value]?.kind : undefined;
      return given !== 'unknown' && given !== 'fixed' && given !== 'text';
    });
    return computed.length > 0 && computed.every((ref) => this.value(frame, ref).nature === 'fixed');
  }

  private variable(frame: Frame, term: Of<'variable'>): Held {
    const { name, type, line } = term;
    const { sources } = this.program;
    const typeName = type === undefined || /^(?:var|auto|any)$/.test(type) ? undefined : coreType(type).at(-1);
    let held = this.value(frame, term.value);
    const isSettings = held.data.length === 0 && !held.parts && isFixedName(typeName ?? name);
    if (held.nature === 'fixed' || isSettings || isFlag(name, typeName)) return FIXED;
    // An id holds no object and no name, whichever overload was guessed, and an error holds no request.
    const isText = held.data.some(({ type: { category } }) => category === 'identity' || category === 'credential');
    if ((held.parts ?? isText) && /^(?:Guid|UUID|u?int\d*|Integer|[lL]ong)$/.test(typeName ?? '')) held = UNKNOWN;
    if (name === 'err' && held.parts) held = UNKNOWN;
    if (typeName !== undefined && this.program.models.has(typeName)) held = withoutOtherModels(held, typeName);
    const isParameter = frame.unit.summary.terms[term.value]?.kind === 'parameter';
    held = stepped(held, at(frame, line, isParameter ? `received as ${name}` : `assigned to ${name}`));
    held = protectedByName(held, name);
    if (name === 'from' && held.data.length > 0)
      held = { ...held, data: held.data.filter(({ type }) => type.id !== 'email') };
    const kind = isParameter ? 'parameter' : 'variable';
    if (sources.fits(type) && !/^fname$/i.test(name))
      held = sources.named(held, term.alias ?? name, undefined, at(frame, line, `${kind} ${name}`));
    const model = typeName ?? sources.modelNamed(name);
    if (model !== undefined && held.nature === 'unknown' && held.data.length === 0) {
      held = sources.modelled(
        held,
        model,
        at(frame, line, `${kind} ${name} is a ${model}`),
        !isParameter && isLoaded(frame, term.value),
      );
    }
    const isTyped = typeName !== undefined && !sources.fits(type) && !/Map|Dict|Json|JSON|Record/.test(typeName);
    return ownedBy(held, isTyped ? typeName : /^\p{Lu}/u.test(held.owner ?? '') ? held.owner : name);
  }

  private record(frame: Frame, { slots, line, type, owner: variable }: Of<'record'>): Held {
    // A page is shown to its reader; it is not handed on.
    if (type?.startsWith('<')) return FIXED;
    const owner = coreType(type ?? variable ?? '').at(-1);
    if (owner !== undefined && type !== undefined && isFixedName(owner)) return FIXED;
    const spread: Held[] = [];
    const parts: [string, Held][] = [];
    for (const { name, value, spread: isSpread } of slots) {
      const held = this.keyed(frame, line, this.value(frame, value), name, owner);
      if (isSpread) spread.push(held);
      else parts.push([name ?? SOMEWHERE, held]);
    }
    const overridden = spread.map((held) => parts.reduce((rest, [name]) => without(rest, [name]), held));
    return made(union([...overridden, withParts(parts)]), type === undefined ? undefined : owner);
  }

  private keyed(frame: Frame, line: number, held: Held, key: string | undefined, owner: string | undefined): Held {
    return key === undefined ? held : this.program.sources.named(held, key, owner, at(frame, line, `given as ${key}`));
  }
}

/** Whether a value is fetched or blank, and not decoded or converted from something that came in. */
function isLoaded({ unit }: Frame, ref: Ref): boolean {
  const term = unit.summary.terms[ref];
  if (term?.kind !== 'call')
    return term?.kind === 'part' ? !/^(?:body|data|payload)$/.test(term.key) : term?.kind === 'element';
  if (term.slots.length === 0 && /^(?:create|new)/i.test(term.name)) return true;
  return /^(?:find|get|load|fetch|query|first|one|select|retrieve|single|orElse|where|filter)/i.test(term.name);
}
