import { CORE_SCHEMA, EVENT_ID, getScalarValue, SCALAR_STYLE, type Event, type ScalarEvent } from 'js-yaml';
import type { SourceText } from '../../syntax/source-node.js';
import type { Masked } from './markers.js';
import { checkDepth, malformed } from './refusals.js';
import { setEntry, type Tree } from './tree.js';

/** How many nodes aliases may add to a file. A few lines of nested aliases could otherwise make billions. */
const MAX_EXPANSION = 200_000;

/** Turns the parser's flat list of events into trees. */
export class YamlEvents {
  private readonly anchors = new Map<string, Tree>();
  private position = 0;
  private expansion = 0;

  constructor(
    private readonly events: readonly Event[],
    private readonly source: SourceText,
    private readonly masked: Masked,
    private readonly mode?: 'strict',
  ) {}

  trees(): Tree[] {
    const trees: Tree[] = [];
    while (this.events[this.position++]?.type === EVENT_ID.DOCUMENT) {
      while (!this.closes()) trees.push(this.node(this.nextLine(1), 0));
    }
    return trees.filter((tree) => tree.kind !== 'text' || tree.text !== '');
  }

  /** Takes the end of the open document or collection, if that comes next. */
  private closes(): boolean {
    if ((this.events[this.position]?.type ?? EVENT_ID.POP) !== EVENT_ID.POP) return false;
    this.position++;
    return true;
  }

  private nextLine(otherwise: number): number {
    const event = this.events[this.position];
    let start = -1;
    if (event?.type === EVENT_ID.SCALAR) start = isBlock(event) ? event.valueStart - 1 : event.valueStart;
    else if (event?.type === EVENT_ID.ALIAS) start = event.anchorStart;
    else if (event?.type === EVENT_ID.MAPPING || event?.type === EVENT_ID.SEQUENCE) start = event.start;
    return start < 0 ? otherwise : this.source.lineAt(start);
  }

  private node(line: number, depth: number): Tree {
    checkDepth(depth, line);
    const event = this.events[this.position++];
    if (!event || event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) return emptyAt(line);
    const anchor = event.anchorStart < 0 ? '' : this.source.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return this.alias(anchor, line, depth);
    let tree: Tree;
    if (event.type === EVENT_ID.SCALAR) tree = this.scalar(event, line);
    else tree = event.type === EVENT_ID.MAPPING ? this.map(line, depth) : this.list(line, depth);
    if (anchor) this.anchors.set(anchor, tree);
    return tree;
  }

  private scalar(event: ScalarEvent, line: number): Tree {
    const text = getScalarValue(this.source.text, event);
    const isUntyped = event.style === SCALAR_STYLE.PLAIN && event.tagStart < 0;
    const value = isUntyped ? CORE_SCHEMA.resolveImplicitScalarTag(text).value : text;
    if (typeof value === 'string') return { kind: 'text', line, text: this.masked.restore(text) };
    return value === null ? emptyAt(line) : { kind: 'text', line, text, bare: true };
  }

  private list(line: number, depth: number): Tree {
    const items: Tree[] = [];
    while (!this.closes()) items.push(this.node(this.nextLine(line), depth + 1));
    return { kind: 'list', line, items };
  }

  private map(line: number, depth: number): Tree {
    const entries = new Map<string, Tree>();
    const inherited: Tree[] = [];
    while (!this.closes()) {
      const keyLine = this.nextLine(line);
      const key = this.node(keyLine, depth + 1);
      const value = this.node(keyLine, depth + 1);
      if (key.kind !== 'text') continue;
      if (this.mode && entries.has(key.text)) throw malformed(keyLine, 'not valid YAML (duplicate key)');
      if (key.text !== '<<') setEntry(entries, key.text, value);
      else for (const base of value.kind === 'list' ? value.items : [value]) inherited.push(base);
    }
    for (const base of inherited)
      if (base.kind === 'map') for (const [key, value] of base.entries) if (!entries.has(key)) entries.set(key, value);
    return { kind: 'map', line, entries };
  }

  private alias(anchor: string, line: number, depth: number): Tree {
    const target = this.anchors.get(anchor);
    if (!target && this.mode) throw malformed(line, 'a value that starts with * must be in quotes');
    // GitLab and Symfony files refer to anchors that other files define.
    return target ? { ...this.copy(target, line, depth), line } : emptyAt(line);
  }

  private copy(tree: Tree, line: number, depth: number): Tree {
    checkDepth(depth, line);
    if (++this.expansion > MAX_EXPANSION) throw malformed(line, `aliases expand to more than ${MAX_EXPANSION} values`);
    const copy = (inner: Tree): Tree => this.copy(inner, line, depth + 1);
    if (tree.kind === 'text') return tree;
    if (tree.kind === 'list') return { ...tree, items: tree.items.map(copy) };
    return { ...tree, entries: new Map([...tree.entries].map(([key, value]) => [key, copy(value)])) };
  }
}

/** Its text starts on the line after its mark. */
const isBlock = ({ style }: ScalarEvent): boolean =>
  style === SCALAR_STYLE.LITERAL_BLOCK || style === SCALAR_STYLE.FOLDED_BLOCK;

const emptyAt = (line: number): Tree => ({ kind: 'text', line, text: '', bare: true });
