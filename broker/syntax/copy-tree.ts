// Crossing into native code costs as much as parsing, so each node is asked only what its text cannot tell.
import type Parser from 'tree-sitter';
import { SourceNode, SourceText } from './source-node.js';

interface NodeKind {
  type: string;
  role: 'named' | 'leaf' | 'token' | 'punctuation' | 'comment';
}

/** No reader looks these up by a field, and each is one character long. */
const PUNCTUATION = /^[(){},;]$/;
/** A syntax error's id, the greatest, would make the list of kinds sparse. */
const ERROR_ID = 0xffff;
const ERROR: NodeKind = { type: 'ERROR', role: 'named' };

/** Where a punctuation mark stands, if only spaces come before it. */
function offsetOf(mark: string, text: string, from: number): number {
  let at = from;
  while (text.charCodeAt(at) <= 32) at++;
  return text.charCodeAt(at) === mark.charCodeAt(0) ? at : -1;
}

/** Copies one grammar's trees. It learns names by their ids, as a number crosses faster than a string. */
export class TreeCopier {
  private readonly kinds = new Array<NodeKind | undefined>(1024);
  private readonly fields = new Array<string | undefined>(128);

  /** Nodes of the types in `leaves` are copied without what they hold. */
  constructor(private readonly leaves: ReadonlySet<string> = new Set()) {}

  /** One pass, without recursion. */
  copy(tree: Parser.Tree, text: string): SourceNode {
    const { kinds, fields } = this;
    const source = new SourceText(text);
    const cursor = tree.walk();
    const root = new SourceNode(cursor.nodeType, undefined, 0, text.length, undefined, source);
    if (!cursor.gotoFirstChild()) return root;
    let parent = root;
    /** The end of what came before the node in hand. */
    let after = 0;
    for (;;) {
      const id = cursor.nodeTypeId;
      const { type, role } = id === ERROR_ID ? ERROR : (kinds[id] ??= this.kindAt(cursor));
      const start = role === 'punctuation' ? offsetOf(type, text, after) : -1;
      if (start >= 0) parent.addToken(new SourceNode(type, undefined, start, (after = start + 1), parent, source));
      else if (role !== 'comment') {
        const fieldId = role === 'punctuation' ? 0 : cursor.currentFieldId;
        const field = fieldId ? (fields[fieldId] ??= cursor.currentFieldName) : undefined;
        const node = new SourceNode(type, field, cursor.startIndex, (after = cursor.endIndex), parent, source);
        if (role === 'named' || role === 'leaf') parent.addChild(node);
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

  private kindAt(cursor: Parser.TreeCursor): NodeKind {
    const type = cursor.nodeType;
    if (type.endsWith('comment')) return { type, role: 'comment' };
    if (cursor.nodeIsNamed) return { type, role: this.leaves.has(type) ? 'leaf' : 'named' };
    return { type, role: PUNCTUATION.test(type) ? 'punctuation' : 'token' };
  }
}
