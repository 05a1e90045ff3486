// What a call's result holds.
import type { CallTerm } from '../statements/summary/summary.js';
import { coreType, type FunctionAt } from '../statements/summary/things.js';
import type { Evaluation } from './evaluate.js';
import { at, chainOf, wordOf, type Frame } from './frame.js';
import {
  FIXED,
  flattened,
  followedBy,
  holdsData,
  keyOf,
  made,
  mapData,
  serialized,
  SOMEWHERE,
  stepped,
  isCredential,
  stepsOf,
  union,
  UNKNOWN,
  without,
  withParts,
  type Held,
} from './held.js';
import * as library from './passing.js';
import { isFixedName } from './sources.js';

/** Types that only carry what they are given. Any other may keep just a part of an object. */
const WRAPPER = /(?:Entity|Body|Content|Request|Record|Message|Buffer|Reader|Params|Command|Object|Map|List)$/;
const MAX_IMPLEMENTATIONS = 4;

export function resultOf(evaluation: Evaluation, frame: Frame, call: CallTerm): Held {
  const { name, line } = call;
  if (library.readsSetting(name)) return FIXED;
  const { program } = evaluation;
  const chain = chainOf(frame.unit, call.on);
  const receiver = evaluation.value(frame, call.on);
  const values = evaluation.arguments(frame, call);
  const isCarrying = values.some((value) => holdsData(value));

  const protection = call.creates ? undefined : library.protectionBy(name, chain);
  if (protection) {
    const step = at(frame, line, `${protection === 'reveals' ? 'decrypted' : protection} by ${name}`);
    const { data } = flattened(union([{ ...receiver, parts: undefined }, ...values].map(explicit)));
    const kept = protection === 'reveals' ? data.filter((datum) => datum.protection !== 'hashed') : data;
    const after = protection === 'reveals' ? 'none' : protection;
    const changed = kept.map(
      (datum) => ({ ...datum, protection: after, trail: followedBy(datum.trail, step) }) as const,
    );
    return { nature: protection === 'reveals' ? 'unknown' : protection, data: changed };
  }
  const created = call.creates ? name : name === 'new' ? chain.at(-1) : undefined;
  if (created !== undefined) return instanceOf(evaluation, frame, call, created, values);

  const byKeys = keysTaken(evaluation, frame, call, receiver, values);
  if (byKeys) return byKeys;
  // Files are fetched only for calls that are given data which the code has named.
  const isGiven =
    isCarrying && !library.tellsOnly(name) && values.some((value) => holdsData(value, ({ assumed }) => !assumed));
  program.calling = name;
  const callees = (isGiven ? program.linker : program.atHand).functionsCalled(frame.unit, call);
  const passing = library.passingOf(name, chain);
  if (callees.length > 0) {
    const results = callees.slice(0, MAX_IMPLEMENTATIONS).map((callee) => {
      const inner = isGiven ? evaluation.enter(frame, call, values, callee) : evaluation.frameOf(callee);
      return inner ? resultIn(evaluation, inner, callee) : UNKNOWN;
    });
    return stepped(union(results), at(frame, line, `returned by ${name}`));
  }
  if (library.maps(name)) {
    const term = frame.unit.summary.terms[call.slots.at(-1)?.value ?? 0];
    const lambda = term?.kind === 'function' ? frame.unit.summary.functions[term.function] : undefined;
    if (lambda) return union([UNKNOWN, ...lambda.returns.map((ref) => evaluation.value(frame, ref))]);
    const key = term?.kind === 'part' ? term.key.replace(/^get(?=[A-Z])/, '') : wordOf(frame, call.slots[0]);
    if (key !== undefined) return evaluation.part(frame, receiver, key, line);
  }
  const operands = receiver.nature === 'static' || call.on === undefined ? values : [receiver, ...values];
  switch (passing) {
    case 'serializes':
      return serialized(union(operands));
    case 'text':
      return union(operands.map((operand) => evaluation.asText(frame, operand)));
    case 'keeps':
      return operands.length === 0 ? UNKNOWN : union(operands);
    case 'chooses':
      return receiver.nature === 'fixed' || holdsData(receiver) ? receiver : UNKNOWN;
    case 'builds':
      return built(evaluation, frame, call, receiver, values);
    default:
      if (call.on !== undefined && receiver.nature === 'fixed' && !isCarrying) return FIXED;
      // A record's accessor, such as `user.email()`.
      if (call.on !== undefined && values.length === 0) return evaluation.part(frame, receiver, name, line);
      return isFixedName(name) ? FIXED : UNKNOWN;
  }
}

function explicit(held: Held): Held {
  return mapData(held, (datum) => (datum.assumed ? undefined : datum));
}

function resultIn(evaluation: Evaluation, frame: Frame, { function: code }: FunctionAt): Held {
  const returned = frame.function.unread ? UNKNOWN : evaluation.returned(frame);
  // Credentials that no caller is known to pass are most often the program's own, as in `basicAuth(name, key)`.
  const result = frame.caller
    ? returned
    : mapData(returned, (datum) =>
        isCredential(datum) && stepsOf(datum.trail)[0]?.line === code.line ? undefined : datum,
      );
  const model = code.gives === undefined ? undefined : coreType(code.gives).at(-1);
  if (model === undefined || result.nature !== 'unknown' || result.data.length > 0) return result;
  return evaluation.program.sources.modelled(
    result,
    model,
    at(frame, code.line, `${code.name} gives a ${model}`),
    true,
  );
}

/** Calls that name the keys they read, keep or drop: `getParameter("email")`, `permit(:email)`, `omit(user, 'ssn')`. */
function keysTaken(
  evaluation: Evaluation,
  frame: Frame,
  call: CallTerm,
  receiver: Held,
  values: Held[],
): Held | undefined {
  if (!library.namesKeys(call.name)) return undefined;
  const { terms } = frame.unit.summary;
  const keys = call.slots.flatMap((slot) => {
    const term = terms[slot.value];
    return (term?.kind === 'any' ? term.of : [slot.value]).flatMap((value) => wordOf(frame, { value }) ?? []);
  });
  if (keys.length === 0) return undefined;
  const [first = UNKNOWN] = values;
  const whole =
    call.on === undefined || receiver.nature === 'static' ? (first.nature === 'fixed' ? UNKNOWN : first) : receiver;
  const read = (key: string): Held => evaluation.part(frame, whole, key, call.line);
  if (library.picksKeys(call.name)) return withParts(keys.map((key) => [key, read(key)]));
  if (library.dropsKeys(call.name)) return keys.reduce((rest, key) => without(rest, [key]), whole);
  const key = wordOf(frame, call.slots[0]);
  if (key === undefined || values.some((value) => holdsData(value))) return undefined;
  if (call.name === 'require') return { ...whole, owner: key };
  return library.readsKey(call.name) && call.on !== undefined ? read(key) : undefined;
}

function instanceOf(evaluation: Evaluation, frame: Frame, call: CallTerm, type: string, values: Held[]): Held {
  const { program } = evaluation;
  if (isFixedName(type)) return FIXED;
  const isWrapper = WRAPPER.test(type) && !program.models.has(type);
  // An error shows its message, which comes first.
  if (/(?:Error|Exception)$/.test(type)) return evaluation.asText(frame, values[0] ?? FIXED);
  const given = isWrapper ? values : values.map(explicit);
  const names = !isWrapper && given.some((value) => holdsData(value)) ? program.parametersOf(frame.unit, call) : [];
  const [only] = given;
  // `User.new(attributes)` takes its fields from one record.
  if (only?.parts && given.length === 1 && names.length === 0 && call.slots[0]?.name === undefined) {
    return made(only, type);
  }
  const parts = given
    .map((value, slot) => [call.slots[slot]?.name ?? names[slot] ?? SOMEWHERE, value] as const)
    // From an object that it has no field for, a constructor copies what it needs.
    .filter(([name, value]) => !value.parts || names.length === 0 || program.hasField(frame.unit, call, name));
  return withParts(parts, type);
}

/** `builder.email(x)`, `builder.withEmail(x)` and `builder.add("email", x)`. */
function built(evaluation: Evaluation, frame: Frame, call: CallTerm, receiver: Held, values: Held[]): Held {
  const base = receiver.nature === 'static' || receiver.nature === 'fixed' ? withParts([]) : receiver;
  if (values.length === 0) return base;
  const key = call.name.replace(/^(?:with|set|add)_?/i, '');
  const step = at(frame, call.line, `given as ${key}`);
  const [only] = values;
  const isField = only && values.length === 1 && key !== '' && !/^new/i.test(key);
  const value = isField ? evaluation.program.sources.named(only, key, base.owner, step) : union(values);
  const kept = /^(?:new)?(?:buffer|reader|request|body|payload|content|entity)/i.test(key) ? value : explicit(value);
  return made(union([base, withParts([[isField ? keyOf(key) : SOMEWHERE, kept]])]), base.owner);
}
