// The formats that hold one key and value a line.
import { malformed } from '../documents/refusals.js';
import { iniEntries } from './ini.js';

export interface KeyValue {
  key: string;
  text: string;
  line: number;
  profile?: string;
}

/** A value without its quotes, or without the comment after it. */
function unquoted(written: string): string {
  const [, , inside] = /^(["'`])((?:\\.|(?!\1)[^\\]){0,4000})\1/s.exec(written) ?? [];
  return inside?.replace(/\\(["'\\])/g, '$1') ?? written.replace(/(?:^|\s)#.*/, '').trim();
}

export function dotenvValues(text: string): KeyValue[] {
  const values: KeyValue[] = [];
  const lines = text.split('\n');
  for (let index = 0; index < lines.length; index++) {
    const [, key, rest = ''] =
      /^(?:export\s+|set\s+)?([A-Za-z_][\w.-]*)\s*(?:=|:\s)(.*)/.exec((lines[index] ?? '').trim()) ?? [];
    if (key === undefined) continue;
    const line = index + 1;
    let written = rest.trim();
    const quote = /^["']/.exec(written)?.[0];
    for (let last = written.slice(1); quote !== undefined && !last.includes(quote); written += `\n${last}`) {
      if (++index >= lines.length) throw malformed(line, 'a quote is never closed');
      last = lines[index] ?? '';
    }
    values.push({ key, text: unquoted(written), line });
  }
  return values;
}

const ESCAPES = new Map([
  ['n', '\n'],
  ['t', '\t'],
  ['r', '\r'],
]);

function unescaped(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|(.))/g, (_whole, code: string | undefined, letter: string) =>
    code === undefined ? (ESCAPES.get(letter) ?? letter) : String.fromCharCode(parseInt(code, 16)),
  );
}

/** Java properties, with Spring's `#---` between documents and Quarkus's `%profile.` before keys. */
export function propertiesValues(text: string): KeyValue[] {
  const documents: KeyValue[][] = [[]];
  const lines = text.split('\n');
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let last = (lines[index] ?? '').trim();
    if (/^[#!]---$/.test(last)) documents.push([]);
    if (last === '' || /^[#!]/.test(last)) continue;
    let written = '';
    for (; last.endsWith('\\') && !last.endsWith('\\\\'); last = (lines[++index] ?? '').trim())
      written += last.slice(0, -1);
    const [, profile, key, value = ''] =
      /^(?:%([\w,-]{1,100})\.)?((?:\\.|[^\s=:\\]){1,500})\s*[=:]?\s*(.*)/.exec(written + last) ?? [];
    if (key !== undefined)
      documents
        .at(-1)
        ?.push({ key: unescaped(key).replace(/\[([^\]]*)\]/g, '.$1'), text: unescaped(value), line, profile });
  }
  return documents.flatMap(withSpringProfile);
}

const PROFILE_KEY = /^spring\.(?:profiles|config\.activate\.on-?[pP]rofile)(?:\.\d+)?$/;

/** Gives a Spring document's values the profile that the document names. */
export function withSpringProfile(values: KeyValue[]): KeyValue[] {
  const profile = values
    .filter(({ key }) => PROFILE_KEY.test(key))
    .map(({ text }) => text.toLowerCase())
    .join(',');
  return profile === '' ? values : values.map((value) => ({ ...value, profile }));
}

export function iniValues(text: string): KeyValue[] {
  return iniEntries(text).map(({ section, key, lines, line }) => ({
    key: section === '' ? key : `${section}.${key}`,
    text: unquoted(lines.join(' ').replace(/\s;.*/, '').trim()).replace(/%\(([\w.]{1,100})\)s/g, '${$1}'),
    line,
  }));
}
