// One pass over a file's words answers many cues, as a word is tested only when it is first met. A pattern that runs
// over the whole text costs half as much as this pass.
import { splitWords, WORD_FIELDS } from './split-words.js';

interface Words {
  /** A hash of each word, seldom twice. */
  hashes: number[];
  /** One bit for each pattern that some word matches. */
  signs: number;
}

const patterns: RegExp[] = [];
let anyPattern: RegExp | undefined;
/** For each slot: two hashes of the last word seen there, its signs, and the last text that held it. */
const slots = new Int32Array(4 << 15);
let texts = 0;
let last: { text: string; words: Words } | undefined;

/** Gives a test of whether any word of a text, a run of ASCII letters, digits and underscores, matches the pattern. */
export function someWord(pattern: RegExp): (text: string) => boolean {
  if (patterns.length === 32) throw new Error('There are more patterns of words than bits.');
  const sign = 1 << (patterns.push(pattern) - 1);
  if (last) slots.fill(0);
  last = anyPattern = undefined;
  return (text) => (wordsIn(text).signs & sign) !== 0;
}

function signsOf(word: string): number {
  anyPattern ??= new RegExp(patterns.map(({ source }) => source).join('|'), 'i');
  if (!anyPattern.test(word)) return 0;
  return patterns.reduce((signs, pattern, bit) => (pattern.test(word) ? signs | (1 << bit) : signs), 0);
}

export function wordsIn(text: string): Words {
  if (last?.text !== text) last = { text, words: read(text) };
  return last.words;
}

function read(text: string): Words {
  const hashes: number[] = [];
  let signs = 0;
  texts = (texts + 1) | 0;
  const words = splitWords(text);
  for (let at = 0; at < words.length; at += WORD_FIELDS) {
    const first = words[at + 2] ?? 0;
    const second = words[at + 3] ?? 0;
    const slot = 4 * (first >>> 17);
    if (slots[slot] !== first || slots[slot + 1] !== second) {
      slots[slot] = first;
      slots[slot + 1] = second;
      slots[slot + 2] = signsOf(text.slice(words[at], words[at + 1]));
    } else if (slots[slot + 3] === texts) continue;
    slots[slot + 3] = texts;
    signs |= slots[slot + 2] ?? 0;
    // Smaller numbers need no allocation.
    hashes.push(first >> 1);
  }
  return { hashes, signs };
}
