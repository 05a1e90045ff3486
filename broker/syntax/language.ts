import { readFileSync } from 'node:fs';
import type Parser from 'tree-sitter';
import { packagePath } from '../../shared/package-path.js';
import { readGrammarFacts, type GrammarFacts } from './grammar-facts.js';
import { nameOf, type Grammar, type OwnGrammar } from './grammar-list.js';
import { getLanguage as getBinary, runtime } from './grammars.js';
import { grammarNamed } from './own-grammars.js';
import { compileQuery } from './query.js';

export function factsOf(grammar: Grammar): GrammarFacts {
  if (typeof grammar !== 'string') return readGrammarFacts(grammar.folder, grammar.sourceFolder);
  return JSON.parse(readFileSync(packagePath('dist/grammars', `${grammar}.json`), 'utf8')) as GrammarFacts;
}

/** A grammar, which the binding's `Parser`, `Query` and `LookaheadIterator` take as it is. */
export class Language implements Parser.Language {
  readonly name: string;
  readonly language: unknown;
  readonly nodeTypeInfo: Parser.NodeInfo[];
  readonly abiVersion: number;
  readonly semanticVersion: number[] | undefined;
  readonly nodeKindCount: number;
  readonly fieldCount: number;
  readonly parseStateCount: number;
  /** Their ids. */
  readonly supertypes: number[];
  readonly #facts: GrammarFacts;
  readonly #grammar: Grammar;

  constructor(grammar: Grammar) {
    const facts = (this.#facts = factsOf(grammar));
    this.#grammar = grammar;
    this.name = nameOf(grammar);
    this.language = getBinary(grammar).language;
    this.nodeTypeInfo = facts.nodeTypeInfo;
    this.abiVersion = facts.abiVersion;
    this.semanticVersion = facts.version?.split('.', 3).map((part) => parseInt(part, 10));
    this.nodeKindCount = facts.kinds.length;
    this.fieldCount = facts.fields.length;
    this.parseStateCount = facts.parseStateCount;
    this.supertypes = facts.kinds.flatMap(({ supertype }, id) => (supertype ? id : []));
  }

  nodeKindForId(id: number): string | undefined {
    return this.#facts.kinds[id]?.name;
  }

  idForNodeKind(name: string, named = true): number | undefined {
    return this.#facts.kinds.find(
      (kind) => kind.name === name && kind.named === named && (kind.visible || kind.supertype),
    )?.publicId;
  }

  nodeKindIsNamed(id: number): boolean {
    return this.nodeKindIsVisible(id) && this.#facts.kinds[id]?.named === true;
  }

  nodeKindIsVisible(id: number): boolean {
    return this.#facts.kinds[id]?.visible === true;
  }

  nodeKindIsSupertype(id: number): boolean {
    return this.#facts.kinds[id]?.supertype === true;
  }

  subtypes(supertype: number): number[] {
    const info = this.nodeTypeInfo.find((each) => each.named && each.type === this.nodeKindForId(supertype));
    const subtypes = info && 'subtypes' in info ? info.subtypes : [];
    return subtypes.flatMap(({ type, named }) => this.idForNodeKind(type, named) ?? []);
  }

  fieldNameForId(id: number): string | undefined {
    return this.#facts.fields[id - 1];
  }

  fieldIdForName(name: string): number | undefined {
    return this.#facts.fields.indexOf(name) + 1 || undefined;
  }

  /** The kinds of node that may come next in a parse state, such as a node's `nextParseState`. */
  lookaheadIterator(state: number): Parser.LookaheadIterator | undefined {
    const isState = Number.isInteger(state) && state >= 0 && state < this.parseStateCount;
    return isState ? new (runtime().LookaheadIterator)(this, state) : undefined;
  }

  /** Throws a `QueryError` with the position of a mistake. */
  query(source: string): Parser.Query {
    return compileQuery(this.#grammar, source);
  }
}

const languages = new Map<Grammar, Language>();

/** A bundled grammar by its name, or one that `findGrammars` gave. */
export function getLanguage(name: string | OwnGrammar): Language {
  const grammar = typeof name === 'string' ? grammarNamed(name) : name;
  let language = languages.get(grammar);
  if (!language) languages.set(grammar, (language = new Language(grammar)));
  return language;
}

/** A new parser of the binding, set to that language. */
export function getParser(name: string | OwnGrammar): Parser {
  const parser = new (runtime())();
  parser.setLanguage(getLanguage(name));
  return parser;
}
