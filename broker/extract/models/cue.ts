// Most files declare no model with personal data. This tells so from the text, with no parse.
import type { OwnerKind } from '../../../shared/taxonomy/data-type.js';
import { ownerOf } from '../../../shared/taxonomy/owner.js';
import type { Taxonomy } from '../../../shared/taxonomy/taxonomy.js';
import { INHERITED_FIELDS } from './declared-types.js';
import { memberText } from './members.js';

/** A type's name, and what follows it as far as its bases can reach. */
const declaration = (keywords: string): RegExp =>
  new RegExp(
    String.raw`(?<![.$])\b(?:${keywords})[ \t]+(?:(?:class|struct)[ \t]+)?(?:\w+::)*(\w+)(?=([^{;]{0,400}))`,
    'g',
  );
const DECLARATION = declaration('class|struct|interface|record|type|object|trait|protocol|module|actor');
const OWN_DECLARATIONS: Record<string, RegExp> = {
  java: declaration('class|interface|record'),
  csharp: declaration('class|struct|interface|record'),
  python: declaration('class'),
  javascript: declaration('class'),
};
const COUNTS_BRACES = new Set(['java', 'csharp', 'go', 'rust']);
const TYPEDEF = /\}[ \t]*(\w+)[ \t]*;/g;
/** Go names a struct before the keyword, and embeds its bases as lines of their own. C names one after its body. */
const OTHER_OWNERS: Record<string, RegExp> = {
  go: /\b(\w+)(?:\[[^\]\n]{0,200}\])?[ \t]+struct\b|^[ \t]+\*?(?:\w+\.)?([A-Z]\w*)[ \t]*(?:`|\/\/|$)/gm,
  c: TYPEDEF,
  cpp: TYPEDEF,
};

const ANY_WORD = /([A-Za-z_]\w*)/g;
/** Where the name of a field can stand. Each pattern takes in more than fields, and never less. */
const FIELD_NAME: Record<string, RegExp> = {
  java: /[\w>\],]\s+(\w+)(?=\s*[;=,)[])/g,
  csharp: /[\w>\],?)]\s+@?(\w+)(?=\s*[;=,){])/g,
  go: /[\t{;,] *(\w+)(?=[ \t]+[\w*[]|,)/g,
  kotlin: /\bva[lr]\s+`?(\w+)/g,
  swift: /(?:\b(?:let|var)|,)\s+`?(\w+)/g,
  rust: /\b(\w+)(?=\s*:[^:])/g,
  php: /[$'"](\w+)/g,
};

/** Whether the text may declare a type with a personal field. */
export function mayDeclareModel(text: string, grammar: string, taxonomy: Taxonomy): boolean {
  const names: string[] = [];
  const bases: string[] = [];
  const endsWithLine = grammar === 'python' || grammar === 'ruby';
  for (const [, name = '', header = ''] of text.matchAll(OWN_DECLARATIONS[grammar] ?? DECLARATION)) {
    if (ownerOf(name).worker) continue;
    names.push(name);
    bases.push(
      ...((endsWithLine ? header.split(/:\n|(?<![(,])\n(?!\s*\))/, 1).join('') : header).match(/\b[A-Z]\w*/g) ?? []),
    );
  }
  const others = OTHER_OWNERS[grammar];
  for (const [, name, base] of others ? text.matchAll(others) : []) (name ? names : bases).push(name ?? base ?? '');
  if (names.every((name) => ownerOf(name).worker)) return false;
  if (bases.some((base) => INHERITED_FIELDS.has(base))) return true;
  const kinds = [...new Set([...names, ...bases].flatMap((name) => ownerOf(name).kinds))];
  const pattern = FIELD_NAME[grammar] ?? ANY_WORD;
  if (!mentions(text, pattern, taxonomy, kinds)) return false;
  return !COUNTS_BRACES.has(grammar) || mentions(memberText(text), pattern, taxonomy, kinds);
}

/** Whether any word of the text would be personal data on some owner. */
export function mentionsData(text: string, taxonomy: Taxonomy): boolean {
  return mentions(text, ANY_WORD, taxonomy);
}

function mentions(text: string, pattern: RegExp, taxonomy: Taxonomy, kinds?: OwnerKind[]): boolean {
  for (const [, name = ''] of text.matchAll(pattern))
    if (taxonomy.mayClassify(name) && (!kinds || taxonomy.classify(name, { kinds, impersonal: false, worker: false })))
      return true;
  return false;
}
