import type { Expression, Item } from '../../languages/code.js';
import type { Idiom, Language } from '../../languages/language.js';

export type Call = Extract<Expression, { kind: 'call' }>;

const CHANGES = new Set<Idiom>([
  'append',
  'append-printf',
  'append-braces',
  'append-path',
  'set-scheme',
  'set-host',
  'set-port',
]);

/** The last names of a callee, at most four. Calls on the way count by their name: `config().get` is `config.get`. */
export function tailOf(callee: Expression): string[] {
  const names: string[] = [];
  let at = callee;
  while (names.length < 4 && (at.kind === 'member' || at.kind === 'call')) {
    if (at.kind === 'member') names.unshift(at.name);
    at = at.kind === 'member' ? at.object : at.callee;
  }
  if (at.kind === 'name') names.unshift(at.name);
  return names;
}

/** What a call does with strings, and its operands in the idiom's order. `names` stands in for the callee's own. */
export function idiomOf(
  language: Language,
  call: Call,
  names = tailOf(call.callee),
): { idiom: Idiom; operands: Item[] } | undefined {
  // `require('debug')('app')` calls what `require` gave.
  if (call.callee.kind === 'call') return undefined;
  const { calls } = language.strings;
  const keys = names.map((_, start) => names.slice(start).join('.'));
  // A method on a receiver comes before a function of the same name: `"%s".format(a)` is not `format(a)`.
  if (call.callee.kind === 'member') keys.splice(-1, 0, `.${call.callee.name}`);
  const key = keys.find((candidate) => Object.hasOwn(calls, candidate));
  const entry = key === undefined ? undefined : calls[key];
  if (!entry) return undefined;
  const operands =
    key?.startsWith('.') && call.callee.kind === 'member' ? [{ value: call.callee.object }, ...call.items] : call.items;
  if (typeof entry === 'string') return { idiom: entry, operands };
  const moved = entry.order.flatMap((position) => operands[position] ?? []);
  return { idiom: entry.idiom, operands: [...moved, ...operands.filter((_, at) => !entry.order.includes(at))] };
}

/** The builder that a chain of calls changes: `text` in `text.append(a).append(b)`. */
export function builderOf(language: Language, expression: Expression): Expression | undefined {
  let builder = expression;
  while (builder.kind === 'call') {
    const found = idiomOf(language, builder);
    if (!found?.operands[0] || !CHANGES.has(found.idiom)) return undefined;
    builder = found.operands[0].value;
  }
  return builder === expression ? undefined : builder;
}

/** The calls of `a.b().c()`, from the first to the last. */
export function chainOf(expression: Expression): Call[] {
  if (expression.kind !== 'call') return [];
  return [...(expression.callee.kind === 'member' ? chainOf(expression.callee.object) : []), expression];
}
