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

interface Lexicon {
  tokens: RegExp;
  /** The strings whose inner nodes only the parser knows. It sees the character before them too. */
  intricate?: RegExp;
  /** Whether the stretches between a string's escapes are nodes, and so are searched too. */
  hasFragments?: boolean;
}

/** `doubt` is tried last. It holds every start of a comment or string that the other two do not cover. */
function lexicon(comment: string, string: string, doubt: string, more?: Omit<Lexicon, 'tokens'>): Lexicon {
  return { tokens: new RegExp(`(${comment})|(${string})|${doubt}`, 'g'), ...more };
}

/** For the languages in which only the comments before the first line of code are certain. */
const header = (comment: string): Lexicon => lexicon(comment, NOTHING, String.raw`\S`);

const ESCAPED = { intricate: /\\[^"\\/nrt]/, hasFragments: true };
const SCRIPT = lexicon(String.raw`//.*|${BLOCK}`, `${DOUBLE}|${SINGLE}`, '["\'`/<#]|-->', ESCAPED);
const C_HEADER = header(String.raw`//[^\n\\]*(?![^\n])|${BLOCK}`);
const NESTING_HEADER = header(`${LINE}|${FLAT_BLOCK}`);
const HASH_HEADER = header(String.raw`#[^\r\n]*`);

const LEXICONS: Partial<Record<GrammarName, Lexicon>> = {
  go: lexicon(`${LINE}|${BLOCK}`, `${DOUBLE}|${SINGLE}|\`[^\`]*\``, '["\'`]|/\\*'),
  java: lexicon(`${LINE}|${BLOCK}`, String.raw`(?!"[^"\n]*\\\{)${DOUBLE}|${SINGLE}`, `["']|/\\*`, ESCAPED),
  json: lexicon(`//.*|${BLOCK}`, DOUBLE, `["'/<]`, ESCAPED),
  xml: lexicon(
    '<!--[^]*?-->',
    String.raw`(?<=>)[^<]+(?=<)|"[^"<]*"|'[^'<]*'|<!\[CDATA\[[^]*?\]\]>`,
    String.raw`(?<=>)[^<]|["']|<!|<\?(?!xml )`,
    { intricate: /^>[^&]*&|^.</s },
  ),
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

/** One token of many millions of escapes would overflow the stack of the regular expressions. */
const MAX_LENGTH = 2 ** 21;

/** The comments and strings that hold the candidates, or nothing if that takes a parser. */
export function spansFromTokens(text: string, grammar: GrammarName, candidates: readonly number[]): Span[] | undefined {
  const { tokens, intricate, hasFragments } = LEXICONS[grammar] ?? {};
  if (!tokens || text.length > MAX_LENGTH) return undefined;
  const spans: Span[] = [];
  tokens.lastIndex = 0;
  for (let next = 0; next < candidates.length;) {
    const token = tokens.exec(text);
    if (!token || (token[1] ?? token[2]) === undefined || (candidates[next] ?? 0) < token.index) return undefined;
    const first = next;
    while ((candidates[next] ?? Infinity) < tokens.lastIndex) next++;
    if (next === first) continue;
    const { index: start, 2: string } = token;
    spans.push({ start, end: tokens.lastIndex, sourceType: string ? 'string' : 'comment' });
    if (string && intricate?.test(text.charAt(start - 1) + string)) return undefined;
    if (!hasFragments || !string?.includes('\\')) continue;
    let from = start + 1;
    for (const { length } of string.slice(1, -1).split(/\\./)) {
      spans.push({ start: from, end: from + length, sourceType: 'string' });
      from += length + 2;
    }
  }
  return spans;
}
