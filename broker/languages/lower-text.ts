import { parse, type Parsed } from '../syntax/parse.js';
import { takesShortcuts } from '../syntax/shortcuts.js';
import type { Statement } from './code.js';
import type { Language } from './language.js';
import { Lowerer } from './lower.js';

export interface Lowered extends Parsed {
  body: Statement[];
  /** The first line of each part that was nested too deeply to read. */
  cutShort: number[];
}

/** Parses a text and lowers it to the common form. Unless the tree is wanted `whole`, it ends at the language's leaves. */
export function lowerText(language: Language, text: string, tree?: 'whole'): Lowered {
  const parsed = parse(language.grammar, text, tree === 'whole' || !takesShortcuts() ? undefined : language.leaves);
  const lower = new Lowerer(language.rules);
  return { ...parsed, body: lower.body(parsed.root), cutShort: lower.cutShort };
}
