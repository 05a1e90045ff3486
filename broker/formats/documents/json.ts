import { printParseErrorCode, visit } from 'jsonc-parser';
import { hasMarkers, maskMarkers } from './markers.js';
import { checkDepth, malformed } from './refusals.js';
import type { Tree } from './tree.js';

/** Reads JSON with comments and trailing commas, and with template markers where values belong, unless `strict`. */
export function parseJson(text: string, mode?: 'strict'): Tree[] {
  try {
    return parseValue(text, (same) => same, mode);
  } catch (error) {
    if (mode || !hasMarkers(text)) throw error;
    const masked = maskMarkers(text, true);
    const quoted = masked.text.replace(/([:[,][ \t]{0,80})(\uE000\d+\uE001)(?=[ \t]{0,80}[,}\]\n])/g, '$1"$2"');
    return parseValue(quoted, (value) => masked.restore(value));
  }
}

function parseValue(text: string, restore: (text: string) => string, mode?: 'strict'): Tree[] {
  const roots: Tree[] = [];
  const open: Tree[] = [];
  let key = '';
  let keyLine = 1;
  const add = <T extends Tree>(tree: T): T => {
    const parent = open.at(-1);
    if (parent?.kind === 'map') {
      tree.line = keyLine;
      if (mode && parent.entries.has(key)) throw malformed(keyLine, 'not valid JSON (duplicate key)');
      parent.entries.set(key, tree);
    } else (parent?.kind === 'list' ? parent.items : roots).push(tree);
    return tree;
  };
  const begin = (tree: Tree): void => checkDepth(open.push(add(tree)), tree.line);
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => begin({ kind: 'map', line: line + 1, entries: new Map() }),
      onArrayBegin: (_offset, _length, line) => begin({ kind: 'list', line: line + 1, items: [] }),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(name, _offset, _length, line) {
        key = restore(name);
        keyLine = line + 1;
      },
      onLiteralValue(value: string | number | boolean | null, _offset, _length, line) {
        if (typeof value === 'string') add({ kind: 'text', line: line + 1, text: restore(value) });
        else add({ kind: 'text', line: line + 1, text: String(value ?? ''), bare: true });
      },
      onError(code, _offset, _length, line) {
        const problem = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        throw malformed(line + 1, `not valid JSON (${problem.toLowerCase()})`);
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return roots;
}
