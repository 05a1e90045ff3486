// One text to its URLs.
import type Parser from 'tree-sitter';
import { grammarOf, type GrammarName } from '../syntax/grammar-list.js';
import { runtime } from '../syntax/grammars.js';
import { parseTree } from '../syntax/parse.js';
import { takesShortcuts } from '../syntax/shortcuts.js';
import { SourceText } from '../syntax/source-node.js';
import { candidatesIn, urlsIn, type Span, type URLMatch } from './match.js';
import { spansFromTree, type Searched } from './nodes.js';
import type { builtUrls } from './resolve.js';
import { spansFromTokens } from './tokens.js';

export interface Search {
  path: string;
  /** Without one, the whole text is searched. */
  grammar?: GrammarName | Parser.Language;
  /** Whether URLs with a one-word host will be dropped anyway. */
  onlyQualified: boolean;
  context: number;
  /** Passed in, as it brings all the languages' rules with it. */
  resolve?: typeof builtUrls;
}

type Found = Omit<URLMatch, 'line' | 'column'>;

/** What can be told with no parser, or else the candidates for one. */
function settle(text: string, { grammar, onlyQualified, resolve }: Search): Searched | number[] {
  if (!grammar) return { spans: [{ start: 0, end: text.length, sourceType: 'unknown' }], scripts: [] };
  const useShortcuts = takesShortcuts();
  const candidates = candidatesIn(text, onlyQualified && useShortcuts && !resolve);
  if (candidates.length === 0) return { spans: [], scripts: [] };
  const spans = useShortcuts && typeof grammar === 'string' ? spansFromTokens(text, grammar, candidates) : undefined;
  return spans ? { spans, scripts: [] } : candidates;
}

function treeOf(text: string, grammar: Search['grammar']): Parser.Tree {
  if (typeof grammar === 'string') return parseTree(grammar, text);
  const parser = new (runtime())();
  parser.setLanguage(grammar);
  return parser.parse(text);
}

function written(text: string, spans: Span[]): Found[] {
  const found = new Map<string, Found>();
  for (const { start: from, end: to, sourceType } of spans) {
    for (const { url, at } of urlsIn(text.slice(from, to))) {
      const [start, end] = [from + at, from + at + url.length];
      if (!found.has(`${start} ${end}`)) found.set(`${start} ${end}`, { url, start, end, sourceType });
    }
  }
  return [...found.values()];
}

function built(text: string, scripts: Searched['scripts'], { grammar, path, resolve }: Search): Found[] {
  const own = typeof grammar === 'string' ? grammar : grammarOf(path);
  if (!resolve || !own) return [];
  return (own === 'html' ? scripts : [{ start: 0, end: text.length }]).flatMap(({ start: from, end: to }) =>
    resolve(own === 'html' ? 'javascript' : own, text.slice(from, to)).map(({ url, start, end }): Found => ({
      url,
      start: from + start,
      end: from + end,
      sourceType: 'string',
      resolved: true,
    })),
  );
}

function matchesIn(text: string, { spans, scripts }: Searched, options: Search): URLMatch[] {
  const found = [...written(text, spans), ...built(text, scripts, options)];
  if (options.resolve) found.sort((a, b) => a.start - b.start);
  const source = new SourceText(text);
  const { context } = options;
  const lines = context > 0 && found.length > 0 ? text.split('\n') : undefined;
  return found.map(({ url, start, end, ...rest }) => {
    const line = source.lineAt(start);
    const around = lines && { context: lines.slice(Math.max(0, line - 1 - context), line + context) };
    return { url, start, end, line, column: source.columnAt(start), ...rest, ...around };
  });
}

export function findUrls(text: string, options: Search): URLMatch[] {
  const settled = settle(text, options);
  const searched = Array.isArray(settled) ? spansFromTree(treeOf(text, options.grammar), text, settled) : settled;
  return matchesIn(text, searched, options);
}

export function findWithoutParsing(text: string, options: Omit<Search, 'resolve'>): URLMatch[] | undefined {
  const settled = settle(text, options);
  return Array.isArray(settled) ? undefined : matchesIn(text, settled, options);
}
