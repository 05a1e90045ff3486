import type { Language } from '../../languages/language.js';

const SLASHES = /^[ \t]*(?:\/\/.*|\/\*[^]*?(?:\*\/|(?![^])))/gm;
const HASHES = /^[ \t]*#(?![{[]).*/gm;
const BY_GRAMMAR: Record<string, RegExp> = {
  python: HASHES,
  ruby: HASHES,
  bash: HASHES,
  php: new RegExp(`${SLASHES.source}|${HASHES.source}`, 'gm'),
};

let last: { language: Language; text: string; blanked: string } | undefined;

/**
 * Blanks the comments that start a line, and keeps every line break. Telling a later `//` from one in a string or
 * a regular expression would take a parser, so those stay.
 */
export function withoutCommentLines(language: Language, text: string): string {
  if (last?.language !== language || last.text !== text) last = { language, text, blanked: blanked(language, text) };
  return last.blanked;
}

function blanked(language: Language, text: string): string {
  return text.replace(BY_GRAMMAR[language.grammar] ?? SLASHES, (comment) => {
    if (!comment.includes('\n')) return '';
    // An opening that is never closed lies in a string.
    return comment.endsWith('*/') ? comment.replace(/.+/g, '') : comment;
  });
}
