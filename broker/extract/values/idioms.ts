import type { Idiom } from '../../languages/language.js';
import { concatenate, mapParts, oneOf, only, plainText, unknown, type Value } from '../value.js';
import { braces, printf, type Fill } from './formats.js';
import {
  either,
  isOpaque,
  itemsOf,
  listOf,
  NONE,
  opaque,
  optionsOf,
  orElse,
  text,
  textOf,
  type Known,
  type Lazy,
} from './known.js';
import { assemble, editEnd, joinPath, resolveUrl, trimmed, urlText, withPart } from './urls.js';

export interface Operands {
  /** Those with no keyword, with spread lists opened. */
  positional: Lazy[];
  named: ReadonlyMap<string, Lazy>;
  member: (object: Known, name: string) => Known;
}

/** What an idiom gives, or nothing when the call turns out not to be that idiom. */
export function applyIdiom(idiom: Idiom, operands: Operands): Known | undefined {
  const { positional, named } = operands;
  const at = (position: number): Known => positional[position]?.() ?? NONE;
  const value = (position: number): Value => (position < positional.length ? textOf(at(position)) : []);
  const fallback = (position: number): Known => (named.get('default') ?? named.get('defaultValue'))?.() ?? at(position);

  switch (idiom) {
    case 'same':
      return positional[0]?.();
    case 'first':
      return positional.map((operand) => operand()).reduce(orElse, NONE);
    case 'list':
      return { kind: 'list', items: positional };
    case 'pairs':
      return pairs(positional);
    case 'get':
      return get(at(0), plainText(value(1)), fallback(2), operands);
    case 'variable':
    case 'setting': {
      const name = plainText(value(0));
      if (!name) return undefined;
      return orElse(text([idiom === 'variable' ? { kind: idiom, name } : { kind: idiom, key: name }]), fallback(1));
    }
    case 'import': {
      const module = plainText(value(0));
      return module ? { kind: 'outside', reference: { kind: 'reference', module, path: [] } } : undefined;
    }
    case 'define':
      return undefined;
    case 'append': {
      const builder = at(0);
      if (builder.kind === 'list') return { kind: 'list', items: [...builder.items, ...positional.slice(1)] };
      return text(concatenate(builderText(builder), ...texts(positional.slice(1))));
    }
    case 'append-printf':
    case 'append-braces': {
      const format = idiom === 'append-printf' ? printf : braces;
      return text(concatenate(builderText(at(0)), format(value(1), filler(operands, 2))));
    }
    case 'url':
      return text(
        url(
          at(0),
          positional.map((_, position) => value(position)),
        ),
      );
    default:
      return text(build(idiom, value, operands));
  }
}

/** The idioms that make text from texts. */
function build(idiom: Idiom, value: (position: number) => Value, operands: Operands): Value {
  const { positional } = operands;
  const argument = (): string | undefined => plainText(value(1));
  const trim = (subject: Value, end: 'first' | 'last'): Value =>
    editEnd(subject, end, (part) => trimmed(part, argument() || ' \t\r\n', end));

  switch (idiom) {
    case 'lower-case':
      return mapText(value(0), (part) => [part.toLowerCase()]);
    case 'upper-case':
      return mapText(value(0), (part) => [part.toUpperCase()]);
    case 'trim':
      return trim(trim(value(0), 'first'), 'last');
    case 'trim-start':
      return trim(value(0), 'first');
    case 'trim-end':
      return trim(value(0), 'last');
    case 'strip-prefix': {
      const affix = argument() ?? '';
      return editEnd(value(0), 'first', (part) => (part.startsWith(affix) ? part.slice(affix.length) : part));
    }
    case 'strip-suffix': {
      const affix = argument();
      return editEnd(value(0), 'last', (part) => (affix && part.endsWith(affix) ? part.slice(0, -affix.length) : part));
    }
    case 'replace': {
      const [old, replacement] = [argument(), value(2)];
      if (!old) return value(0);
      return mapText(value(0), (part) =>
        separated(
          replacement,
          part.split(old, 100).map((piece) => [piece]),
        ),
      );
    }
    case 'printf':
    case 'braces': {
      const format = value(0);
      const fill = filler(operands, 1);
      return oneOf(
        (only(format, 'choice')?.options ?? [format]).map((one) => (idiom === 'printf' ? printf : braces)(one, fill)),
      );
    }
    case 'concat':
      // A builder may be made with its capacity.
      return positional.length === 1 && /^\d+$/.test(plainText(value(0)) ?? '')
        ? []
        : concatenate(...texts(positional));
    case 'join':
      // In Rust, `join` on a URL resolves a link.
      if (positional.length === 2 && positional[1]?.().kind === 'text' && plainText(value(1))?.includes('://'))
        return resolveUrl(value(1), value(0));
      return positional.length === 1
        ? separated([], texts(positional))
        : separated(value(0), texts(positional.slice(1)));
    case 'path':
    case 'append-path':
      return joinPath(texts(positional));
    case 'host-port':
      return concatenate(value(0), [':'], value(1));
    case 'resolve':
      return resolveUrl(value(0), value(1));
    case 'set-scheme':
      return withPart(value(0), 'scheme', value(1));
    case 'set-host':
      return withPart(value(0), 'host', value(1));
    case 'set-port':
      return withPart(value(0), 'port', value(1));
    default:
      return unknown();
  }
}

function texts(operands: Lazy[]): Value[] {
  return operands.flatMap((operand) => {
    const known = operand();
    // Of the lists that it may be, the last has everything that was added on the way.
    return itemsOf(optionsOf(known).findLast((option) => option.kind === 'list') ?? listOf([known])).map(textOf);
  });
}

function mapText(value: Value, change: (text: string) => Value): Value {
  return mapParts(value, (part) => (typeof part === 'string' ? change(part) : [part]));
}

function separated(separator: Value, values: Value[]): Value {
  return concatenate(values.flatMap((value, position) => (position > 0 ? [...separator, ...value] : value)));
}

/** A builder that was only declared, as in `var text strings.Builder`, is empty. */
function builderText(builder: Known): Value {
  return builder.kind === 'none' || (builder.kind === 'record' && builder.fields.size === 0) ? [] : textOf(builder);
}

function filler({ positional, named, member }: Operands, from: number): Fill {
  const first = positional[from]?.();
  const items = first?.kind === 'list' ? first.items : positional.slice(from);
  return (key) => {
    const found = typeof key === 'number' ? items[key]?.() : named.get(key)?.();
    if (found) return textOf(found);
    return typeof key === 'string' && first?.kind === 'record' ? textOf(member(first, key)) : undefined;
  };
}

function pairs(operands: Lazy[]): Known {
  const fields = new Map<string, Lazy>();
  operands.forEach((key, position) => {
    const value = operands[position + 1];
    if (position % 2 === 0 && value) fields.set(plainText(textOf(key())) ?? `[${position}]`, value);
  });
  return { kind: 'record', fields, rest: [] };
}

function get(object: Known, key: string | undefined, fallback: Known, { member }: Operands): Known | undefined {
  if (object.kind === 'record' && key === undefined) return either([anyEntry(object), fallback]);
  // `client.get('/users')` is no look-up.
  if (!key || key.includes('/') || object.kind === 'object') return undefined;
  const found = member(object, key);
  return isOpaque(found) && object.kind === 'record' && fallback.kind !== 'none' ? fallback : orElse(found, fallback);
}

/** What a record or list gives for a key that is not known. */
export function anyEntry(object: Known): Known {
  const entries = object.kind === 'record' ? [...object.fields.values()] : object.kind === 'list' ? object.items : [];
  return entries.length > 0 && entries.length <= 12 ? either(entries.map((entry) => entry())) : opaque();
}

/** (parts), (url), (base, relative), (scheme, host, path), (scheme, host, port, path) or Java's seven with a user. */
function url(first: Known, values: Value[]): Value {
  if (first.kind === 'record') return urlText(first) ?? unknown();
  const [scheme = [], host = [], ...rest] = values.length === 7 ? values.toSpliced(1, 1) : values;
  if (values.length <= 2 && !/^[a-z]+$/.test(plainText(scheme) ?? '')) return resolveUrl(scheme, host);
  const [third = [], fourth = []] = rest;
  const isPath = typeof third[0] === 'string' ? !/^-?\d/.test(third[0]) : rest.length === 1;
  return assemble(isPath ? { scheme, host, path: third } : { scheme, host, port: third, path: fourth });
}
