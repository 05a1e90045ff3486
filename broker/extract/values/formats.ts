import { concatenate, unknown, type Value } from '../value.js';

/** The value for a placeholder, by position or name. */
export type Fill = (key: number | string) => Value | undefined;

const PRINTF =
  /%(?:%|\{(\w+)\}|(?:\[(\d+)\]|(\d+)\$|[(<](\w+)[)>])?[-+#0]{0,3}\d{0,3}(?:\.\d{1,3})?(?:l{1,2}|z)?([a-zA-Z@]))/g;
const BRACES = /\{\{|\}\}|\{([\w.]{0,80})(?:[:!,][^{}]{0,40})?\}/g;

function substitute(format: Value, pattern: RegExp, replace: (match: RegExpExecArray) => Value): Value {
  const pieces: Value[] = [];
  for (const part of format) {
    if (typeof part === 'string') {
      let done = 0;
      for (const match of part.matchAll(pattern)) {
        pieces.push([part.slice(done, match.index)], replace(match));
        done = match.index + match[0].length;
      }
      pieces.push([part.slice(done)]);
    } else pieces.push([part]);
  }
  return concatenate(pieces.flat());
}

/** `%s`, `%[1]s`, `%1$s`, `%(name)s`, `%<name>s` and `%{name}`. */
export function printf(format: Value, fill: Fill): Value {
  let next = 0;
  return substitute(format, PRINTF, ([whole, braced, bracketed, numbered, named, verb]) => {
    if (whole === '%%') return ['%'];
    if (verb === 'n') return ['\n'];
    const name = braced ?? named;
    if (name !== undefined) return fill(name) ?? unknown(name);
    const position = bracketed ?? numbered;
    if (position !== undefined) next = Number(position) - 1;
    return fill(next++) ?? unknown();
  });
}

/** `{}`, `{0}` and `{name}`. */
export function braces(format: Value, fill: Fill): Value {
  let next = 0;
  return substitute(format, BRACES, ([whole, key]) => {
    if (key === undefined) return [whole.charAt(0)];
    if (/^\d*$/.test(key)) return fill(key === '' ? next++ : Number(key)) ?? unknown();
    return fill(key) ?? unknown(key);
  });
}
