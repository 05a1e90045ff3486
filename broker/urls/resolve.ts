// The URLs that code puts together, worked out by the scanner's evaluator.
import { CodeFile } from '../extract/code/code-file.js';
import type { Code, Hooks } from '../extract/code/detector.js';
import { spellings } from '../extract/value.js';
import { lowerText } from '../languages/lower-text.js';
import { languageNamed } from '../languages/registry.js';
import type { GrammarName } from '../syntax/grammar-list.js';
import { urlsIn } from './match.js';

interface BuiltUrl {
  url: string;
  start: number;
  end: number;
}

const CUE = /:\/\/|["'`]\/\/|["'`]https?:?["'`]/;

function finder(code: Code, found: BuiltUrl[]): Hooks {
  const written = new Set<string>();
  const built: BuiltUrl[] = [];
  return {
    expression(expression) {
      const { start, end } = expression.node;
      if (expression.kind === 'text') for (const { url } of urlsIn(expression.text)) written.add(url);
      // The outermost expression gives the whole URL.
      if ((expression.kind !== 'join' && expression.kind !== 'call') || start < (built.at(-1)?.end ?? 0)) return;
      const urls = spellings(code.valueOf(expression), '*').flatMap((text) => urlsIn(text).map(({ url }) => url));
      for (const url of new Set(urls)) built.push({ url, start, end });
    },
    end() {
      for (const each of built) if (!written.has(each.url)) found.push(each);
    },
  };
}

/** Leaves out what one string of the text spells out whole. */
export function builtUrls(grammar: GrammarName, text: string): BuiltUrl[] {
  const language = languageNamed(grammar);
  const found: BuiltUrl[] = [];
  if (!language || !CUE.test(text)) return found;
  const file = new CodeFile('', language, lowerText(language, text).body);
  file.detect([{ name: 'urls', cue: () => true, start: (code) => finder(code, found) }]);
  return found;
}
