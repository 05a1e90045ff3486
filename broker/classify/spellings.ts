import type { Part, Value } from '../extract/value.js';

const MAX_SPELLINGS = 16;

function spellingsOfPart(part: Part): string[] {
  if (typeof part === 'string') return [part];
  if (part.kind === 'choice') return part.options.flatMap(spellingsOf);
  return 'fallback' in part && part.fallback?.length ? spellingsOf(part.fallback) : ['*'];
}

/** The texts that a resolved value can be, with `*` for each unknown part. */
export function spellingsOf(value: Value): string[] {
  let texts = [''];
  for (const part of value) {
    const endings = [...new Set(spellingsOfPart(part))];
    texts = texts.flatMap((text) => endings.map((ending) => text + ending)).slice(0, MAX_SPELLINGS);
  }
  return texts;
}
