import { remembered } from '../remembered.js';
import { type OwnerKind, type Subject, SUBJECTS } from './data-type.js';
import * as vocabulary from './vocabulary.js';
import { wordsOf } from './words.js';

/** What the name of a type, table or variable says about its fields. */
export interface Owner {
  kinds: OwnerKind[];
  subject?: Subject;
  /** It stands for a machine, an organization or settings. */
  impersonal: boolean;
  /** It does work or holds settings, and so is no record at all. */
  worker?: boolean;
}

const SUBJECT_BY_WORD = new Map<string, Subject>(
  (Object.keys(SUBJECTS) as Subject[]).flatMap((subject) => SUBJECTS[subject].map((word) => [word, subject] as const)),
);
export const OWNER_KINDS = Object.keys(vocabulary.OWNER_NOUNS) as OwnerKind[];

/** The words of a type's name, without those that say how it is used. The last says what it stands for. */
export function ownerWords(name: string): string[] {
  if (name.includes('.')) return name.split('.').flatMap(ownerWords);
  const words = wordsOf(name);
  while (words.length > 1 && vocabulary.OWNER_ENDINGS.has(words.at(-1) ?? '')) words.pop();
  return words;
}

/** Reads the name of a type, table or variable. */
export const ownerOf = remembered((name): Owner => ownerOfWords(ownerWords(name)));

/** `MailConfig` is, but `UserSettings` belong to a person. */
export function isSettings(name: string): boolean {
  const words = ownerWords(name);
  return vocabulary.SETTINGS.has(words.at(-1) ?? '') && ownerOfWords(words).impersonal;
}

/** A model whose own name says nothing is what its base is: `class Driver extends Person`. */
export function ownerOfModel(name: string, bases: readonly string[] = []): Owner {
  const own = ownerOf(name);
  // What is nested in settings is settings.
  if (name.split('.').slice(0, -1).some(isSettings)) return { kinds: [], impersonal: true, worker: true };
  const base = bases.map(ownerOf).find(({ kinds }) => kinds.includes('person'));
  return !base || own.impersonal
    ? own
    : { ...own, kinds: [...own.kinds, ...base.kinds], subject: own.subject ?? base.subject };
}

export function ownerOfWords(words: string[]): Owner {
  const noun = words.at(-1) ?? '';
  const pair = words.slice(-2).join('');
  const kinds = OWNER_KINDS.filter(
    (kind) => vocabulary.OWNER_NOUNS[kind].has(noun) || vocabulary.OWNER_NOUNS[kind].has(pair),
  );
  const subject = words.map((word) => SUBJECT_BY_WORD.get(word)).findLast((found) => found !== undefined);
  if (SUBJECT_BY_WORD.has(noun) || (noun === 'account' && subject)) kinds.push('person');
  const isOwnSettings = subject !== undefined && noun === 'setting';
  const worker =
    (vocabulary.WORKER_ENDINGS.has(noun) && !isOwnSettings) ||
    (noun === 'client' && words.length > 1 && (words[0]?.length ?? 0) > 1);
  // The last noun decides: a `StoreCustomer` and a `HotelBooking` are about people, and a `StoreAddress` is not.
  const isMachine =
    words.some((word) => vocabulary.MACHINES.has(word)) &&
    (!SUBJECT_BY_WORD.has(noun) || vocabulary.DOUBTFUL_PERSONS.has(noun));
  const isOrganization = vocabulary.ORGANIZATIONS.has(vocabulary.BELONGINGS.has(noun) ? (words.at(-2) ?? '') : noun);
  return worker || isMachine || isOrganization
    ? { kinds: [], impersonal: true, worker }
    : { kinds, subject, impersonal: false };
}
