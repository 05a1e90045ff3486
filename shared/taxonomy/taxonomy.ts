import { addToGroup } from '../group-by.js';
import type { Entry } from '../inventory/findings.js';
import { type DataType, type OwnerKind, type Subject } from './data-type.js';
import { builtinDataType, DATA_TYPES } from './data-types.js';
import { type Owner, OWNER_KINDS, ownerOf, ownerOfWords } from './owner.js';
import * as vocabulary from './vocabulary.js';
import { lastWordOf, wordsOf } from './words.js';

export interface DataMatch {
  type: DataType;
  subject?: Subject;
  /** The kind of owner that the match rests on. Absent when the name stands alone. */
  through?: OwnerKind;
}

const NO_OWNER: Owner = { kinds: [], impersonal: false };
const ANY_OWNER: Owner = { kinds: OWNER_KINDS, impersonal: false };
const MAX_REMEMBERED = 100_000;

/** The built-in data types with the user's own, and the rules that tell which one a name holds. */
export class Taxonomy {
  /** By a name's words run together, so that `firstname` and `first_name` meet. */
  private readonly meanings = new Map<string, DataMatch[]>();
  /** Every word that can end a name which holds data: the last of a phrase, however that is split. */
  private readonly endings = new Set([
    ...vocabulary.FORM_ENDINGS,
    ...vocabulary.FILE_ENDINGS,
    ...vocabulary.LIST_ENDINGS,
  ]);
  private readonly possible = new Map<string, boolean>();

  constructor(own: readonly DataType[] = []) {
    for (const type of [...own, ...DATA_TYPES]) {
      for (const word of type.words) this.learn(word, { type });
      for (const through of OWNER_KINDS)
        for (const word of type.ownedWords[through] ?? []) this.learn(word, { type, through });
    }
  }

  /** The type that a field, column, variable or getter holds. `owner` is the type, table or object that it is on. */
  classify(name: string, owner: string | Owner = NO_OWNER): DataMatch | undefined {
    if (!this.endings.has(lastWordOf(name))) return undefined;
    const words = wordsOf(name);
    if (words.length > 1 && (words[0] === 'get' || words[0] === 'set')) words.shift();
    let allowed: ReadonlySet<string> | undefined;
    for (let end = words.length; end > 0; end--) {
      // The longest phrase that ends the name says what it is; the words before it say whose.
      for (let start = 0; start < end; start++) {
        const meanings = this.meanings.get(words.slice(start, end).join(''));
        if (!meanings) continue;
        const match = choose(meanings, words.slice(0, start), typeof owner === 'string' ? ownerOf(owner) : owner);
        if (match) return !allowed || allowed.has(match.type.id) ? match : undefined;
        if (meanings.some((meaning) => !meaning.through)) return undefined;
      }
      const ending = words[end - 1] ?? '';
      if (vocabulary.FILE_ENDINGS.has(ending)) allowed = vocabulary.FILE_TYPES;
      else if (vocabulary.LIST_ENDINGS.has(ending)) allowed = vocabulary.LISTED_TYPES;
      else if (!vocabulary.FORM_ENDINGS.has(ending)) return undefined;
    }
    return undefined;
  }

  /** Whether the name holds personal data on some owner. Quick for a name that it has seen. */
  mayClassify(name: string): boolean {
    let known = this.possible.get(name);
    if (known === undefined) {
      if (this.possible.size >= MAX_REMEMBERED) this.possible.clear();
      // A copy, since a slice would keep the text of its whole file alive.
      this.possible.set(` ${name}`.slice(1), (known = this.classify(name, ANY_OWNER) !== undefined));
    }
    return known;
  }

  private learn(word: string, meaning: DataMatch): void {
    const key = wordsOf(word).join('');
    for (let start = 0; start < key.length; start++) this.endings.add(key.slice(start));
    addToGroup(this.meanings, key, meaning);
  }
}

function choose(meanings: DataMatch[], qualifiers: string[], owner: Owner): DataMatch | undefined {
  if (vocabulary.FLAG_OPENERS.has(qualifiers[0] ?? '')) return undefined;
  const named = ownerOfWords(
    qualifiers.filter((word) => !vocabulary.PLAIN_QUALIFIERS.has(word) || vocabulary.OWNER_NOUNS.address.has(word)),
  );
  // `customerEmail` is a person's even on a store, but `dbUserPassword` is not.
  if (qualifiers.some((word) => vocabulary.MACHINES.has(word) || vocabulary.SETTINGS.has(word))) return undefined;
  if (!named.subject && qualifiers.some((word) => vocabulary.ORGANIZATIONS.has(word))) return undefined;
  if (owner.impersonal && (!named.subject || named.subject === 'user')) return undefined;
  const isPlain = qualifiers.every((word) => vocabulary.PLAIN_QUALIFIERS.has(word));
  const isDoubtful = vocabulary.DOUBTFUL_PERSONS.has(qualifiers.at(-1) ?? '') && qualifiers.at(-1) !== 'contact';
  const kinds = [
    ...(isDoubtful && !owner.kinds.includes('card') && !qualifiers.includes('card') ? [] : named.kinds),
    ...(isPlain ? owner.kinds : []),
  ];
  const meaning = meanings.find(({ through }) => !through || kinds.includes(through));
  const subject = named.subject ?? owner.subject;
  return meaning && { ...meaning, ...(subject && { subject }) };
}

/** How findings name a type. The user's own ids are names that they chose, so they travel as pseudonyms. */
export function entryOf(type: DataType): Entry<string> {
  return builtinDataType(type.id) ? { builtin: type.id } : { custom: type.id };
}

const NO_TYPES: DataType[] = [];
const taxonomies = new WeakMap<readonly DataType[], Taxonomy>();

/** One taxonomy for each list of the user's types, so that what it remembers is shared. */
export function taxonomyOf(own: readonly DataType[] = NO_TYPES): Taxonomy {
  let taxonomy = taxonomies.get(own);
  if (!taxonomy) taxonomies.set(own, (taxonomy = new Taxonomy(own)));
  return taxonomy;
}
