import type { Part, Value } from '../../extract/value.js';

const OPENING =
  /\$\{\{|\$\{|\$\(|\$(?=[A-Z_]{2})|\{\{|<%=|#\{|%env\(|%(?=[a-z][\w.]{2,100}%)|(?<![\w@])@(?=[\w.-]{1,100}@)/g;
const MAX_NESTING = 8;
const MAX_PLACEHOLDER = 2000;
const NAME = /^[\w.[\]-]+/;
const RUBY_VARIABLE = /ENV(?:\[|\.fetch[( ]) ?['"](\w+)['"](?:[\s\]),{|]{1,20}['"]([^'"]*)['"]|[\s\]),{|]{1,20}(\d+))?/;
const TEMPLATE_VARIABLE = /(?:\benv\b['"]?[ ,(.]{1,4}|\.Env\.)['"]?([A-Za-z_]\w*)/;
const TEMPLATE_DEFAULT = /\bdefault[ (]{1,3}['"]([^'"]*)['"]/;

/**
 * Turns a text with placeholders into a value. Upper-case names are variables, and others are settings; Helm's
 * `{{ .Values.db.host }}` is the setting `Values.db.host`. What cannot be understood is an unknown part.
 */
export function valueOfText(text: string, nesting = 0): Value {
  const value: Value = [];
  let done = 0;
  for (const match of text.matchAll(OPENING)) {
    if (match.index < done) continue;
    const start = match.index + match[0].length;
    const found = readPlaceholder(match[0], text.slice(start, start + MAX_PLACEHOLDER), nesting);
    if (!found) continue;
    if (match.index > done) value.push(text.slice(done, match.index));
    value.push(found.part);
    done = start + found.length;
  }
  if (done < text.length) value.push(text.slice(done));
  return value;
}

interface Found {
  part: Part;
  length: number;
}

function readPlaceholder(opening: string, rest: string, nesting: number): Found | undefined {
  const until = (closing: string, read: (inside: string) => Part, end = rest.indexOf(closing)): Found | undefined =>
    end < 0 ? undefined : { part: read(rest.slice(0, end).trim()), length: end + closing.length };
  switch (opening) {
    case '${':
      return until('}', (inside) => shellPart(inside, nesting), closingBrace(rest));
    case '#{':
      return until('}', rubyPart, closingBrace(rest));
    case '$(':
      return until(')', (inside) => (/^\w+$/.test(inside) ? { kind: 'variable', name: inside } : { kind: 'unknown' }));
    case '$':
      return until('', (name) => ({ kind: 'variable', name }), /^\w*/.exec(rest)?.[0].length);
    case '%env(':
      return until(')%', (inside) => ({ kind: 'variable', name: inside.slice(inside.lastIndexOf(':') + 1) }));
    case '<%=':
      return until('%>', rubyPart);
    case '%':
    case '@':
      return until(opening, (key) => ({ kind: 'setting', key }));
    default:
      return until('}}', templatePart);
  }
}

function closingBrace(text: string): number {
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    if (text[index] === '{') depth++;
    else if (text[index] === '}' && depth-- === 0) return index;
  }
  return -1;
}

function named(name: string, fallback: Value | undefined, isVariable = !/[a-z.]/.test(name)): Part {
  const otherwise = fallback && { fallback };
  return isVariable ? { kind: 'variable', name, ...otherwise } : { kind: 'setting', key: name, ...otherwise };
}

/** `A`, `A:default` (Spring), `A:-default` and `A-default` (shell), `A:?message`, `env:A` (Log4j, Serverless). */
function shellPart(inside: string, nesting: number): Part {
  const source = /^(?:env[:.]|sys:|\?)/.exec(inside)?.[0] ?? '';
  const written = inside.slice(source.length);
  const name = /^[A-Z\d_]+(?=-)/.exec(written)?.[0] ?? NAME.exec(written)?.[0];
  if (name === undefined || nesting > MAX_NESTING) return { kind: 'unknown' };
  const tail = written.slice(name.length);
  const operator = /^(?::?[-=?+]|:|, ?)/.exec(tail)?.[0];
  if (tail !== '' && (operator === undefined || operator.endsWith('+'))) return { kind: 'unknown', hint: name };
  const hasDefault = operator !== undefined && !operator.endsWith('?');
  const fallback = tail.slice(operator?.length).replace(/^(['"])(.*)\1$/, '$2');
  return named(
    name,
    hasDefault ? valueOfText(fallback, nesting + 1) : undefined,
    source.startsWith('env') || undefined,
  );
}

function rubyPart(inside: string): Part {
  const [, name, text, number] = RUBY_VARIABLE.exec(inside) ?? [];
  const fallback = text ?? number;
  return name === undefined ? { kind: 'unknown' } : named(name, fallback === undefined ? undefined : [fallback], true);
}

function templatePart(inside: string): Part {
  const fallback = TEMPLATE_DEFAULT.exec(inside)?.slice(1);
  const variable = TEMPLATE_VARIABLE.exec(inside)?.[1];
  const key = /\.(Values\.[\w.]+)/.exec(inside)?.[1] ?? /^-?\s*\$?\.?([\w.]+)\s*(?:\||-?$)/.exec(inside)?.[1];
  if (variable !== undefined && !key?.startsWith('Values.')) return named(variable, fallback, true);
  if (key !== undefined && !/\b(?:include|template|printf)\b/.test(inside)) return named(key, fallback);
  const hint = /"([\w.-]+)"/.exec(inside)?.[1];
  return hint === undefined ? { kind: 'unknown' } : { kind: 'unknown', hint };
}
