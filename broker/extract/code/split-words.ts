// Splits text into words without making a string of any. Every code file passes through here.
import { endianness } from 'node:os';

/** The numbers kept for each word: its start, its end, and two hashes that together stand for its spelling. */
export const WORD_FIELDS = 4;

const IS_BIG_ENDIAN = endianness() === 'BE';
const IS_WORD = new Uint8Array(1 << 16);
for (let code = 0; code < 128; code++) IS_WORD[code] = Number(/\w/.test(String.fromCharCode(code)));

let bytes = Buffer.alloc(0);
let codes = new Uint16Array(0);
let fields = new Int32Array(0);
let last: { text: string; words: Int32Array } | undefined;

/** The runs of ASCII letters, digits and underscores. The next call for another text overwrites the result. */
export function splitWords(text: string): Int32Array {
  if (last?.text === text) return last.words;
  if (codes.length <= text.length) {
    codes = new Uint16Array(2 * text.length + 1);
    bytes = Buffer.from(codes.buffer);
    fields = new Int32Array(WORD_FIELDS * (text.length + 1));
  }
  // An array is read several times as fast as a string, whose layout V8 checks at every character.
  const size = bytes.write(text, 'utf16le');
  if (IS_BIG_ENDIAN) bytes.subarray(0, size).swap16();
  codes[text.length] = 0;
  last = { text, words: fields.subarray(0, fill(fields, codes, text.length, IS_WORD)) };
  return last.words;
}

function fill(words: Int32Array, codes: Uint16Array, length: number, isWord: Uint8Array): number {
  let filled = 0;
  for (let at = 0; at < length; at++) {
    let code = codes[at] ?? 0;
    if (isWord[code] === 0) continue;
    words[filled] = at;
    let first = 0;
    let second = 0;
    do {
      first = Math.imul(first ^ code, 0x9e3779b1);
      first ^= first >>> 15;
      second = (Math.imul(second, 31) + code) | 0;
      code = codes[++at] ?? 0;
    } while (isWord[code] === 1);
    words[filled + 1] = at;
    words[filled + 2] = first;
    words[filled + 3] = second;
    filled += WORD_FIELDS;
  }
  return filled;
}
