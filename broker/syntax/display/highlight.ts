import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type Parser from 'tree-sitter';
import { printable } from '../../../shared/terminal.js';
import type { Grammar, GrammarName } from '../grammar-list.js';
import { grammarFolder } from '../grammars.js';
import type { NamedQueries } from '../named-queries.js';
import { parseTree } from '../parse.js';
import { sharedQuery } from '../query.js';
import { inAnsi, inCss, styleOf, type Style, type Theme } from './theme.js';

/** A stretch of one line, in one style. */
interface Piece {
  text: string;
  highlight?: string;
  style?: Style;
}

/** The query files of the grammars that build on another's, or have more than the usual one. */
const FILES: Partial<Record<GrammarName, [GrammarName, string][]>> = {
  cpp: [
    ['c', 'highlights'],
    ['cpp', 'highlights'],
  ],
  javascript: ['highlights', 'highlights-jsx', 'highlights-params'].map((file) => ['javascript', file]),
  typescript: [
    ['javascript', 'highlights'],
    ['typescript', 'highlights'],
  ],
  tsx: [
    ['javascript', 'highlights'],
    ['javascript', 'highlights-jsx'],
    ['tsx', 'highlights'],
  ],
  xml: [['xml', 'xml/highlights']],
};

/** Queries for the stretches in another language, each captured under that language's name. */
const EMBEDDED: Partial<Record<GrammarName, string>> = {
  html: '(script_element (raw_text) @javascript) (style_element (raw_text) @css)',
  php: '(text) @html',
};

export class Highlighter {
  private readonly sources = new Map<Grammar, string>();
  private readonly styles = new Map<string, Style | undefined>();

  constructor(
    private readonly theme: Theme,
    private readonly queries: NamedQueries,
  ) {}

  /** The pieces of each line. */
  lines(grammar: Grammar, text: string): Piece[][] {
    const names = new Array<string | undefined>(text.length).fill(undefined);
    this.paint(grammar, text, names, 0);
    let offset = 0;
    return text.split('\n').map((line) => {
      const pieces: Piece[] = [];
      for (let start = 0, end = 0; start < line.length; start = end) {
        const highlight = names[offset + start];
        while (end < line.length && names[offset + end] === highlight) end++;
        pieces.push({ text: line.slice(start, end), highlight, style: this.styleOf(highlight) });
      }
      offset += line.length + 1;
      return pieces;
    });
  }

  /** The named query `highlights` if there is one, or else what the grammar brings. */
  sourceOf(grammar: Grammar): string {
    let source = this.sources.get(grammar) ?? this.queries.sourceOf(grammar, 'highlights');
    if (source === undefined) {
      const files =
        typeof grammar === 'string'
          ? (FILES[grammar] ?? [[grammar, 'highlights'] as const]).map(([from, name]) =>
              join(grammarFolder(from), 'queries', `${name}.scm`),
            )
          : grammar.highlights;
      source = files.map((file) => (existsSync(file) ? readFileSync(file, 'utf8') : '')).join('\n');
    }
    this.sources.set(grammar, source);
    return source;
  }

  private styleOf(highlight = ''): Style | undefined {
    if (!this.styles.has(highlight)) this.styles.set(highlight, styleOf(this.theme, highlight));
    return this.styles.get(highlight);
  }

  private paint(grammar: Grammar, text: string, names: (string | undefined)[], offset: number): void {
    const { rootNode } = parseTree(grammar, text);
    const source = this.sourceOf(grammar);
    const query = sharedQuery(grammar, source);
    const ranks = ranksOf(query, source);
    const marks = query
      .matches(rootNode)
      .flatMap(({ pattern, captures }) =>
        captures
          .filter(({ name }) => this.styleOf(name))
          .map(({ name, node }) => ({ name, start: node.startIndex, end: node.endIndex, rank: ranks(pattern) })),
      );
    // What is painted last shows: the inner node, and on one node the pattern of the highest rank.
    marks.sort((a, b) => a.start - b.start || b.end - a.end || a.rank - b.rank);
    for (const { name, start, end } of marks) names.fill(name, offset + start, offset + end);
    const embedded = typeof grammar === 'string' ? EMBEDDED[grammar] : undefined;
    for (const { name, node } of embedded ? sharedQuery(grammar, embedded).captures(rootNode) : [])
      this.paint(name as GrammarName, node.text, names, offset + node.startIndex);
  }
}

/**
 * Some grammars expect the first pattern to win and others the last. Both agree that a catch-all such as
 * `(identifier) @variable` loses, so it ranks lowest, and otherwise the later pattern wins.
 */
function ranksOf(query: Parser.Query, source: string): (pattern: number) => number {
  const bytes = Buffer.from(` ${source}`);
  const ranks: number[] = [];
  const rankOf = (pattern: number): number => {
    const written = bytes.toString('utf8', query.startIndexForPattern(pattern), query.endIndexForPattern(pattern));
    return /^\(\w+\)\s*@/.test(written) ? pattern : pattern + bytes.length;
  };
  return (pattern) => (ranks[pattern] ??= rankOf(pattern));
}

/** Control characters in the source are shown as escapes, but for tabs. */
export function terminalLine(pieces: Piece[], colour = true): string {
  const shown = (text: string): string => text.split('\t').map(printable).join('\t');
  return pieces.map(({ text, style }) => inAnsi(shown(text), colour ? style : undefined)).join('');
}

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (sign) => `&${{ '&': 'amp', '<': 'lt', '>': 'gt' }[sign] ?? 'quot'};`);

function htmlLine(pieces: Piece[]): string {
  const spans = pieces.map(({ text, highlight = '', style }) =>
    style
      ? `<span class="${escaped(highlight.replaceAll('.', ' '))}" style="${escaped(inCss(style))}">${escaped(text)}</span>`
      : escaped(text),
  );
  return spans.join('');
}

/** One page that needs no other file. */
export function htmlPage(files: { path: string; lines: Piece[][] }[]): string {
  const title = escaped(files.map(({ path }) => path).join(', '));
  const sections = files.map(
    ({ path, lines }) => `<h2>${escaped(path)}</h2>\n<pre><code>${lines.map(htmlLine).join('\n')}</code></pre>\n`,
  );
  return `<!doctype html>\n<html>\n<head><meta charset="utf-8"><title>${title}</title></head>\n<body>\n${sections.join('')}</body>\n</html>\n`;
}
