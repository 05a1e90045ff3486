import { Tokenizer, type TokenizerCallbacks } from 'htmlparser2';
import type { AddressFact } from '../../extract/addresses/fact.js';
import type { Value } from '../../extract/value.js';
import { SourceText } from '../../syntax/source-node.js';
import { Holes } from './holes.js';
import { addressesInStyles } from './styles.js';
import { addressesInTag, attributeOf, type Tag } from './tags.js';

/** A script inside a page. */
export interface Embedded {
  /** Of a file in its language, such as `ts`. */
  extension: string;
  text: string;
  lineOffset: number;
}

export interface Page {
  addresses: AddressFact[];
  scripts: Embedded[];
}

const ignore = (): void => undefined;

/** Calls `visit` for each tag outside comments, with the offset of its content. No tree is built, so depth is free. */
function eachTag(html: string, lineAt: (offset: number) => number, visit: (tag: Tag, end: number) => void): void {
  let tag: Tag = { name: '', attributes: [] };
  const append = (text: string): void => {
    const attribute = tag.attributes.at(-1);
    if (attribute) attribute.value += text;
  };
  const callbacks: TokenizerCallbacks = {
    onopentagname: (start, end) => (tag = { name: html.slice(start, end).toLowerCase(), attributes: [] }),
    onattribname: (start, end) =>
      tag.attributes.push({ name: html.slice(start, end).toLowerCase(), value: '', line: lineAt(start) }),
    onattribdata: (start, end) => append(html.slice(start, end)),
    onattribentity: (code) => append(String.fromCodePoint(code)),
    onopentagend: (end) => visit(tag, end + 1),
    onselfclosingtag: (end) => visit(tag, end + 1),
    onattribend: ignore,
    oncdata: ignore,
    onclosetag: ignore,
    oncomment: ignore,
    ondeclaration: ignore,
    onend: ignore,
    onprocessinginstruction: ignore,
    ontext: ignore,
    ontextentity: ignore,
  };
  const tokenizer = new Tokenizer({ decodeEntities: true, recognizeSelfClosing: true }, callbacks);
  tokenizer.write(html);
  tokenizer.end();
}

/** Adds what a `script` or `style` element holds to the page. */
export function readContent(tag: Tag, text: string, lineOffset: number, holes: Holes, page: Page): void {
  const type = attributeOf(tag, 'type')?.toLowerCase() ?? '';
  if (tag.name === 'style') for (const fact of addressesInStyles(text, holes, lineOffset)) page.addresses.push(fact);
  else if (/^$|^module$|script|babel|jsx|partytown/.test(type)) {
    if (text.trim()) page.scripts.push({ extension: attributeOf(tag, 'lang') ?? 'js', text, lineOffset });
  } else if (type === 'importmap') {
    for (const [at, line] of text.split('\n').entries())
      page.addresses.push(...holes.quotedIn(line, lineOffset + at + 1, 'load'));
  } else if (/template|html|handlebars/.test(type)) {
    // A script cannot hold another, which also ends the recursion.
    readMarkup(text.replace(/<script/gi, '<noscript'), holes, page, lineOffset);
  }
}

/** Adds the addresses and scripts of some HTML to the page. */
export function readMarkup(html: string, holes: Holes, page: Page, lineOffset = 0): void {
  const source = new SourceText(html);
  const lineAt = (offset: number): number => source.lineAt(offset) + lineOffset;
  let readTo = 0;
  eachTag(html, lineAt, (tag, start) => {
    for (const fact of addressesInTag(tag, holes)) page.addresses.push(fact);
    for (const { name, value, line } of tag.attributes) {
      if (/^(?:on|@|v-on:)/.test(name) && value.includes('//'))
        page.scripts.push({ extension: 'js', text: value, lineOffset: line - 1 });
    }
    if ((tag.name !== 'script' && tag.name !== 'style') || html[start - 2] === '/' || start < readTo) return;
    const closing = new RegExp(`</${tag.name}|$`, 'gi');
    closing.lastIndex = start;
    readTo = closing.exec(html)?.index ?? html.length;
    readContent(tag, html.slice(start, readTo), lineAt(start) - 1, holes, page);
  });
}

/** The addresses in HTML that code holds in a string. All are given that string's line. */
export function addressesInHtml(value: Value, line: number): AddressFact[] {
  const holes = new Holes();
  const html = value.map((part) => (typeof part === 'string' ? part : holes.add(part))).join('');
  if (!html.includes('//') || !html.includes('<')) return [];
  const page: Page = { addresses: [], scripts: [] };
  readMarkup(html, holes, page);
  const loaded = page.scripts
    .flatMap(({ text }) => holes.quotedIn(text, line, 'load'))
    .filter((fact) => fact.value.some((part) => typeof part === 'string' && part.endsWith('.js')));
  return [...page.addresses, ...loaded].map((fact) => ({ ...fact, line }));
}
