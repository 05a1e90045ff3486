import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type iconv from 'iconv-lite';

const SAMPLE_BYTES = 8000;
const UTF32_MARKS = ['fffe0000', '0000feff'];

/** In these, the second byte of a character can look like a backslash or a bracket, which would derail a parser. */
const DOUBLE_BYTE_CODE_PAGES = ['shift_jis', 'gb18030', 'big5'];

function count(bytes: Buffer, test: (byte: number, index: number) => boolean): number {
  return bytes.reduce((total, byte, index) => total + Number(test(byte, index)), 0);
}

/** Without a byte order mark, UTF-16 shows as zeros in every other byte. */
function utf16Order(sample: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (sample[0] === 0xff && sample[1] === 0xfe) return 'utf-16le';
  if (sample[0] === 0xfe && sample[1] === 0xff) return 'utf-16be';
  if (!sample.includes(0)) return undefined;
  const even = count(sample, (byte, index) => byte === 0 && index % 2 === 0);
  const odd = count(sample, (byte, index) => byte === 0 && index % 2 === 1);
  if (odd > sample.length / 4 && even < odd / 10) return 'utf-16le';
  return even > sample.length / 4 && odd < even / 10 ? 'utf-16be' : undefined;
}

/** One stray NUL in a string does not make source code binary. */
function isBinary(sample: string): boolean {
  if (!sample.includes('\0')) return false;
  return (sample.match(/[^\P{Cc}\t\n\r\f]|\ufffd/gu)?.length ?? 0) > sample.length / 100;
}

/** Legacy text seldom forms UTF-8 sequences by chance, so where most bytes do, the others are damage. */
function isDamagedUtf8(text: string): boolean {
  const lost = text.match(/\ufffd+/g)?.length ?? 0;
  const wide = text.match(/[^\0-\u07ff\ufffd]/g)?.length ?? 0;
  // Double-byte code pages do form two-byte sequences by chance, but few that are accented letters.
  const accented = text.match(/[a-z][\u00c0-\u017f]|[\u00c0-\u017f][a-z]|[\u0370-\u06ff]{3}/gi)?.length ?? 0;
  return accented >= lost || wide >= 4 * lost;
}

function decodeLegacy(bytes: Buffer): string {
  const high = count(bytes, (byte) => byte >= 0x80);
  // Western text has lone accented letters, and hardly uses the range where Shift JIS starts its characters.
  const paired = count(bytes, (byte, index) => {
    const next = bytes[index + 1] ?? 0;
    return byte >= 0x80 && (next >= 0x80 || (bytes[index - 1] ?? 0) >= 0x80 || (byte < 0xa0 && next >= 0x40));
  });
  for (const encoding of paired * 2 >= high ? DOUBLE_BYTE_CODE_PAGES : []) {
    try {
      const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
      // Chinese text read as Shift JIS comes out as half-width katakana.
      if (encoding !== 'shift_jis' || (text.match(/[\uff61-\uff9f]/g)?.length ?? 0) < high / 4) return text;
    } catch {
      // The bytes are not valid in this code page.
    }
  }
  return new TextDecoder('windows-1252').decode(bytes);
}

/** The text of a file, without a byte order mark and with its own line ends. Nothing for a binary file. */
export function decode(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (UTF32_MARKS.includes(sample.toString('hex', 0, 4))) {
    return (createRequire(import.meta.url)('iconv-lite') as typeof iconv).decode(bytes, 'utf-32');
  }
  const order = utf16Order(sample);
  if (order) {
    const text = new TextDecoder(order).decode(bytes);
    return isBinary(text.slice(0, SAMPLE_BYTES)) ? undefined : text;
  }
  if (sample.includes(0) && isBinary(sample.toString())) return undefined;
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  const text = body.toString();
  return body !== bytes || isUtf8(body) || isDamagedUtf8(text) ? text : decodeLegacy(body);
}

export function withUnixLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}
