import type { Entry } from '../inventory/findings.js';
import { type DataType, type OwnerKind, type Subject, SUBJECTS } from './data-type.js';
import { builtinDataType, DATA_TYPES } from './data-types.js';
import * as vocabulary from './vocabulary.js';
import { wordsOf } from './words.js';

export interface DataMatch {
  type: DataType;
  subject?: Subject;
  /** The kind of owner that the match rests on. Absent when the name stands alone. */
  through?: OwnerKind;
}

/** What the name of a type, table or variable says about its fields. */
export interface Owner {
  kinds: OwnerKind[];
  subject?: Subject;
  /** It stands for a machine, an organization or settings. */
  impersonal: boolean;
}

const SUBJECT_BY_WORD = new Map<string, Subject>(
  (Object.keys(SUBJECTS) as Subject[]).flatMap((subject) => SUBJECTS[subject].map((word) => [word, subject] as const)),
);
const OWNER_KINDS = Object.keys(vocabulary.OWNER_NOUNS) as OwnerKind[];
const NO_OWNER: Owner = { kinds: [], impersonal: false };

/** The built-in data types with the user's own, and the rules that tell which one a name holds. */
export class Taxonomy {
  /** By a name's words run together, so that `firstname` and `first_name` meet. */
  private readonly meanings = new Map<string, DataMatch[]>();

  constructor(own: readonly DataType[] = []) {
    for (const type of [...own, ...DATA_TYPES]) {
      for (const word of type.words) this.learn(word, { type });
      for (const through of OWNER_KINDS)
        for (const word of type.ownedWords[through] ?? []) this.learn(word, { type, through });
    }
  }

  /** The type that a field, column, variable or getter holds. `owner` is the type, table or object that it is on. */
  classify(name: string, owner: string | Owner = NO_OWNER): DataMatch | undefined {
    const words = wordsOf(name);
    if (words.length > 1 && (words[0] === 'get' || words[0] === 'set')) words.shift();
    let leadsToFile = false;
    for (let end = words.length; end > 0; end--) {
      // The longest phrase that ends the name says what it is; the words before it say whose.
      for (let start = 0; start < end; start++) {
        const meanings = this.meanings.get(words.slice(start, end).join(''));
        if (!meanings) continue;
        const match = choose(meanings, words.slice(0, start), typeof owner === 'string' ? ownerOf(owner) : owner);
        if (match) return !leadsToFile || vocabulary.FILE_TYPES.has(match.type.id) ? match : undefined;
        if (meanings.some((meaning) => !meaning.through)) return undefined;
      }
      const ending = words[end - 1] ?? '';
      if (vocabulary.FILE_ENDINGS.has(ending)) leadsToFile = true;
      else if (!vocabulary.FORM_ENDINGS.has(ending)) return undefined;
    }
    return undefined;
  }

  private learn(word: string, meaning: DataMatch): void {
    const key = wordsOf(word).join('');
    this.meanings.set(key, [...(this.meanings.get(key) ?? []), meaning]);
  }
}

function choose(meanings: DataMatch[], qualifiers: string[], owner: Owner): DataMatch | undefined {
  if (vocabulary.FLAG_OPENERS.has(qualifiers[0] ?? '')) return undefined;
  const named = describe(
    qualifiers.filter((word) => !vocabulary.PLAIN_QUALIFIERS.has(word) || vocabulary.OWNER_NOUNS.address.has(word)),
  );
  // `customerEmail` is a person's even on a store, but `dbUserPassword` is not.
  if (qualifiers.some((word) => vocabulary.IMPERSONAL.has(word))) return undefined;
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

/** Reads the name of a type, table or variable. */
export function ownerOf(name: string): Owner {
  const words = wordsOf(name);
  while (words.length > 1 && vocabulary.OWNER_ENDINGS.has(words.at(-1) ?? '')) words.pop();
  return describe(words);
}

function describe(words: string[]): Owner {
  const noun = words.at(-1) ?? '';
  const pair = words.slice(-2).join('');
  const kinds = OWNER_KINDS.filter(
    (kind) => vocabulary.OWNER_NOUNS[kind].has(noun) || vocabulary.OWNER_NOUNS[kind].has(pair),
  );
  const subject = words.map((word) => SUBJECT_BY_WORD.get(word)).findLast((found) => found !== undefined);
  if (SUBJECT_BY_WORD.has(noun) || (noun === 'account' && subject) || kinds.includes('patient')) kinds.push('person');
  // In `StoreCustomer` the last noun decides.
  const isMachine =
    words.some((word) => vocabulary.IMPERSONAL.has(word)) &&
    (!SUBJECT_BY_WORD.has(noun) || vocabulary.DOUBTFUL_PERSONS.has(noun));
  const isOwnSettings = subject !== undefined && noun === 'setting';
  const isWorker =
    (vocabulary.WORKER_ENDINGS.has(noun) && !isOwnSettings) ||
    (noun === 'client' && words.length > 1 && (words[0]?.length ?? 0) > 1);
  return isMachine || isWorker ? { kinds: [], impersonal: true } : { kinds, subject, impersonal: false };
}

/** How findings name a type. The user's own ids are names that they chose, so they travel as pseudonyms. */
export function entryOf(type: DataType): Entry<string> {
  return builtinDataType(type.id) ? { builtin: type.id } : { custom: type.id };
}
