import { SourceText } from '../../syntax/source-node.js';
import type { Dialect } from './dialects.js';
import { BRANCH, type Holes } from './holes.js';

/** A piece of the template's own code. */
export interface Snippet {
  code: string;
  line: number;
  isOutput: boolean;
}

const OPENING_BRACKETS = new Map(Object.entries({ '}': '{', ')': '(' }));

/** Where each bracket of one kind closes, found in one pass. */
function pairs(text: string, open: string, close: string): Map<number, number> {
  const closes = new Map<number, number>();
  const waiting: number[] = [];
  for (const { 0: bracket, index } of text.matchAll(new RegExp(`[${open}${close}]`, 'g'))) {
    if (bracket === open) waiting.push(index);
    else closes.set(waiting.pop() ?? -1, index);
  }
  return closes;
}

/** Finds the end of a marker, or -1. It remembers what it has searched, so a text of openings alone stays cheap. */
function endFinder(text: string): (close: string, from: number) => number {
  const paired = new Map<string, Map<number, number>>();
  const exhausted = new Set<string>();
  return (close, from) => {
    const open = OPENING_BRACKETS.get(close);
    if (open) {
      if (!paired.has(close)) paired.set(close, pairs(text, open, close));
      return paired.get(close)?.get(from - 1) ?? -1;
    }
    const end = exhausted.has(close) ? -1 : text.indexOf(close, from);
    if (end < 0) exhausted.add(close);
    // A PHP file may end inside its code.
    return end < 0 && close === '?>' ? text.length : end;
  };
}

/** Separates a template into its page, which keeps every line's number, and its code. */
export function splitTemplate(text: string, { markers }: Dialect, holes: Holes): { page: string; snippets: Snippet[] } {
  if (markers.length === 0) return { page: text, snippets: [] };
  const opening = new RegExp(markers.map(({ open }) => `(${open})`).join('|'), 'g');
  const [source, endOf] = [new SourceText(text), endFinder(text)];
  const snippets: Snippet[] = [];
  let page = '';
  let copied = 0;
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const marker = markers[found.indexOf(found[0], 1) - 1];
    const start = opening.lastIndex;
    const end = marker?.close ? endOf(marker.close, start) : start;
    if (!marker || end < 0) continue;
    opening.lastIndex = end + (marker.close?.length ?? 0);
    if (marker.role === 'verbatim') continue;
    const code = marker.close ? text.slice(start, end).replace(/[-_~]$/, '') : found[0].replace(/^@/, '');
    if (marker.role !== 'comment')
      snippets.push({ code, line: source.lineAt(start), isOutput: marker.role === 'output' });
    const standIn = marker.role === 'output' ? holes.addExpression(code) : marker.role === 'code' ? BRANCH : '';
    page +=
      text.slice(copied, found.index) +
      standIn +
      '\n'.repeat(source.lineAt(opening.lastIndex) - source.lineAt(found.index));
    copied = opening.lastIndex;
  }
  return { page: page + text.slice(copied), snippets };
}

/** A template's code as one script, with each piece on its own line. */
export function scriptOf(snippets: readonly Snippet[]): string {
  let script = '';
  let line = 1;
  for (const snippet of snippets.toSorted((a, b) => a.line - b.line)) {
    script += `${'\n'.repeat(Math.max(0, snippet.line - line))}${snippet.code};`;
    line = Math.max(line, snippet.line) + snippet.code.split('\n').length - 1;
  }
  return script;
}
