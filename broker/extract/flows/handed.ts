// A function can send a whole record without naming any of its fields. This notes, with no parse, the types of the
// variables that are saved, posted or logged whole, so that only the functions with a personal one need be read.
import type { Reader } from '../../formats/reader.js';
import { languageOf } from '../../languages/registry.js';
import { bodiesIn } from '../code/bodies.js';
import type { HandedFact } from './fact.js';

const SENDING =
  /(?:[.>](?:[sS]ave\w*|persist|[iI]nsert\w*|Create|Add(?:Async)?|[pP](?:ost|ut)[AF]\w+|post|body(?:Value)?|exchange|(?:convertAndS|s)end|[pP]ublish\w*|log|(?:Log)?(?:[iI]nfo|[dD]ebug|[wW]arn)\w*|Print\w*|stringify|Marshal|Serialize|toJson|writeValueAsString)| HttpEntity(?:<[\w<>]*>)?)\(([^;\n]{1,300})/g;
const BARE_ARGUMENT = /(?:^|[,(+] ?)[&$]?([a-z]\w{0,40})(?= ?[,)]|\.toString\()/g;
const MAX_NOTED = 200;

export const handedReader: Reader = {
  name: 'handed objects',
  matches: (path) => languageOf(path) !== undefined,
  read({ path, text }) {
    const objects = new Map<string, HandedFact['objects'][number]>();
    const types = new Map<string, string>();
    let bodies;
    for (const { 1: written = '', index } of text.matchAll(SENDING)) {
      for (const [, variable = ''] of written.matchAll(BARE_ARGUMENT)) {
        if (!types.has(variable) && types.size < MAX_NOTED) types.set(variable, typeOf(variable, text));
        const type = types.get(variable) ?? variable;
        if (/^(?:String|Long|Integer|null|nil|true|false|this|err|e)$|Exception$/.test(type)) continue;
        bodies ??= bodiesIn(text, path);
        const within = bodies.find(({ start, end }) => start <= index && index < end)?.name;
        objects.set(`${type} ${within}`, { type, ...(within !== undefined && { within }) });
      }
    }
    return objects.size > 0 ? [{ kind: 'handed', line: 1, objects: [...objects.values()] }] : [];
  },
};

/** The type that a variable is first declared with, or else its own name. */
function typeOf(variable: string, text: string): string {
  for (let at = text.indexOf(variable); at >= 0; at = text.indexOf(variable, at + variable.length)) {
    const after = text.slice(at + variable.length, at + variable.length + 80);
    if (/^\w/.test(after) || !' (,$'.includes(text[at - 1] ?? '.')) continue;
    const type =
      /\b([A-Z]\w*)>? \$?$/.exec(text.slice(Math.max(at - 60, 0), at)) ??
      /^(?::? \*?| :?= (?:new |&)?)(?:[a-z]\w*\.)?([A-Z]\w*)(?![\w.])/.exec(after);
    if (type?.[1]) return type[1];
  }
  return variable;
}
