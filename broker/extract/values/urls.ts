// How libraries put URLs together from parts.
import { concatenate, oneOf, only, plainText, type Value } from '../value.js';
import { textOf, type Known } from './known.js';

type RecordKnown = Extract<Known, { kind: 'record' }>;
type UrlPart = 'scheme' | 'host' | 'port' | 'path';
type Parts = Partial<Record<UrlPart, Value>>;

const PART_BY_FIELD = new Map<string, UrlPart>([
  ['scheme', 'scheme'],
  ['protocol', 'scheme'],
  ['host', 'host'],
  ['hostname', 'host'],
  ['port', 'port'],
  ['path', 'path'],
  ['pathname', 'path'],
]);

export function urlPartNamed(field: string): UrlPart | undefined {
  return PART_BY_FIELD.get(field.toLowerCase());
}

/** Rewrites the text at one end of a value, in each of its options. */
export function editEnd(value: Value, end: 'first' | 'last', edit: (text: string) => string): Value {
  const at = end === 'first' ? 0 : value.length - 1;
  const part = value[at];
  if (typeof part === 'string') return concatenate(value.with(at, edit(part)));
  if (part?.kind === 'choice') {
    return concatenate(value.toSpliced(at, 1, ...oneOf(part.options.map((option) => editEnd(option, end, edit)))));
  }
  return part && 'fallback' in part && part.fallback
    ? value.with(at, { ...part, fallback: editEnd(part.fallback, end, edit) })
    : value;
}

export function trimmed(text: string, characters: string, end: 'first' | 'last'): string {
  let [from, to] = [0, text.length];
  if (end === 'first') while (from < to && characters.includes(text.charAt(from))) from++;
  else while (from < to && characters.includes(text.charAt(to - 1))) to--;
  return text.slice(from, to);
}

/** Segments with one slash between them. */
export function joinPath(segments: Value[]): Value {
  const [first = [], ...rest] = segments.filter((segment) => segment.length > 0);
  return rest.reduce(
    (path, segment) =>
      concatenate(
        editEnd(path, 'last', (end) => (end.endsWith('://') ? end.slice(0, -1) : trimmed(end, '/', 'last'))),
        ['/'],
        editEnd(segment, 'first', (start) => trimmed(start, '/', 'first')),
      ),
    first,
  );
}

/** Cuts a value before the first match in its text. */
function cut(value: Value, pattern: RegExp): [Value, Value] {
  for (const [index, part] of value.entries()) {
    const at = typeof part === 'string' ? part.search(pattern) : -1;
    if (typeof part !== 'string' || at < 0) continue;
    return [
      concatenate(value.slice(0, index), [part.slice(0, at)]),
      concatenate([part.slice(at)], value.slice(index + 1)),
    ];
  }
  return [value, []];
}

/** Without a scheme in its text, all before the first slash counts as the host. */
function split(url: Value): Parts {
  const [scheme, rest] = cut(url, /:\/\//);
  const [authority, path] = cut(rest.length > 0 ? editEnd(rest, 'first', (start) => start.slice(3)) : url, /[/?]/);
  const [host, port] = cut(authority, /:\d*$/);
  return { scheme: rest.length > 0 ? scheme : [], host, port: editEnd(port, 'first', (start) => start.slice(1)), path };
}

export function assemble({ scheme = [], host = [], port = [], path = [] }: Parts): Value {
  const origin = concatenate(
    scheme.length > 0 ? [...editEnd(scheme, 'last', (end) => trimmed(end, ':/', 'last')), '://'] : [],
    host,
    port.length > 0 && plainText(port) !== '-1' ? [':', ...port] : [],
  );
  if (path.length === 0 || origin.length === 0) return concatenate(origin, path);
  return concatenate(
    origin,
    ['/'],
    editEnd(path, 'first', (start) => trimmed(start, '/', 'first')),
  );
}

export function withPart(url: Value, part: UrlPart, value: Value): Value {
  const options = only(url, 'choice')?.options;
  return options ? oneOf(options.map((one) => withPart(one, part, value))) : assemble({ ...split(url), [part]: value });
}

/** The URL that a record of parts spells, if it has any. */
export function urlText({ fields, rest }: RecordKnown): Value | undefined {
  const earlier = rest[0]?.();
  let url = earlier?.kind === 'record' ? urlText(earlier) : undefined;
  for (const part of ['scheme', 'host', 'port', 'path'] as const) {
    const field = [...fields].find(([name]) => urlPartNamed(name) === part)?.[1];
    if (field) url = withPart(url ?? [], part, textOf(field()));
  }
  return url;
}

/** As a browser resolves a link. */
export function resolveUrl(base: Value, relative: Value): Value {
  const [start] = relative;
  if (start === undefined) return base;
  if (base.length === 0 || (typeof start === 'string' && /^[a-z][a-z\d+.-]{0,30}:\/\//i.test(start))) return relative;
  const options = only(base, 'choice')?.options;
  if (options) return oneOf(options.map((option) => resolveUrl(option, relative)));
  const parts = split(base);
  if (typeof start === 'string' && start.startsWith('//')) return concatenate(parts.scheme ?? [], [':'], relative);
  if (typeof start === 'string' && start.startsWith('/')) return assemble({ ...parts, path: relative });
  const folder = editEnd(parts.path ?? [], 'last', (end) => end.slice(0, end.lastIndexOf('/') + 1));
  return assemble({ ...parts, path: joinPath([folder, relative]) });
}
