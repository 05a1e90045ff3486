// Pug, Haml and Slim, which write a tag on each line and nest by indentation.
import type { Holes } from './holes.js';
import { readContent, readMarkup, type Page } from './markup.js';
import { addressesInTag, type Attribute, type Tag } from './tags.js';
import type { Snippet } from './template.js';

const COMMENT = /^(?:\/|-\s?#)/;
const FILTER = /^:(\w+)|^(javascript|css|scss|sass|less|coffee|markdown|ruby):\s*$/;
/** A tag with its classes, after any tags that hold it on the same line: `li: a.home`. */
const TAG = /^(?:[\w.#-]{1,200}: {1,9}){0,9}%?([a-z][\w-]*|(?=[.#]))[\w.#-]*/i;
const ATTRIBUTE =
  /(?<![\w:-])["']?(:?[\w:-]{1,60}?)["']?\s{0,9}(?:=>|!?==?|:(?=[\s"']))\s{0,9}(?:(["'`])((?:(?!\2)[^]){0,2000})\2(\s{0,9}\+)?)/g;
const MAX_ATTRIBUTE_LINES = 40;

const depthOf = (line: string): number => line.search(/\S|$/);

/** The end of the lines that are nested under one. */
function endOfBlock(lines: readonly string[], first: number, from: number): number {
  const depth = depthOf(lines[first] ?? '');
  let end = from;
  while (end < lines.length && (!lines[end]?.trim() || depthOf(lines[end] ?? '') > depth)) end++;
  return end;
}

/** The end of a tag whose attributes go on over further lines. */
function endOfTag(lines: readonly string[], first: number, rest: string): number {
  if (!/^ ?[({[]/.test(rest)) return first + 1;
  let open = 0;
  for (let at = first; at < Math.min(lines.length, first + MAX_ATTRIBUTE_LINES); at++) {
    for (const [mark] of (lines[at] ?? '').matchAll(/"[^"]*"?|'[^']*'?|[(){}[\]]/g))
      open += Number('({['.includes(mark)) - Number(')}]'.includes(mark));
    if (open <= 0) return at + 1;
  }
  return first + 1;
}

function attributesIn(written: string, firstLine: number, holes: Holes): Attribute[] {
  return written.split('\n').flatMap((text, at) =>
    [...text.matchAll(ATTRIBUTE)].map(([, name = '', , value = '', continues]) => ({
      name: name.replace(/^:/, '').toLowerCase(),
      value: value + (continues ? holes.add({ kind: 'unknown' }) : ''),
      line: firstLine + at,
    })),
  );
}

/** Adds the template's addresses and scripts to the page. Gives its code, and the lines that are in comments. */
export function readIndented(
  text: string,
  holes: Holes,
  page: Page,
  lineOffset = 0,
): { snippets: Snippet[]; commented: Set<number> } {
  const lines = text.split('\n');
  const snippets: Snippet[] = [];
  const commented = new Set<number>();
  const html = lines.map(() => '');
  for (let at = 0, next = 1; at < lines.length; at = next++) {
    const written = lines[at]?.trim() ?? '';
    const line = lineOffset + at + 1;
    const readBlock = (tag: Tag): void => {
      const from = next;
      next = endOfBlock(lines, at, from);
      const content = lines.slice(from, next).map((one) => one.replace(/^\s*(?:\||:plain$)/, ''));
      readContent(tag, content.join('\n'), lineOffset + from, holes, page);
    };
    const [filtered, hamlFilter, slimFilter] = FILTER.exec(written) ?? [];
    const filter = hamlFilter ?? slimFilter ?? '';
    const [head = '', name] = TAG.exec(written) ?? [];
    const rest = written.slice(head.length);
    const [, mark, code] = /^(!?==?|-)(.*)/.exec(rest) ?? [];
    if (COMMENT.test(written)) {
      next = endOfBlock(lines, at, next);
      for (let skipped = at; skipped < next; skipped++) commented.add(lineOffset + skipped + 1);
    } else if (filter === 'javascript' || /ss$/.test(filter))
      readBlock({ name: filter === 'javascript' ? 'script' : 'style', attributes: [] });
    else if (filtered && filter !== 'plain' && filter !== 'erb') next = endOfBlock(lines, at, next);
    else if (code !== undefined) snippets.push({ code, line, isOutput: mark !== '-' });
    else if (name === undefined) html[at] = written;
    else {
      next = endOfTag(lines, at, rest);
      // Text after the tag may be HTML, whose attributes are not this tag's.
      const [own = '', inline = ''] = [rest, ...lines.slice(at + 1, next)].join('\n').split(/(<[a-z][^]*)/i);
      const tag = { name: name.toLowerCase(), attributes: attributesIn(own, line, holes) };
      html[next - 1] = inline.replaceAll('\n', ' ');
      page.addresses.push(...addressesInTag(tag, holes));
      if (tag.name === 'script' || tag.name === 'style') readBlock(tag);
    }
  }
  readMarkup(html.join('\n'), holes, page, lineOffset);
  return { snippets, commented };
}
