import { mapParts, spellings, type Value } from '../../extract/value.js';

/** After a host's first label, an unknown part is taken for its port or path unless it is named like this. */
const CONTINUES_HOST = /(?:domain|suffix|tld|namespace|zone)(?:_?name)?$/i;

/** The texts that a resolved value can be, with `*` for each unknown part. */
export function spellingsOf(value: Value): string[] {
  const marked = mapParts(value, (part) => {
    if (typeof part === 'string' || part.kind === 'choice' || part.kind === 'reference') return [part];
    const name = part.kind === 'unknown' ? part.hint : part.kind === 'variable' ? part.name : part.key;
    return CONTINUES_HOST.test(name ?? '') && !('fallback' in part) ? ['\0'] : [part];
  });
  return spellings(marked, '*').map((text) => text.replace(/(\/\/[\w-]+)\0/, '$1.*').replaceAll('\0', '*'));
}
