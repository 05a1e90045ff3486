import type { FunctionCode } from '../../languages/code.js';
import type { Scope } from '../code/scope.js';
import { oneOf, only, unknown, type Reference, type Value } from '../value.js';
import { urlText } from './urls.js';

/** The parts of a record or list are worked out only when they are read. */
export type Lazy = () => Known;

/** What an expression is known to give. */
export type Known =
  | { kind: 'text'; value: Value }
  /** `rest` holds what was spread into it or what it was before a change, the strongest first. */
  | { kind: 'record'; type?: string; fields: ReadonlyMap<string, Lazy>; rest: Lazy[] }
  | { kind: 'list'; items: Lazy[] }
  | { kind: 'function'; overloads: FunctionCode[] }
  /** A type of this file, or an instance of it. Settings under `prefix` are bound to its fields. */
  | { kind: 'object'; members: Scope; prefix?: string; hint?: string }
  /** Something of another file. With a `hint`, only its type is known. */
  | { kind: 'outside'; reference: Reference; hint?: string }
  | { kind: 'choice'; options: Known[] }
  /** `null` and its like. */
  | { kind: 'none' };

export const NONE: Known = { kind: 'none' };
const MAX_OPTIONS = 24;

export function text(value: Value): Known {
  return { kind: 'text', value };
}

export function opaque(hint?: string): Known {
  return text(unknown(hint));
}

export function isOpaque(known: Known): boolean {
  return known.kind === 'text' && only(known.value, 'unknown') !== undefined;
}

export function either(knowns: Known[]): Known {
  const options: Known[] = [...new Set(knowns.flatMap(optionsOf))].filter((option) => option.kind !== 'none');
  if (options.length > MAX_OPTIONS) options.splice(MAX_OPTIONS, Infinity, opaque());
  return options.length > 1 ? { kind: 'choice', options } : (options[0] ?? NONE);
}

export function optionsOf(known: Known): Known[] {
  return known.kind === 'choice' ? known.options : [known];
}

/** `first`, or `second` where that is not set. */
export function orElse(first: Known, second: Known): Known {
  if (first.kind !== 'text') return either([first, second]);
  if (first.value.length === 0) return second;
  const key = only(first.value, 'variable') ?? only(first.value, 'setting');
  if (!key || second.kind === 'none') return either([first, second]);
  return text([{ ...key, fallback: textOf(key.fallback ? orElse(text(key.fallback), second) : second) }]);
}

export function textOf(known: Known): Value {
  switch (known.kind) {
    case 'text':
      return known.value;
    case 'outside':
      return known.hint === undefined ? [known.reference] : unknown(known.hint);
    case 'choice':
      return oneOf(known.options.map(textOf));
    case 'record':
      return (/^(?:\w+\.)?(?:URL|UriBuilder|URLComponents)$/.test(known.type ?? '') && urlText(known)) || unknown();
    case 'object':
      return unknown(known.hint);
    default:
      return unknown();
  }
}

/** The items of a list, or of each list in a choice. Anything else counts as one item. */
export function itemsOf(known: Known): Known[] {
  return optionsOf(known).flatMap((option) => (option.kind === 'list' ? option.items.map((item) => item()) : [option]));
}

export function listOf(items: Known[]): Known {
  return { kind: 'list', items: items.map((item) => () => item) };
}
