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

/** Most lists stay short, and pushing onto one makes room for sixteen more. */
function withLast(list: SourceNode[], node: SourceNode): SourceNode[] {
  const first = list[0];
  const second = list[1];
  if (!first) return [node];
  if (!second) return [first, node];
  if (list.length === 2) return [first, second, node];
  list.push(node);
  return list;
}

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

  addChild(child: SourceNode): void {
    this.children = withLast(this.children, child);
  }

  addToken(token: SourceNode): void {
    this.tokens = withLast(this.tokens, token);
  }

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
