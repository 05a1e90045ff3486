import type Parser from 'tree-sitter';
import { parseTree } from '../syntax/parse.js';
import type { SourceType, Span } from './match.js';

/** The kinds of node that url-detector searches, and Swift's. */
const SEARCHED: Record<Exclude<SourceType, 'unknown'>, string> = {
  string: `string string_literal string_content string_fragment template_string interpreted_string_literal
    raw_string_literal character_literal attribute_value raw_text line_string_literal multi_line_string_literal
    line_str_text raw_str_end_part AttValue CData CharData plain_scalar single_quote_scalar double_quote_scalar`,
  comment: 'comment line_comment block_comment multiline_comment documentation_comment Comment',
};
const SOURCE_TYPES = new Map(
  (['string', 'comment'] as const).flatMap((type) => SEARCHED[type].split(/\s+/).map((kind) => [kind, type] as const)),
);

export interface Searched {
  spans: Span[];
  /** The scripts of a page that hold a candidate. */
  scripts: { start: number; end: number }[];
}

interface Entered {
  end: number;
  kind: string;
}

/** The strings and comments that hold the candidates, outermost first. Only the paths to those are walked. */
export function spansFromTree(tree: Parser.Tree, text: string, candidates: readonly number[]): Searched {
  const found: Searched = { spans: [], scripts: [] };
  const cursor = tree.walk();
  const path: Entered[] = [];
  for (const at of candidates) {
    for (; (path.at(-1)?.end ?? Infinity) <= at; path.pop()) cursor.gotoParent();
    // It gives the child's position, which may be 0, or null.
    while ((cursor.gotoFirstChildForIndex(at) as unknown) !== null) {
      const { startIndex: start, endIndex: end, nodeType: kind } = cursor;
      const isScript = kind === 'raw_text' && path.at(-1)?.kind === 'script_element';
      if (start > at) {
        cursor.gotoParent();
        break;
      }
      path.push({ end, kind });
      const sourceType = SOURCE_TYPES.get(kind);
      if (isScript) found.scripts.push({ start, end });
      else if (sourceType) found.spans.push({ start, end, sourceType });
    }
  }
  if (found.scripts.length === 0) return found;
  const inScripts = found.scripts.flatMap(({ start, end }) => spansInScript(text, start, end, candidates));
  return { ...found, spans: [...found.spans, ...inScripts].sort((a, b) => a.start - b.start) };
}

function spansInScript(page: string, from: number, to: number, candidates: readonly number[]): Span[] {
  const script = page.slice(from, to);
  const inside = candidates.filter((at) => at >= from && at < to).map((at) => at - from);
  const { spans } = spansFromTree(parseTree('javascript', script), script, inside);
  return spans.map((span) => ({ ...span, start: span.start + from, end: span.end + from }));
}
