import iconv from 'iconv-lite';
import t from 'tap';
import { decode, withUnixLineEnds } from '../../../broker/discover/decode.js';

const source = (comment: string) => `// ${comment}\nconst url = "https://api.stripe.com";\n`;

t.test('each encoding gives the text back', async (t) => {
  const cases: [encoding: string, comment: string, bom?: boolean][] = [
    ['utf8', 'größe 表示'],
    ['utf8', 'größe', true],
    ['utf16le', 'größe 表示', true],
    ['utf16be', 'größe 表示', true],
    ['utf16le', 'größe'],
    ['utf16be', 'größe'],
    ['utf32le', 'größe 表示', true],
    ['utf32be', 'größe 表示', true],
    ['windows-1252', 'größe, café'],
    // The second byte of 表 and of ソ is that of a backslash.
    ['shift_jis', 'ソースの表'],
    ['gbk', '用户的地址和电话'],
  ];
  for (const [encoding, comment, addBOM = false] of cases) {
    t.equal(decode(iconv.encode(source(comment), encoding, { addBOM })), source(comment), `${encoding}, BOM ${addBOM}`);
  }
});

t.test('a code page that is not recognized keeps its ASCII and its lines', async (t) => {
  for (const encoding of ['windows-1251', 'koi8-r']) {
    t.equal(decode(iconv.encode(source('адрес сервера'), encoding))?.split('\n')[1], source('').split('\n')[1]);
  }
});

t.test('an invalid byte in UTF-8 costs only itself', async (t) => {
  for (const comment of ['größe', 'café', 'адрес', '用户的地址和电话']) {
    t.equal(decode(Buffer.concat([Buffer.from(source(comment)), Buffer.of(0xe9)])), `${source(comment)}\ufffd`);
  }
});

t.test('binary content has no text, but one NUL does not make it binary', async (t) => {
  t.equal(decode(Buffer.from(Array.from({ length: 512 }, (_, index) => (index * 37) % 256))), undefined);
  t.equal(decode(Buffer.alloc(64)), undefined);
  const text = `${source('a').repeat(5)}const separator = "\0";`;
  t.equal(decode(Buffer.from(text)), text);
  t.equal(decode(Buffer.alloc(0)), '');
});

t.equal(withUnixLineEnds('a\r\nb\rc\n'), 'a\nb\nc\n');
