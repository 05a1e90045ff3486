// Conventions, common to the languages, by which a call reads or changes a part of its receiver.
import type { Expression } from '../languages/code.js';
import type { Call } from './graph.js';

const KEYED_READ = /^(?:[gG]et|fetch|getString|optString|getOrDefault|GetString|GetValueOrDefault)$/;
const KEYED_WRITE = /^(?:[pP]ut|[sS]et|[aA]dd|append|insert|store|addProperty|setProperty|setdefault|putIfAbsent)$/;
const KEYED_REMOVAL = /^(?:[rR]emove|[dD]el(?:ete)?|pop)$/;
const ADDITION =
  /^(?:[aA]dd(?:[A-Z_]\w*)?|[aA]ppend\w*|push(?:_\w+)?|unshift|[pP]ut(?:All)?|[iI]nsert|extend|update|merge!|offer|[wW]rite(?:String)?|WriteField|[sS]et)$/;

/** The field that an accessor such as `getEmail`, `GetEmail` or `get_email` names. */
function fieldAfter(verb: 'get' | 'set', method: string): string | undefined {
  const first = method[3];
  if (first === undefined || method.slice(0, 3).toLowerCase() !== verb) return undefined;
  if (first === '_') return method.slice(4) || undefined;
  if (first < 'A' || first > 'Z') return undefined;
  return method.startsWith(verb) ? first.toLowerCase() + method.slice(4) : method.slice(3);
}

interface PartRead {
  object: Expression;
  key: string;
}

/** Sees `a.b`, `a['b']`, `a.getB()` and `a.get('b')` alike. */
export function partRead(expression: Expression): PartRead | undefined {
  if (expression.kind === 'member') return { object: expression.object, key: expression.name };
  if (expression.kind === 'index') {
    return expression.key.kind === 'text' ? { object: expression.object, key: expression.key.text } : undefined;
  }
  if (expression.kind !== 'call' || expression.callee.kind !== 'member' || expression.creates) return undefined;
  const { object, name } = expression.callee;
  const first = expression.items[0]?.value;
  if (!first) {
    const key = fieldAfter('get', name);
    return key === undefined ? undefined : { object, key };
  }
  const keyed = first.kind === 'text' && expression.items.length === 1 && /^[\w-]+$/.test(first.text);
  return keyed && KEYED_READ.test(name) ? { object, key: first.text } : undefined;
}

interface Change {
  object: Expression;
  /** The part that changes, where the call names one. */
  key?: string;
  values: Expression[];
  replaces: boolean;
}

/** What a call such as `a.setB(x)`, `a.put('b', x)`, `a.remove('b')` or `a.add(x)` does to its receiver. */
export function changeBy(call: Call): Change | undefined {
  if (call.callee.kind !== 'member' || call.creates || call.items.length === 0) return undefined;
  const { object, name } = call.callee;
  const values = call.items.map((item) => item.value);
  // In Go, `json.NewEncoder(buffer).Encode(value)` writes to the buffer.
  const written = name === 'Encode' && object.kind === 'call' ? object.items[0]?.value : undefined;
  if (written) return { object: written, values, replaces: false };
  // Django keeps a password's hash, which is what the call stands for.
  if (name === 'set_password') return { object, key: 'password', values: [call], replaces: true };
  const field = fieldAfter('set', name);
  if (field !== undefined) return { object, key: field, values, replaces: values.length === 1 };
  const [first] = values;
  if (first?.kind === 'text') {
    if (KEYED_REMOVAL.test(name)) return { object, key: first.text, values: [], replaces: true };
    if (values.length === 2 && KEYED_WRITE.test(name)) {
      return { object, key: first.text, values: values.slice(1), replaces: /^(?:put|set)$/i.test(name) };
    }
  }
  return ADDITION.test(name) ? { object, values, replaces: false } : undefined;
}
