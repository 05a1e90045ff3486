// Crossing into native code costs as much as parsing, so each node is asked only what its text cannot tell.
import type Parser from 'tree-sitter';
import { SourceNode, SourceText } from './source-node.js';

interface NodeKind {
  type: string;
  role: 'named' | 'token' | 'punctuation' | 'comment';
}

interface Vocabulary {
  kinds: (NodeKind | undefined)[];
  fields: (string | undefined)[];
}

/** No reader looks these up by a field, and each is one character long. */
const PUNCTUATION = /^[(){},;]$/;
/** A syntax error's id, the greatest, would make the list of kinds sparse. */
const ERROR_ID = 0xffff;
const ERROR: NodeKind = { type: 'ERROR', role: 'named' };

/** A grammar's names by id, learnt as they are met: a number crosses from native code faster than a string. */
const vocabularies = new WeakMap<object, Vocabulary>();

function kindAt(cursor: Parser.TreeCursor): NodeKind {
  const type = cursor.nodeType;
  if (type.endsWith('comment')) return { type, role: 'comment' };
  if (cursor.nodeIsNamed) return { type, role: 'named' };
  return { type, role: PUNCTUATION.test(type) ? 'punctuation' : 'token' };
}

/** Where a punctuation mark stands, if only spaces come before it. */
function offsetOf(mark: string, text: string, from: number): number {
  let at = from;
  while (text.charCodeAt(at) <= 32) at++;
  return text.charCodeAt(at) === mark.charCodeAt(0) ? at : -1;
}

/** Copies a tree in one pass, without recursion. */
export function copyTree(tree: Parser.Tree, language: Parser.Language, text: string): SourceNode {
  let vocabulary = vocabularies.get(language);
  if (!vocabulary) vocabularies.set(language, (vocabulary = { kinds: new Array<undefined>(1024), fields: [] }));
  const { kinds, fields } = vocabulary;
  const source = new SourceText(text);
  const cursor = tree.walk();
  const root = new SourceNode(cursor.nodeType, undefined, 0, text.length, undefined, source);
  if (!cursor.gotoFirstChild()) return root;
  let parent = root;
  /** The end of what came before the node in hand. */
  let after = 0;
  for (;;) {
    const id = cursor.nodeTypeId;
    const { type, role } = id === ERROR_ID ? ERROR : (kinds[id] ??= kindAt(cursor));
    const start = role === 'punctuation' ? offsetOf(type, text, after) : -1;
    if (start >= 0) parent.addToken(new SourceNode(type, undefined, start, (after = start + 1), parent, source));
    else if (role !== 'comment') {
      const fieldId = role === 'punctuation' ? 0 : cursor.currentFieldId;
      const field = fieldId ? (fields[fieldId] ??= cursor.currentFieldName) : undefined;
      const node = new SourceNode(type, field, cursor.startIndex, (after = cursor.endIndex), parent, source);
      if (role === 'named') parent.addChild(node);
      else parent.addToken(node);
      if (role === 'named' && cursor.gotoFirstChild()) {
        after = node.start;
        parent = node;
        continue;
      }
    }
    while (!cursor.gotoNextSibling()) {
      if (!parent.parent) return root;
      cursor.gotoParent();
      after = parent.end;
      parent = parent.parent;
    }
  }
}
