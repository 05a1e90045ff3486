// Most files hold their URLs in a licence header or in plain strings. Reading tokens from the start of the file
// settles those without a parse, and gives up at the first thing that only a parser can tell.
import type { GrammarName } from '../syntax/grammar-list.js';
import type { Span } from './match.js';

const LINE = String.raw`//[^\n]*`;
const BLOCK = String.raw`/\*[^]*?\*/`;
/** For the languages whose comments nest. */
const FLAT_BLOCK = String.raw`/\*(?:[^*/]|\*(?!/)|/(?!\*))*\*/`;
const DOUBLE = String.raw`"(?!"")[^"\\\n]*(?:\\.[^"\\\n]*)*"`;
const SINGLE = String.raw`'[^'\\\n]*(?:\\.[^'\\\n]*)*'`;
const NOTHING = '(?!)';

/** `doubt` is tried last. It holds every start of a comment or string that the other two do not cover. */
function lexicon(comment: string, string: string, doubt: string): RegExp {
  return new RegExp(`(${comment})|(${string})|${doubt}`, 'g');
}

/** For the languages in which only the comments before the first line of code are certain. */
const header = (comment: string): RegExp => lexicon(comment, NOTHING, String.raw`\S`);

const SCRIPT = lexicon(String.raw`//.*|${BLOCK}`, `${DOUBLE}|${SINGLE}`, '["\'`/<#]|-->');
const C_HEADER = header(String.raw`//[^\n\\]*(?![^\n])|${BLOCK}`);
const NESTING_HEADER = header(`${LINE}|${FLAT_BLOCK}`);
const HASH_HEADER = header(String.raw`#[^\r\n]*`);

const LEXICONS: Partial<Record<GrammarName, RegExp>> = {
  go: lexicon(`${LINE}|${BLOCK}`, `${DOUBLE}|${SINGLE}|\`[^\`]*\``, '["\'`]|/\\*'),
  java: lexicon(`${LINE}|${BLOCK}`, String.raw`(?!"[^"\n]*\\\{)${DOUBLE}|${SINGLE}`, `["']|/\\*`),
  json: lexicon(`//.*|${BLOCK}`, DOUBLE, `["'/<]`),
  xml: lexicon('<!--[^]*?-->', `(?<=>)[^<&]+(?=<)|"[^"<&]*"|'[^'<&]*'`, String.raw`(?<=>)[^<]|["']|<!|<\?(?!xml )`),
  javascript: SCRIPT,
  typescript: SCRIPT,
  tsx: SCRIPT,
  c: C_HEADER,
  cpp: C_HEADER,
  csharp: C_HEADER,
  kotlin: NESTING_HEADER,
  scala: NESTING_HEADER,
  swift: NESTING_HEADER,
  python: HASH_HEADER,
  ruby: HASH_HEADER,
  bash: HASH_HEADER,
  yaml: HASH_HEADER,
  toml: HASH_HEADER,
};

/** The comments and strings that hold the candidates, or nothing if that takes a parser. */
export function spansFromTokens(text: string, grammar: GrammarName, candidates: readonly number[]): Span[] | undefined {
  const tokens = LEXICONS[grammar];
  if (!tokens) return undefined;
  const spans: Span[] = [];
  tokens.lastIndex = 0;
  for (let next = 0; next < candidates.length;) {
    const token = tokens.exec(text);
    if (!token || (token[1] ?? token[2]) === undefined || (candidates[next] ?? 0) < token.index) return undefined;
    const first = next;
    while ((candidates[next] ?? Infinity) < tokens.lastIndex) next++;
    if (next === first) continue;
    // A grammar cuts a string at its escapes, and each piece is searched too.
    if (token[2]?.includes('\\')) return undefined;
    spans.push({ start: token.index, end: tokens.lastIndex, sourceType: token[2] ? 'string' : 'comment' });
  }
  return spans;
}
