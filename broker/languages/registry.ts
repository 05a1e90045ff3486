import { grammarOf, type GrammarName } from '../syntax/grammar-list.js';
import { bash } from './bash/language.js';
import { c, cpp } from './c/language.js';
import { csharp } from './csharp/language.js';
import { go } from './go/language.js';
import { java } from './java/language.js';
import { javascript, tsx, typescript } from './javascript/language.js';
import { kotlin } from './kotlin/language.js';
import type { Language } from './language.js';
import { php } from './php/language.js';
import { python } from './python/language.js';
import { ruby } from './ruby/language.js';
import { rust } from './rust/language.js';
import { scala } from './scala/language.js';
import { swift } from './swift/language.js';

const LANGUAGES: Language[] = [
  go,
  java,
  javascript,
  typescript,
  tsx,
  python,
  ruby,
  csharp,
  php,
  kotlin,
  rust,
  scala,
  swift,
  c,
  cpp,
  bash,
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
