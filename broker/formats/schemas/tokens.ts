import { SourceText } from '../../syntax/source-node.js';
import { withoutComments } from '../comments.js';
import { checkDepth, malformed } from '../documents/refusals.js';

/** A word, string or sign. An opening bracket holds what stands between it and its partner. */
export interface Token {
  text: string;
  line: number;
  inside?: Token[];
}

const TOKEN = /"(?:[^"\\\n]|\\.){0,2000}"|'(?:[^'\\\n]|\\.){0,2000}'|[@\w.]+|\S/g;
const CLOSERS = new Map([
  ['{', '}'],
  ['(', ')'],
  ['[', ']'],
]);

/** Reads a schema language as far as its brackets go, which lets every version and dialect through. */
export function tokensOf(written: string, comments: 'slash' | 'graphql', firstLine = 1): Token[] {
  const text = withoutComments(written, comments);
  const source = new SourceText(text);
  const top: Token[] = [];
  const open: Token[] = [];
  for (const { 0: word, index } of text.matchAll(TOKEN)) {
    const token: Token = { text: word, line: source.lineAt(index) + firstLine - 1 };
    if (word === '}' || word === ')' || word === ']') {
      if (CLOSERS.get(open.pop()?.text ?? '') !== word) throw malformed(token.line, `"${word}" closes nothing`);
      continue;
    }
    (open.at(-1)?.inside ?? top).push(token);
    if (!CLOSERS.has(word)) continue;
    token.inside = [];
    checkDepth(open.push(token), token.line);
  }
  const unclosed = open.at(-1);
  if (unclosed) throw malformed(unclosed.line, `"${unclosed.text}" is never closed`);
  return top;
}
