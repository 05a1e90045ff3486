// Pseudonyms as people read them, and the walk that replaces them in a document.

const PSEUDONYM = /\b[0-9a-f]{32}\b/g;
/** These stay as they are, so that they can be passed back in a request. */
const IDENTIFIERS = new Set(['id', 'key', 'repositoryKey', 'next']);
/** Words would make these long, and no easier to tell apart. */
const DIGITS_ONLY = new Set(['path', 'commit', 'file', 'keyId']);

// People write these names down: never change a word or its position.
const FIRST = `amber azure bold brave brisk calm coral deep dusky eager fair fleet gentle golden hazy ivory
  jade keen lively lunar misty noble olive polar quiet rapid ruby silver solar steady teal vivid`.split(/\s+/);
const SECOND = `anchor atoll bay beacon buoy cape cove crane delta dune fjord gull harbor heron inlet isle
  keel kelp lagoon mast otter pearl petrel pier reef sail seal shoal strait tern tide wharf`.split(/\s+/);

/** Two words to remember it by, and the first digits, which `portolan reveal` takes: `amber-heron-3fa9c1`. */
export function readableName(pseudonym: string): string {
  const pick = (words: string[], at: number): string | undefined =>
    words[parseInt(pseudonym.slice(at, at + 2), 16) % words.length];
  return `${pick(FIRST, 6)}-${pick(SECOND, 8)}-${pseudonym.slice(0, 6)}`;
}

/** The form for people of a pseudonym that stands in `field`. */
export function shortened(pseudonym: string, field: string): string {
  return DIGITS_ONLY.has(field) ? pseudonym.slice(0, 8) : readableName(pseudonym);
}

/** A copy of a JSON value with each pseudonym replaced, also inside longer texts such as routes. */
export function replacePseudonyms<Value>(value: Value, replace: (pseudonym: string, field: string) => string): Value {
  function visit(each: unknown, field: string): unknown {
    if (IDENTIFIERS.has(field)) return each;
    if (typeof each === 'string') return each.replace(PSEUDONYM, (pseudonym) => replace(pseudonym, field));
    if (Array.isArray(each)) return each.map((item) => visit(item, field));
    if (typeof each !== 'object' || each === null) return each;
    return Object.fromEntries(Object.entries(each).map(([name, item]) => [name, visit(item, name)]));
  }
  return visit(value, '') as Value;
}
