import type { Part, Value } from '../extract/value.js';

const MAX_SPELLINGS = 16;

/** After a host's first label, an unknown part is taken for its port or path unless it is named like this. */
const CONTINUES_HOST = /(?:domain|suffix|tld|namespace|zone)(?:_?name)?$/i;

function nameOf(part: Exclude<Part, string | { kind: 'choice' }>): string {
  if (part.kind === 'reference') return part.path.at(-1) ?? '';
  if (part.kind === 'unknown') return part.hint ?? '';
  return part.kind === 'variable' ? part.name : part.key;
}

function spellingsOfPart(part: Part, before: string): string[] {
  if (typeof part === 'string') return [part];
  if (part.kind === 'choice') return part.options.flatMap(spellingsOf);
  if ('fallback' in part && part.fallback?.length) return spellingsOf(part.fallback);
  return /\/\/[\w-]+$/.test(before) && CONTINUES_HOST.test(nameOf(part)) ? ['.*'] : ['*'];
}

/** The texts that a resolved value can be, with `*` for each unknown part. */
export function spellingsOf(value: Value): string[] {
  let texts = [''];
  for (const part of value) {
    const endings = [...new Set(spellingsOfPart(part, texts[0] ?? ''))];
    texts = texts.flatMap((text) => endings.map((ending) => text + ending)).slice(0, MAX_SPELLINGS);
  }
  return texts;
}
