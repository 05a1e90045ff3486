// Whether code names personal data, told from its text. This runs on every code file, so it makes a string only of
// words that it has not met.
import type { Taxonomy } from '../../../shared/taxonomy/taxonomy.js';
import { splitWords, WORD_FIELDS } from '../code/split-words.js';

/** What stands between an owner and its field: `user.name`, `user->name`, `user[:name]`, `user.get("name")`. */
const OWNER_BEFORE = /\b(\w+)(?:\(\))?(?:[?!&]?\.|\??->|(?:\[|\.get\()['":])$/;
const TAKEN_FROM_REQUEST = /^ip[\w\s,]*\} = (?:req|request|ctx)\b/;
const SLOTS = 1 << 16;
const NEVER = 1;
const ALONE = 2;
const WITH_OWNER = 3;

/** For each slot, two hashes of the last word seen there, and the verdict on it. */
const verdicts = new WeakMap<Taxonomy, Int32Array>();

/** Web frameworks give the caller's address under a name that elsewhere is a server's. */
export const isCallersAddress = (name: string, owner: string): boolean =>
  name === 'ip' && /^(?:req|request|ctx)$/.test(owner);

export function namesData(text: string, taxonomy: Taxonomy): boolean {
  let table = verdicts.get(taxonomy);
  if (!table) verdicts.set(taxonomy, (table = new Int32Array(3 * SLOTS)));
  const words = splitWords(text);
  for (let at = 0; at < words.length; at += WORD_FIELDS) {
    const start = words[at] ?? 0;
    const end = words[at + 1] ?? 0;
    const first = words[at + 2] ?? 0;
    const second = words[at + 3] ?? 0;
    if (end - start < 2) continue;
    const slot = 3 * (first >>> 16);
    if (table[slot] !== first || table[slot + 1] !== second) {
      const word = text.slice(start, end);
      const verdict =
        !taxonomy.mayClassify(word) || !/[a-z]/.test(word) ? NEVER : taxonomy.classify(word) ? ALONE : WITH_OWNER;
      table[slot] = first;
      table[slot + 1] = second;
      table[slot + 2] = verdict;
    }
    if (table[slot + 2] === NEVER || isTypeName(text, start, end)) continue;
    if (table[slot + 2] === ALONE) return true;
    if (end - start === 2 && TAKEN_FROM_REQUEST.test(text.slice(start, start + 120))) return true;
    if (!'.>\'":'.includes(text[start - 1] ?? ' ')) continue;
    const owner = OWNER_BEFORE.exec(text.slice(Math.max(start - 40, 0), start))?.[1];
    if (owner === undefined) continue;
    const name = text.slice(start, end);
    if (isCallersAddress(name, owner) || taxonomy.classify(name, owner)) return true;
  }
  return false;
}

/** A capitalized word is a value only as a member, a key, or the name that one is given. */
function isTypeName(text: string, start: number, end: number): boolean {
  const initial = text.charCodeAt(start);
  if (initial < 65 || initial > 90) return false;
  if (text[end] === ';' && /\nimport [\w.]+$/.test(text.slice(Math.max(start - 200, 0), start))) return true;
  return !'."\'>$'.includes(text[start - 1] ?? ' ') && !':,)'.includes(text[end] ?? ' ') && text[end + 1] !== '=';
}

/** A call with arguments. A declaration has a type or keyword before its name, and `new` makes an object. */
const CALL = /(?:[.>:=(,;{}\n!&|?][ \t]*|\b(?:return|await|go|defer|yield) )([A-Za-z_]\w*)!?(?:<[\w, ]*>)?\((?!\))/g;
const KEEPS_LOCAL =
  /^(?:if|for|foreach|while|switch|catch|super|this|func|function|set(?!String|Object|Param|User|Tag|Extra|Context|Item|Doc)[A-Z]\w*|is[A-Z]\w*|equals\w*|hash\w*|contains\w*|compare\w*|asList|of|valueOf|format|append|instance|unmodifiable\w+|len|make|get(?:String|Long|Int|Boolean|BigDecimal))$/;
const SENDS = /log|print|console|save|send|post|quer|exec|find|exist|fetch|repo|dao|service\./i;
const ONLY_INSPECTS = /^(?:validate\w*|mapRow|equals|hashCode|compareTo)$/;

export const keepsLocal = (call: string): boolean => KEEPS_LOCAL.test(call);

/** Whether code has a call that could send a value or pass it on. */
export function mayPassOn(text: string, grammar: string): boolean {
  // These call without parentheses.
  if (grammar === 'ruby' || grammar === 'bash' || /\.[sS]ave\(\)/.test(text)) return true;
  for (const [, name = ''] of text.matchAll(CALL)) if (!KEEPS_LOCAL.test(name)) return true;
  return false;
}

/** Whether a function only checks or copies what it reads, going by its name and the calls in it. */
export function onlyInspects(name: string, body: string): boolean {
  return ONLY_INSPECTS.test(name) && !(body.match(/\w+\.\w+\(/g) ?? []).some((call) => SENDS.test(call));
}
