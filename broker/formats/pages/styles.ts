import type { AddressFact, Use } from '../../extract/addresses/fact.js';
import { SourceText } from '../../syntax/source-node.js';
import type { Holes } from './holes.js';

/** Comments and strings are matched too, so that nothing inside them is taken for an address. */
const TOKEN =
  /\/\*[^]*?(?:\*\/|$)|url\(\s*(?:"[^"\n]*|'[^'\n]*|[^)\n]*)["']?|"[^"\n]*"?|'[^'\n]*'?|\/\/[^\n]*|[@$]?[\w-]+|[;}]/gi;

/** The addresses in CSS, Sass, Less or Stylus. Sheets and fonts are loaded, and the rest are pictures. */
export function addressesInStyles(text: string, holes: Holes, lineOffset = 0): AddressFact[] {
  if (!text.includes('//')) return [];
  const source = new SourceText(text);
  const facts: AddressFact[] = [];
  let [word, wordEnd] = ['', 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const isUrl = /^url\(/i.test(token);
    if (!isUrl && !/^["']/.test(token)) {
      // The first word of a rule says what its addresses are for. Indented syntaxes end a rule with the line.
      const starts =
        !word ||
        /^[@$]|^src$/.test(token) ||
        (source.lineAt(index) > source.lineAt(wordEnd) && text[index + token.length] === ':');
      if (token === ';' || token === '}') word = '';
      else if (starts && !token.startsWith('/')) [word, wordEnd] = [token.toLowerCase(), index];
      continue;
    }
    if (!token.includes('//')) continue;
    const loads = /^(?:@import|@use|@forward|src)$/.test(word);
    const names = /^@(?:namespace|document|-moz-document)$/.test(word);
    const use: Use | undefined = loads
      ? 'load'
      : names
        ? undefined
        : isUrl
          ? 'image'
          : /^[@$]/.test(word)
            ? 'kept'
            : undefined;
    const written = token.replace(/^(?:url\(\s*)?["']?|["']$/gi, '').replace(/@\{/g, '{');
    if (use) facts.push(...holes.addresses(holes.interpolated(written), source.lineAt(index) + lineOffset, use));
  }
  return facts;
}
