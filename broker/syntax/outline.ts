// One view of a file's functions, classes and imports, for any grammar that has the named queries.
import { readFileSync } from 'node:fs';
import type Parser from 'tree-sitter';
import { PortolanError } from '../../shared/errors.js';
import { decode } from '../discover/decode.js';
import { docComment } from './doc-comment.js';
import { nameOf, type Grammar, type OwnGrammar } from './grammar-list.js';
import { NamedQueries } from './named-queries.js';
import { grammarNamed, grammarOfFile } from './own-grammars.js';
import { parseTree } from './parse.js';
import { captured, sharedQuery } from './query.js';

type Node = Parser.SyntaxNode;

export interface OutlineOptions {
  /** YAML files of named queries, which add to the bundled ones or replace them. */
  queries?: string[];
  /** From `findGrammars`. */
  grammars?: OwnGrammar[];
}

export interface FunctionInfo {
  name: string;
  line: number;
  parameters: string[];
  /** As written. An abstract method has none. */
  body?: string;
  /** The docstring or the comments above it, as written. */
  doc?: string;
}

export interface ClassInfo {
  name: string;
  line: number;
  doc?: string;
  methods: FunctionInfo[];
}

export interface ImportInfo {
  module: string;
  line: number;
}

/** The captures of all the matches that are about one node. */
interface Definition {
  node: Node;
  captures: Parser.QueryCapture[];
}

const lineOf = (node: Node): number => node.startPosition.row + 1;
const byPlace = (a: Node, b: Node): number => a.startIndex - b.startIndex;

function nodesOf({ captures }: Definition, name: string): Node[] {
  const nodes = captures.filter((capture) => capture.name === name).map(({ node }) => [node.id, node] as const);
  return [...new Map(nodes).values()].sort(byPlace);
}

/** Of `A::b` and `b`, the narrower. */
const nameIn = (definition: Definition): string => nodesOf(definition, 'name').at(-1)?.text ?? '';

export class Outline {
  readonly language: string;
  readonly tree: Parser.Tree;
  private readonly grammar: Grammar;
  private readonly queries: NamedQueries;
  private found?: { functions: FunctionInfo[]; classes: ClassInfo[] };

  constructor(
    readonly text: string,
    language: string | OwnGrammar,
    options: OutlineOptions = {},
  ) {
    this.grammar = typeof language === 'string' ? grammarNamed(language, options.grammars) : language;
    this.language = nameOf(this.grammar);
    this.queries = new NamedQueries(options.queries);
    this.tree = parseTree(this.grammar, text);
  }

  /** The file's name gives its language. */
  static ofFile(path: string, options: OutlineOptions = {}): Outline {
    const grammar = grammarOfFile(path, options.grammars);
    if (!grammar) throw new PortolanError(`No grammar reads ${path}.`);
    const text = decode(readFileSync(path));
    if (text === undefined) throw new PortolanError(`${path} is not a text file.`);
    return new Outline(text, grammar, options);
  }

  /** Those that are not methods, nested ones included. */
  get functions(): FunctionInfo[] {
    return (this.found ??= this.find()).functions;
  }

  /** Also structs, interfaces, traits and the like, and types from elsewhere to which the file adds methods. */
  get classes(): ClassInfo[] {
    return (this.found ??= this.find()).classes;
  }

  get imports(): ImportInfo[] {
    return this.definitions('imports', 'import').flatMap((definition) => {
      // Scala's grammar has a node for each segment of a path.
      const paths: { start: number; end: number }[] = [];
      for (const { startIndex: start, endIndex: end } of nodesOf(definition, 'module')) {
        const last = paths.at(-1);
        if (last && this.text.slice(last.end, start) === '.') last.end = end;
        else paths.push({ start, end });
      }
      return paths.map(({ start, end }) => ({
        module: this.text.slice(start, end).replace(/^["'<]|["'>]$/g, ''),
        line: lineOf(definition.node),
      }));
    });
  }

  /** Runs a named query. */
  matches(name: string, within: Node = this.tree.rootNode): Parser.QueryMatch[] {
    const source = this.queries.sourceOf(this.grammar, name);
    if (source !== undefined) return sharedQuery(this.grammar, source).matches(within);
    const known = this.queries.namesFor(this.grammar).join(', ') || 'none';
    throw new PortolanError(`${this.language} has no query named "${name}".`, `It has: ${known}.`);
  }

  private definitions(query: string, ...subjects: string[]): Definition[] {
    const found = new Map<number, Definition>();
    for (const match of this.queries.sourceOf(this.grammar, query) === undefined ? [] : this.matches(query)) {
      const [node] = subjects.flatMap((subject) => captured(match, subject) ?? []);
      if (node) found.set(node.id, { node, captures: [...(found.get(node.id)?.captures ?? []), ...match.captures] });
    }
    return [...found.values()].sort((a, b) => byPlace(a.node, b.node));
  }

  private find(): { functions: FunctionInfo[]; classes: ClassInfo[] } {
    const allFunctions = this.definitions('functions', 'function');
    const allTypes = this.definitions('classes', 'class', 'extension');
    const lists = new Map(this.definitions('parameters', 'parameters').map((list) => [list.node.id, list]));
    const ids = new Set([...allFunctions, ...allTypes].map(({ node }) => node.id));
    const described = (definition: Definition): { name: string; line: number; doc?: string } => {
      const { node } = definition;
      const doc = nodesOf(definition, 'doc')[0]?.text ?? docComment(node, this.text, ({ id }) => ids.has(id));
      return { name: nameIn(definition), line: lineOf(node), ...(doc !== undefined && { doc }) };
    };

    const declared = allTypes.filter((type) => nodesOf(type, 'class').length > 0);
    const byNode = new Map(
      declared.map((type): [number, ClassInfo] => [type.node.id, { ...described(type), methods: [] }]),
    );
    const classes = [...byNode.values()];
    const classNamed = (name: string, node: Node): ClassInfo => {
      const info = classes.find((each) => each.name === name) ?? { name, line: lineOf(node), methods: [] };
      if (!classes.includes(info)) classes.push(info);
      return info;
    };
    for (const type of allTypes)
      if (!byNode.has(type.node.id)) byNode.set(type.node.id, classNamed(nameIn(type), type.node));

    const functions: FunctionInfo[] = [];
    for (const definition of allFunctions) {
      const { node } = definition;
      const part = (name: string): Node[] => {
        const nodes = nodesOf(definition, name);
        return nodes.length > 0 ? nodes : node.childrenForFieldName(name);
      };
      const parameters = [...part('parameters'), ...node.childrenForFieldName('parameter')].flatMap(({ id }) => {
        const list = lists.get(id);
        return list ? nodesOf(list, 'parameter').map(({ text }) => text) : [];
      });
      const [body] = part('body');
      const [owner] = nodesOf(definition, 'owner');
      let around = node.parent;
      while (around && !ids.has(around.id)) around = around.parent;
      const holder = owner ? classNamed(owner.text, node) : around && byNode.get(around.id);
      (holder?.methods ?? functions).push({ ...described(definition), parameters, ...(body && { body: body.text }) });
    }
    return { functions, classes };
  }
}
