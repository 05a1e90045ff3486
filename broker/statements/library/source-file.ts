import { createRequire } from 'node:module';
import type Parser from 'tree-sitter';
import { messageOf, PortolanError } from '../../../shared/errors.js';
import type { Language } from '../../languages/language.js';
import type { GrammarName } from '../../syntax/grammar-list.js';
import { getLanguage } from '../../syntax/grammars.js';
import type { CutShort } from '../graph.js';
import { FileIndex } from './file-index.js';
import type { Identifier } from './identifier.js';
import type { Project } from './project.js';
import { FunctionStatement, ofType, onLine, type Statement } from './statement.js';

/** One file of a project. It is parsed when its statements are first asked for. */
export class SourceFile {
  private built?: FileIndex;
  private content?: string;

  constructor(
    readonly project: Project,
    /** Relative to the project, with forward slashes. */
    readonly path: string,
    private readonly read: () => string,
    private readonly rules: Language,
  ) {}

  /** Decoded, with `\n` line ends. */
  get text(): string {
    return (this.content ??= this.read());
  }

  get language(): GrammarName {
    return this.rules.grammar;
  }

  /** @internal */
  get index(): FileIndex {
    return (this.built ??= new FileIndex(this, this.rules));
  }

  /** The statements of its top level. */
  get statements(): readonly Statement[] {
    return this.index.childrenOf(undefined);
  }

  /** Its statements at any depth, in the order of the source. */
  get descendants(): Statement[] {
    return this.index.descendantsOf(undefined);
  }

  /** Its functions, methods and lambdas. */
  get functions(): FunctionStatement[] {
    return this.descendants.filter((statement) => statement instanceof FunctionStatement);
  }

  get identifiers(): Identifier[] {
    return this.descendants.flatMap((statement) => statement.identifiers).sort((a, b) => a.node.start - b.node.start);
  }

  /** Where the analyses that have run so far stopped early, to bound the work. */
  get cutShort(): readonly CutShort[] {
    return this.built?.graph.cutShort ?? [];
  }

  functionByName(name: string): FunctionStatement | undefined {
    return this.functions.find((each) => each.name === name);
  }

  /** The innermost function on a line. */
  functionByLine(line: number): FunctionStatement | undefined {
    return this.statementsByLine(line).at(-1)?.function;
  }

  /** The innermost statements on a line. */
  statementsByLine(line: number): Statement[] {
    return onLine(this.statements, line);
  }

  statementsByType(types: string | readonly string[], { recursive = false } = {}): Statement[] {
    return ofType(recursive ? this.descendants : this.statements, types);
  }

  /** The innermost statement around each node that a tree-sitter query captures. */
  query(source: string): Statement[] {
    return [...new Set(this.captures(source).flatMap((range) => this.index.statementAround(range) ?? []))];
  }

  /** The identifiers that a tree-sitter query captures. */
  queryIdentifiers(source: string): Identifier[] {
    const found = this.captures(source).flatMap(({ start, end }) => {
      const statement = this.index.statementAround({ start, end });
      const all = statement ? [...statement.identifiers, ...statement.variables] : [];
      return all.find(({ node }) => node.start === start && node.end === end) ?? [];
    });
    return [...new Set(found)];
  }

  private captures(source: string): { start: number; end: number }[] {
    const { Query } = createRequire(import.meta.url)('tree-sitter') as typeof Parser;
    let query: Parser.Query;
    try {
      query = new Query(getLanguage(this.language), source);
    } catch (cause) {
      throw new PortolanError(`The query is not valid for ${this.language}: ${messageOf(cause)}`, undefined, { cause });
    }
    const captures = query.captures(this.index.lowered.tree.rootNode);
    return captures.map(({ node }) => ({ start: node.startIndex, end: node.endIndex }));
  }
}
