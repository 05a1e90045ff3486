import type Parser from 'tree-sitter';

/** A file's text, with look-up of lines by offset. */
export class SourceText {
  private starts?: number[];

  constructor(readonly text: string) {}

  /** The 1-based line of an offset. */
  lineAt(offset: number): number {
    const starts = (this.starts ??= this.findStarts());
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  /** The 1-based column of an offset. */
  columnAt(offset: number): number {
    const line = this.lineAt(offset);
    return offset - (this.starts?.[line - 1] ?? 0) + 1;
  }

  private findStarts(): number[] {
    const starts = [0];
    for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1)) starts.push(at + 1);
    return starts;
  }
}

const NONE: SourceNode[] = [];

/** A plain copy of a syntax node. Reading it never crosses into native code. */
export class SourceNode {
  /** The named children, without comments. */
  children: SourceNode[] = NONE;
  /** Keywords, operators and punctuation. */
  tokens: SourceNode[] = NONE;

  constructor(
    readonly type: string,
    readonly fieldName: string | undefined,
    readonly start: number,
    readonly end: number,
    readonly parent: SourceNode | undefined,
    readonly source: SourceText,
  ) {}

  get text(): string {
    return this.source.text.slice(this.start, this.end);
  }

  get line(): number {
    return this.source.lineAt(this.start);
  }

  /** The first child or token in a field. */
  field(name: string): SourceNode | undefined {
    for (const child of this.children) if (child.fieldName === name) return child;
    for (const token of this.tokens) if (token.fieldName === name) return token;
    return undefined;
  }

  fields(name: string): SourceNode[] {
    return this.children.filter((child) => child.fieldName === name);
  }

  /** The first child of one of these types. */
  child(...types: string[]): SourceNode | undefined {
    return this.children.find((child) => types.includes(child.type));
  }

  childrenOfType(...types: string[]): SourceNode[] {
    return this.children.filter((child) => types.includes(child.type));
  }

  hasToken(type: string): boolean {
    return this.tokens.some((token) => token.type === type);
  }
}

interface NodeKind {
  type: string;
  role: 'named' | 'token' | 'comment';
}

/** A grammar's names by id, learnt as they are met: a number crosses from native code faster than a string. */
const vocabularies = new WeakMap<object, { kinds: Map<number, NodeKind>; fields: (string | undefined)[] }>();

/** Copies a tree in one pass, without recursion. */
export function copyTree(tree: Parser.Tree, language: Parser.Language, text: string): SourceNode {
  let vocabulary = vocabularies.get(language);
  if (!vocabulary) vocabularies.set(language, (vocabulary = { kinds: new Map(), fields: [] }));
  const { kinds, fields } = vocabulary;
  const source = new SourceText(text);
  const cursor = tree.walk();
  const root = new SourceNode(cursor.nodeType, undefined, 0, text.length, undefined, source);
  if (!cursor.gotoFirstChild()) return root;
  let parent = root;
  for (;;) {
    const id = cursor.nodeTypeId;
    let kind = kinds.get(id);
    if (!kind) kinds.set(id, (kind = kindAt(cursor)));
    if (kind.role !== 'comment') {
      const fieldId = cursor.currentFieldId;
      const field = fieldId ? (fields[fieldId] ??= cursor.currentFieldName) : undefined;
      const node = new SourceNode(kind.type, field, cursor.startIndex, cursor.endIndex, parent, source);
      if (kind.role === 'token') {
        if (parent.tokens === NONE) parent.tokens = [node];
        else parent.tokens.push(node);
      } else {
        if (parent.children === NONE) parent.children = [node];
        else parent.children.push(node);
        if (cursor.gotoFirstChild()) {
          parent = node;
          continue;
        }
      }
    }
    while (!cursor.gotoNextSibling()) {
      if (!parent.parent) return root;
      cursor.gotoParent();
      parent = parent.parent;
    }
  }
}

function kindAt(cursor: Parser.TreeCursor): NodeKind {
  const type = cursor.nodeType;
  if (type.endsWith('comment')) return { type, role: 'comment' };
  return { type, role: cursor.nodeIsNamed ? 'named' : 'token' };
}
