/** A string expression, as far as one file can tell. Text parts are plain strings. */
export type Value = Part[];

export type Part =
  | string
  | Reference
  | { kind: 'variable'; name: string; fallback?: Value }
  /** A configuration key, as in `@Value("${mail.host}")` or `config.get('mail.host')`. */
  | { kind: 'setting'; key: string; fallback?: Value }
  | { kind: 'choice'; options: Value[] }
  /**
   * `hint` is the name of the parameter, field or function that gives the text. In the value of a function,
   * `parameter` is the position of the argument that takes this place.
   */
  | { kind: 'unknown'; hint?: string; parameter?: number };

/** A name that this file does not define: `Config.HOST` is `['Config', 'HOST']`. */
export interface Reference {
  kind: 'reference';
  path: string[];
  /** The import that the path starts from. */
  module?: string;
  /** Without a module: the wildcard imports that may hold the name. */
  wildcards?: string[];
  /** When it is called. */
  arguments?: Value[];
}

const MAX_OPTIONS = 12;
/** Texts that are built from each other can double at every step. */
const MAX_WEIGHT = 20_000;

export function unknown(hint?: string): Value {
  return [hint ? { kind: 'unknown', hint } : { kind: 'unknown' }];
}

/** The values that a part holds inside it. */
export function innerValues(part: Part): Value[] {
  if (typeof part === 'string' || part.kind === 'unknown') return [];
  if (part.kind === 'choice') return part.options;
  if (part.kind === 'reference') return part.arguments ?? [];
  return part.fallback ? [part.fallback] : [];
}

function weightOf(value: Value): number {
  let weight = 0;
  for (const part of value) {
    weight += typeof part === 'string' ? part.length : 20;
    for (const inner of innerValues(part)) weight += weightOf(inner);
  }
  return weight;
}

/** One value after another, with neighbouring texts merged. The end of one that grows too long is unknown. */
export function concatenate(...values: Value[]): Value {
  const parts: Value = [];
  let weight = 0;
  for (const value of values) {
    for (const part of value) {
      const last = parts.at(-1);
      const more = typeof part === 'string' ? part.length : weightOf([part]);
      if (weight > 0 && weight + more > MAX_WEIGHT) return [...parts, ...unknown()];
      weight += more;
      if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
      else if (part !== '') parts.push(part);
    }
  }
  return parts;
}

/** A choice among the different values, or the only one. */
export function oneOf(values: Value[]): Value {
  const options = new Map<string, Value>();
  let weight = 0;
  for (const option of values.flatMap((value) => only(value, 'choice')?.options ?? [value])) {
    const key = only(option, 'unknown') ? '?' : JSON.stringify(option);
    if (options.has(key)) continue;
    if (options.size >= MAX_OPTIONS || weight > MAX_WEIGHT) options.set('?', unknown());
    else options.set(key, option);
    weight += key.length;
  }
  const [first = unknown(), second] = options.values();
  return second ? [{ kind: 'choice', options: [...options.values()] }] : first;
}

type Open = Exclude<Part, string>;

/** The value's only part, if it is of this kind. */
export function only<Kind extends Open['kind']>(value: Value, kind: Kind): Extract<Open, { kind: Kind }> | undefined {
  const [part] = value;
  const fits = value.length === 1 && typeof part === 'object' && part.kind === kind;
  return fits ? (part as Extract<Open, { kind: Kind }>) : undefined;
}

/** The text of a value that is wholly known. */
export function plainText(value: Value): string | undefined {
  return value.every((part) => typeof part === 'string') ? value.join('') : undefined;
}

/** Rewrites every part, the inner ones first. */
export function mapParts(value: Value, change: (part: Part) => Value): Value {
  const inner = (each: Value): Value => mapParts(each, change);
  return concatenate(
    ...value.map((part) => {
      if (typeof part === 'string' || part.kind === 'unknown') return change(part);
      if (part.kind === 'choice') return oneOf(part.options.map(inner));
      if (part.kind === 'reference')
        return change(part.arguments ? { ...part, arguments: part.arguments.map(inner) } : part);
      return change(part.fallback ? { ...part, fallback: inner(part.fallback) } : part);
    }),
  );
}

/** The texts that a value can be, with defaults for what is not set and `gap` for what is not known. */
export function spellings(value: Value, gap: string): string[] {
  let texts = [''];
  for (const part of value) {
    const inner = typeof part === 'string' || part.kind === 'reference' ? [] : innerValues(part);
    const options =
      inner.length > 0 ? inner.flatMap((each) => spellings(each, gap)) : [typeof part === 'string' ? part : gap];
    texts = texts.flatMap((text) => options.map((option) => text + option)).slice(0, MAX_OPTIONS);
  }
  return [...new Set(texts)];
}
