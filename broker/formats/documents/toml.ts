import { parse, TomlError, type TomlTable, type TomlValue } from 'smol-toml';
import { SourceText } from '../../syntax/source-node.js';
import { hasMarkers, maskMarkers } from './markers.js';
import { checkDepth, malformed } from './refusals.js';
import type { Tree } from './tree.js';

const HEADER_OR_KEY = /^[ \t]*(?:(\[\[?)([^[\]\n=,]{1,300})\]\]?[ \t]*(?:#|$)|([\w"'][\w"'./@ -]{0,300})=)/gm;
/** How far past the previous item an item of an array or inline table is looked for. */
const SEARCH_WINDOW = 2000;

export function parseToml(text: string): Tree[] {
  try {
    return parseTable(text, (same) => same);
  } catch (error) {
    if (!hasMarkers(text)) throw error;
    const masked = maskMarkers(text, true);
    return parseTable(masked.text.replace(/=[ \t]{0,80}(\uE000\d+\uE001)$/gm, '= "$1"'), (value) =>
      masked.restore(value),
    );
  }
}

function parseTable(text: string, restore: (text: string) => string): Tree[] {
  let table: TomlTable;
  try {
    table = parse(text, { integersAsBigInt: 'asNeeded' });
  } catch (error) {
    throw error instanceof TomlError ? malformed(error.line, 'not valid TOML') : error;
  }
  const source = new SourceText(text);
  const offsets = keyOffsets(text);
  let cursor = 0;
  const convert = (value: TomlValue, path: string, written: string, depth: number): Tree => {
    cursor = offsets.get(path) ?? cursor + Math.max(0, text.slice(cursor, cursor + SEARCH_WINDOW).indexOf(written));
    const line = source.lineAt(cursor);
    checkDepth(depth, line);
    if (typeof value === 'string') return { kind: 'text', line, text: restore(value) };
    if (typeof value !== 'object' || value instanceof Date)
      return { kind: 'text', line, text: String(value), bare: true };
    if (Array.isArray(value)) {
      const items = value.map((item, index) =>
        convert(item, `${path}.${index}`, typeof item === 'string' ? item : '', depth + 1),
      );
      return { kind: 'list', line, items };
    }
    const entries = Object.entries(value).map(
      ([key, child]) => [key, convert(child, `${path}.${key}`, key, depth + 1)] as const,
    );
    return { kind: 'map', line, entries: new Map(entries) };
  };
  return [convert(table, '', '', 0)];
}

/** The library gives no positions, so headers and keys that open a line are found here. */
function keyOffsets(text: string): Map<string, number> {
  const offsets = new Map<string, number>();
  const counts = new Map<string, number>();
  const plain = (key: string): string => `.${key.replace(/["'\s]/g, '')}`;
  let table = '';
  for (const match of text.matchAll(HEADER_OR_KEY)) {
    const [, bracket, header, key] = match;
    if (header !== undefined) table = plain(header);
    if (bracket === '[[') {
      const count = counts.get(table) ?? 0;
      counts.set(table, count + 1);
      if (count === 0) offsets.set(table, match.index);
      table += `.${count}`;
    }
    const path = key === undefined ? table : table + plain(key);
    if (!offsets.has(path)) offsets.set(path, match.index);
  }
  return offsets;
}
