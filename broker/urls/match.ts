// What counts as a URL. These are url-detector's rules, so that both tools give the same positions.
export type SourceType = 'string' | 'comment' | 'unknown';

export interface URLMatch {
  url: string;
  /** Offsets in UTF-16 code units. The end is exclusive. */
  start: number;
  end: number;
  /** From 1. */
  line: number;
  column: number;
  sourceType: SourceType;
  /** The lines around it, with the `context` option. */
  context?: string[];
  /** It was put together from parts. Its place is that of the expression, and `*` stands for what is unknown. */
  resolved?: true;
}

export interface FileResult {
  file: string;
  urls: URLMatch[];
}

/** A stretch of a file in which URLs are looked for. */
export interface Span {
  start: number;
  end: number;
  sourceType: SourceType;
}

const URL_TEXT = /(?:https?:\/\/|\/\/(?=[a-zA-Z\d.-]+?[a-zA-Z]))[^\s<>"'`${}]+/g;
/** The public identifiers of document types, as in `-//W3C//DTD XHTML 1.0//EN`. */
const SCHEMA_NAME = /^\/\/(?:EN$|(?:W3C|IETF|OASIS|ISO|XML-DEV|Apache|Sun)\/\/DTD)/i;
const SLASHES = /\/(?=\/)(?:(?<=https?:\/)|(?=\/[a-zA-Z\d.-]+?[a-zA-Z]))/g;
/** A word with nothing after it that could make it a qualified host, as in `//TODO` or `//nolint/x`. */
const SINGLE_LABEL = /\/\/[a-zA-Z][\w-]*(?:[\s<>"'`${}/]|$)/y;

export function urlsIn(text: string): { url: string; at: number }[] {
  const found = [];
  for (const { 0: url, index } of text.matchAll(URL_TEXT)) if (!SCHEMA_NAME.test(url)) found.push({ url, at: index });
  return found;
}

/** The offset of every `//` that can belong to a URL, however the text is cut into strings and comments. */
export function candidatesIn(text: string, onlyQualified: boolean): number[] {
  const offsets = [];
  for (const { index } of text.matchAll(SLASHES)) {
    SINGLE_LABEL.lastIndex = index;
    if (!onlyQualified || !SINGLE_LABEL.test(text)) offsets.push(index);
  }
  return offsets;
}
