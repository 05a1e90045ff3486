// What a value is known to hold.
import type { Protection } from '../../shared/inventory/findings.js';
import type { Step } from '../../shared/inventory/local.js';
import { remembered } from '../../shared/remembered.js';
import type { DataType } from '../../shared/taxonomy/data-type.js';

/** The steps so far, the last first. */
export interface Trail extends Step {
  before?: Trail;
  length: number;
}

/** One type of personal data on its way. */
export interface Datum {
  type: DataType;
  protection: Protection;
  trail: Trail;
  /**
   * Nothing read or wrote it: it is only taken to be there, because this model declares the field.
   * A `loaded` record was fetched, so the store has it already.
   */
  assumed?: { model: string; loaded: boolean };
  /** It came in through an argument of the call that is being followed. */
  passed?: boolean;
}

/**
 * What else is known of a value. A `fixed` one is a constant or a setting, a `made` one is an object that the code
 * builds, and a `static` one is a type or a module. Only an `unknown` or protected one can be told by its name.
 */
export type Nature = 'fixed' | 'static' | 'made' | 'unknown' | Exclude<Protection, 'none'>;

export interface Held {
  nature: Nature;
  /** What the value itself is or contains as text. */
  data: readonly Datum[];
  /** By `keyOf` their names. */
  parts?: ReadonlyMap<string, Held>;
  /** The type or variable whose fields its parts are. */
  owner?: string;
}

/** A value that holds no data. All are built with the same fields in the same order, which V8 reads fastest. */
export function blank(nature: Nature, owner?: string, parts?: Held['parts']): Held {
  return { nature, data: NO_DATA, parts, owner };
}

export function ownedBy({ nature, data, parts }: Held, owner: string | undefined): Held {
  return { nature, data, parts, owner };
}

/** The value as an object that this code has put together. */
export function made({ data, parts }: Held, owner: string | undefined): Held {
  return { nature: 'made', data, parts, owner };
}

const NO_DATA: readonly Datum[] = [];
export const FIXED = blank('fixed');
export const UNKNOWN = blank('unknown');
/** The part for whatever went into an object under no known name. */
export const SOMEWHERE = '?';

/** Parts nested deeper than this are kept as if they were not nested. */
const MAX_NESTING = 6;
const RANKS: Nature[] = ['fixed', 'static', 'hashed', 'encrypted', 'made', 'unknown'];

/** `first_name`, `FirstName` and `firstName` are one part. */
export const keyOf = remembered((name) => name.toLowerCase().replace(/[_-]/g, ''));

export function followedBy(before: Trail | undefined, step: Step): Trail {
  // One step a line is enough.
  if (before?.line === step.line && before.file === step.file) return before;
  return { file: step.file, line: step.line, note: step.note, before, length: (before?.length ?? 0) + 1 };
}

export function stepsOf(trail: Trail): Step[] {
  const steps: Step[] = [];
  for (let at: Trail | undefined = trail; at; at = at.before)
    steps.push({ file: at.file, line: at.line, note: at.note });
  return steps.reverse();
}

export function holdsData(held: Held, test?: (datum: Datum) => boolean): boolean {
  if (test ? held.data.some(test) : held.data.length > 0) return true;
  if (held.parts) for (const part of held.parts.values()) if (holdsData(part, test)) return true;
  return false;
}

/** Every datum in a value, with the keys that lead to it. */
export function contentsOf(held: Held, path: string[] = []): { datum: Datum; path: string[] }[] {
  const contents = held.data.map((datum) => ({ datum, path }));
  held.parts?.forEach((part, key) => {
    if (holdsData(part)) contents.push(...contentsOf(part, [...path, key]));
  });
  return contents;
}

/** Changes or drops each datum. */
export function mapData(held: Held, change: (datum: Datum) => Datum | undefined): Held {
  if (!holdsData(held)) return held;
  const parts = held.parts && new Map<string, Held>();
  held.parts?.forEach((part, key) => parts?.set(key, mapData(part, change)));
  const data = held.data.map(change).filter((datum) => datum !== undefined);
  return { nature: held.nature, data, parts, owner: held.owner };
}

export function stepped(held: Held, step: Step): Held {
  return mapData(held, ({ type, protection, trail, assumed, passed }) => ({
    type,
    protection,
    trail: followedBy(trail, step),
    assumed,
    passed,
  }));
}

/** The value as one piece, as when it is turned into text. */
export function flattened(held: Held): Held {
  const nature = held.nature === 'made' ? 'unknown' : held.nature;
  return { nature, data: distinct(contentsOf(held).map(({ datum }) => datum)), parts: undefined, owner: undefined };
}

export function withParts(parts: Iterable<readonly [string, Held]>, owner?: string): Held {
  const merged = new Map<string, Held>();
  for (const [name, part] of parts) {
    const key = keyOf(name);
    const kept = depthOf(part) < MAX_NESTING ? part : flattened(part);
    const earlier = merged.get(key);
    merged.set(key, earlier ? union([earlier, kept]) : kept);
  }
  return blank('made', owner, merged);
}

export function without(held: Held, [key = '', ...rest]: readonly string[]): Held {
  const part = held.parts?.get(keyOf(key));
  if (!part) return held;
  const parts = new Map(held.parts);
  if (rest.length > 0) parts.set(keyOf(key), without(part, rest));
  else parts.delete(keyOf(key));
  return { nature: held.nature, data: held.data, parts, owner: held.owner };
}

/** A value that may be any of these. */
export function union(all: readonly Held[]): Held {
  if (all.length <= 1) return all[0] ?? FIXED;
  let rank = 0;
  let owner: string | undefined;
  let parts: [string, Held][] | undefined;
  const data: Datum[] = [];
  for (const held of all) {
    rank = Math.max(rank, RANKS.indexOf(held.nature));
    owner ??= held.owner;
    for (const datum of held.data) data.push(datum);
    if (!held.parts) continue;
    parts ??= [];
    for (const part of held.parts) parts.push(part);
  }
  return { nature: RANKS[rank] ?? 'unknown', data: distinct(data), parts: parts && withParts(parts).parts, owner };
}

function depthOf(held: Held): number {
  let depth = 0;
  if (held.parts) for (const part of held.parts.values()) depth = Math.max(depth, depthOf(part) + 1);
  return depth;
}

/** One path for each type is kept, so a value's size is bounded by the taxonomy's. */
function distinct(data: Datum[]): Datum[] {
  if (data.length < 2) return data;
  const kept = new Map<string, Datum>();
  for (const datum of data) {
    const key = `${datum.type.id} ${datum.protection} ${datum.assumed?.model} ${datum.passed}`;
    if (!kept.has(key)) kept.set(key, datum);
  }
  return [...kept.values()];
}

/** The value as text in which every field shows. */
export function serialized(held: Held): Held {
  return flattened(mapData(held, (datum) => ({ ...datum, assumed: undefined })));
}

/** Programs have these as well as people. */
export function isCredential({ type }: Datum): boolean {
  return type.category === 'credential' || type.id === 'username';
}
