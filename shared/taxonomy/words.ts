const WORD = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g;
const SAME = new Map([
  ['no', 'number'],
  ['num', 'number'],
  ['nr', 'number'],
  ['nbr', 'number'],
  ['people', 'person'],
  ['diagnoses', 'diagnosis'],
]);
/** Longer names are cut from the front: the end of a name says what it holds. */
const MAX_NAME = 120;

/** The lower-case, singular words of a name in any naming convention. Digits are dropped. */
export function wordsOf(name: string): string[] {
  return (name.slice(-MAX_NAME).match(WORD) ?? []).map((word) => singular(word.toLowerCase()));
}

const isLower = (code: number): boolean => code >= 97 && code <= 122;
const isUpper = (code: number): boolean => code >= 65 && code <= 90;

/** The last of `wordsOf`, found without the others. Empty if there is none. */
export function lastWordOf(name: string): string {
  const first = Math.max(name.length - MAX_NAME, 0);
  let end = name.length;
  while (end > first && !isLower(name.charCodeAt(end - 1)) && !isUpper(name.charCodeAt(end - 1))) end--;
  let start = end;
  while (start > first && isLower(name.charCodeAt(start - 1))) start--;
  const earliest = start < end ? Math.max(start - 1, first) : first;
  while (start > earliest && isUpper(name.charCodeAt(start - 1))) start--;
  return singular(name.slice(start, end).toLowerCase());
}

function singular(word: string): string {
  const same = SAME.get(word);
  if (same) return same;
  if (word.length <= 3 || !word.endsWith('s') || /(?:ss|us|is)$/.test(word))
    return word === 'ips' || word === 'ids' ? word.slice(0, 2) : word;
  if (word.endsWith('ies') && word !== 'cookies') return `${word.slice(0, -3)}y`;
  return word.slice(0, /(?:ss|ch|sh|x)es$/.test(word) ? -2 : -1);
}

/** A set from words between spaces. */
export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}
