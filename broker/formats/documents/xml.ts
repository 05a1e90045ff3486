import { Parser } from 'htmlparser2';
import { SourceText } from '../../syntax/source-node.js';
import { checkDepth, malformed } from './refusals.js';
import type { Tree } from './tree.js';

interface OpenElement {
  line: number;
  entries: Map<string, Tree>;
  text: string;
}

/**
 * Gives a map that holds the root element. Attributes are `@name` entries, repeated elements make a list, and text
 * beside attributes is `#text`. Namespace prefixes of elements are dropped. Declared entities are never expanded.
 */
export function parseXml(text: string): Tree[] {
  const source = new SourceText(text);
  const root: OpenElement = { line: 1, entries: new Map(), text: '' };
  const open: OpenElement[] = [];
  const parser: Parser = new Parser(
    {
      onopentagname() {
        const line = source.lineAt(parser.startIndex);
        checkDepth(open.push({ line, entries: new Map(), text: '' }), line);
      },
      onattribute(name, value) {
        open.at(-1)?.entries.set(`@${name}`, { kind: 'text', line: source.lineAt(parser.startIndex), text: value });
      },
      ontext(piece) {
        (open.at(-1) ?? root).text += piece;
      },
      onclosetag(name, implied) {
        const element = open.pop();
        if (!element) return;
        if (implied && !text.startsWith('/>', parser.endIndex - 1))
          throw malformed(element.line, 'an XML element is never closed');
        addChild((open.at(-1) ?? root).entries, name.slice(name.indexOf(':') + 1), treeOf(element));
      },
    },
    { xmlMode: true },
  );
  parser.end(text);
  if (root.entries.size === 0 && root.text.trim() !== '') throw malformed(1, 'not valid XML (no root element)');
  return [{ kind: 'map', line: 1, entries: root.entries }];
}

function treeOf({ line, entries, text }: OpenElement): Tree {
  const content: Tree = { kind: 'text', line, text: text.trim() };
  if (entries.size === 0) return content;
  if (content.text !== '') entries.set('#text', content);
  return { kind: 'map', line, entries };
}

function addChild(entries: Map<string, Tree>, name: string, child: Tree): void {
  const earlier = entries.get(name);
  if (earlier?.kind === 'list') earlier.items.push(child);
  else entries.set(name, earlier ? { kind: 'list', line: earlier.line, items: [earlier, child] } : child);
}
