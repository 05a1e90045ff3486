// What library calls do with their arguments, told by the names that libraries share. Any other call keeps nothing.
import type { Protection } from '../../shared/inventory/findings.js';
import { remembered } from '../../shared/remembered.js';

/** Results that hold their receiver and arguments as text. */
const TO_TEXT =
  /^(?:to_?string|to_s|str|string|repr|inspect|v?s?printf|sprint\w*|errorf|wrapf?|formatted|format!?|concat|join|implode|interpolate|replace\w*|g?sub|%|text|strings|bytes|getbytes|byte|ofstring)$/i;
/** The same, but every field of an object shows. */
const SERIALIZES =
  /^(?:stringify|dumps?|marshal\w*|serialize\w*|to_?json\w*|as_json|json_encode|json!?|writevalueas\w+|encodetostring|urlencode|http_build_query|to_query|encode_www_form|print_r|var_export|model_dump_json|to_?xml)$/i;
/** Results that are their receiver and arguments, in the same shape. */
const KEEPS =
  /^(?:(?:to_?)?(?:lower|upper)(?:_?case|invariant)?|(?:mb_)?strto(?:lower|upper)|(?:down|up)case|capitalize|[lr]?(?:trim|strip)\w*|squish|presence|normalize\w*|sanitize\w*|escape\w*|quote\w*|(?:query|path)escape|encode(?:uri\w*)?|(?:raw)?urlencode|btoa|b64encode|base64_encode|decode|valueof|value|of(?:nullable)?|from|just|some|ok|resolve|get|orelse\w*|unwrap\w*|expect|clone|copy|deepcopy|dup|to_owned|into|as_\w+|requirenonnull|freeze|assign|merge|array_merge|compact|dict|asdict|model_dump|list|array|set|aslist|singleton\w*|to_?(?:list|array|set|h|a|dict|object|map|bytes|requestbody)|attributes|stream|collect|filter|where|sort\w*|distinct|uniq|first|last|find|findfirst|values|items|entries|append|push|ptr|body|file|read|content|buffer|inputstream|fromvalue)$/i;
/** Of those, the ones whose arguments only choose among what the receiver holds. */
const CHOOSES = /^(?:get|file|read|values|items|entries|filter|where|find|first|last|sort\w*|expect|collect)$/i;
const BUILDS =
  /^(?:(?:with|set|add|put|append|Set|With|Add|Put|Append)(?:[A-Z_]\w*)?|build|Build|[nN]ew(?:[A-Z]\w*)?|fill|forceFill|make)$/;
const MAPS = /^(?:map|flat_?map|select|then|thenapply|collect|let|and_then)$/i;
const READS_KEY =
  /^(?:get\w*|\w*param\w*|\w*form\w*|\w*query|\w*value\w*|input|string|post|header|fetch|opt\w+|dig|pop|pluck)$/i;
const PICKS_KEYS = /^(?:permit|only|pick|slice|values|values_list|expect)$/;
const DROPS_KEYS = /^(?:omit|except|without)$/;
const TAKES_PAIRS =
  /^(?:(?:or)?where|of|entry|string|str|any|with(?:field)?|\w*param\w*|addvalue|addwithvalue|append|add|put|set|eq|bind|field)$/i;
const READS_SETTING =
  /^(?:getenv|lookupenv|env|config|setting|get(?:required)?property|getenvironmentvariable|get(?:server|app|global)?(?:setting|config)(?:async|value)?|t|__|trans|gettext)$/i;

type Passing = 'text' | 'serializes' | 'keeps' | 'chooses' | 'builds';

const passingByName = remembered((name): Passing | undefined => {
  if (SERIALIZES.test(name)) return 'serializes';
  if (TO_TEXT.test(name)) return 'text';
  if (BUILDS.test(name)) return 'builds';
  return KEEPS.test(name) ? (CHOOSES.test(name) ? 'chooses' : 'keeps') : undefined;
});
const isBuilder = remembered((name) => /builder$|^Criteria$/i.test(name));

/** `chain` holds the names before the call's own. */
export function passingOf(name: string, chain: readonly string[]): Passing | undefined {
  const passing = passingByName(name);
  if (passing === 'serializes' || passing === 'text') return passing;
  if (chain.some(isBuilder)) return 'builds';
  return name === 'create' && /Body|Content$/.test(chain.at(-1) ?? '') ? 'keeps' : passing;
}

/** Whether a call's result is a verdict or a count, and holds nothing of its arguments. */
export const tellsOnly = (name: string): boolean =>
  /^(?:(?:is|has|can|exists?)(?:[A-Z_]|$)|validate|count|equals|contains|set[A-Z])/.test(name);
export const maps = (name: string): boolean => MAPS.test(name);
export const readsKey = (name: string): boolean => READS_KEY.test(name);
export const picksKeys = (name: string): boolean => PICKS_KEYS.test(name);
export const dropsKeys = (name: string): boolean => DROPS_KEYS.test(name);
export const namesKeys = remembered(
  (name) => name === 'require' || readsKey(name) || picksKeys(name) || dropsKeys(name),
);
/** Whether a key among the arguments names the argument after it, as in `where('email', value)`. */
export const takesPairs = remembered((name) => TAKES_PAIRS.test(name));
export const readsSetting = remembered((name) => READS_SETTING.test(name));

const HASH =
  /hash(?!_?(?:map|set|code|table|tag))|digest|md5|sha_?(?:1|2|3|5)|[bs]crypt|argon|pbkdf|hmac|make_password|password_?encoder|(?:encode|encrypt)_?password/i;
const CHECKS = /^(?:compare|match|verify|check|valid|is[A-Z_]|equal|find|get|lookup|load|update|save|set)/i;

const mayHide = remembered((name) => HASH.test(name) || /crypt|cipher|seal/i.test(name));

/** What a call does to hide its input, or `reveals` if it undoes that. */
export function protectionBy(
  name: string,
  chain: readonly string[],
): Exclude<Protection, 'none'> | 'reveals' | undefined {
  if (name === 'set_password') return 'hashed';
  if (!mayHide(name) && !chain.slice(-2).some(mayHide)) return undefined;
  if (/decrypt|decipher|unseal/i.test(name)) return 'reveals';
  const near = [...chain.slice(-2), name].filter((each) => each !== 'Hash' || name === 'make').join(' ');
  if (CHECKS.test(name) && !/hash$|digest$/i.test(name) && !/create(?:Hash|Hmac|Cipher)/.test(near)) return undefined;
  if (/^(?:to_hash|with_indifferent_access)$|By[A-Z]|_by_/.test(name)) return undefined;
  if (HASH.test(near)) return 'hashed';
  return /encrypt|cipher|\bseal$/i.test(near) ? 'encrypted' : undefined;
}
