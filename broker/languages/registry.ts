import { grammarOf, type GrammarName } from '../syntax/grammar-list.js';
import { csharp } from './csharp/language.js';
import { go } from './go/language.js';
import { java } from './java/language.js';
import { javascript, tsx, typescript } from './javascript/language.js';
import type { Language } from './language.js';
import { php } from './php/language.js';
import { python } from './python/language.js';
import { ruby } from './ruby/language.js';

const LANGUAGES: Language[] = [
  // One line a language.
  go,
  java,
  javascript,
  typescript,
  tsx,
  python,
  ruby,
  csharp,
  php,
];

const byGrammar = new Map(LANGUAGES.map((language) => [language.grammar, language]));

export function languageNamed(grammar: GrammarName): Language | undefined {
  return byGrammar.get(grammar);
}

/** The language of a file, by its extension. */
export function languageOf(path: string): Language | undefined {
  const grammar = grammarOf(path);
  return grammar && byGrammar.get(grammar);
}
