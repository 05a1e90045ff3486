// Requests whose path and base address are written in different places.
import { itemAt, lastName, plainType } from '../../languages/children.js';
import type { Expression } from '../../languages/code.js';
import type { Code, Detector } from '../code/detector.js';
import { someWord } from '../code/words.js';
import { only, type Value } from '../value.js';
import { BASE } from '../values/clients.js';
import type { Call } from '../values/idiom-table.js';
import { emitClient } from './fact.js';

const VERBS = String.raw`[gG]et|[pP]ost|[pP]ut|[pP]atch|[dD]elete|[hH]ead`;
const REQUEST = String.raw`(?:${VERBS})(?:For(?:Object|Entity|Location)|(?:String|Stream|FromJson|AsJson)?Async)?|uri|exchange|request`;
const REQUEST_NAME = new RegExp(`^(?:${REQUEST})$`);
/** The path is written out in the call, and has a slash near its start. */
const PATH_START = /^(?:['"][A-Z]+['"], *)?[$f]?['"`][\w-]{0,40}\/(?!\/)/;
const REQUEST_CUE = new RegExp(
  String.raw`(?:\.|->)\s*(?:${REQUEST})(?:<[^()\n]{0,200}>)?[( ]\s*${PATH_START.source.slice(1)}`,
);
const MAKES_TYPED = /^(?:Add(?:Http|Refit)Client|For|create|createClient|target)$/;
const namesTypedClient = someWord(/Add(?:Http|Refit)Client$|^RestService$|[rR]etrofit|HttpServiceProxyFactory|Feign$/);

function baseOf(code: Code, client: Expression): Value | undefined {
  const base = code.valueOf({ kind: 'member', node: client.node, object: client, name: BASE });
  return only(base, 'unknown') ? undefined : base;
}

function request(code: Code, call: Call, client: Expression): void {
  const path = call.items
    .slice(0, 2)
    .find(({ value }) => /^(?:text|join)$/.test(value.kind) && PATH_START.test(value.node.text))?.value;
  const first = call.items[0]?.value;
  if (!path || (first !== path && !/^['"][A-Z]+['"]$/.test(first?.node.text ?? ''))) return;
  // A route has a handler.
  if (call.items.at(-1)?.value.kind === 'function' && code.language.ecosystem !== 'gem') return;
  const type = code.language.ecosystem === 'nuget' ? code.type?.name : undefined;
  const url = type === undefined || code.definitionOf(client) !== client ? baseOf(code, client) : undefined;
  if (url ?? type)
    emitClient(code, {
      line: call.node.line,
      paths: [code.valueOf(path)],
      ...(url && { url }),
      ...(type && { type }),
    });
}

/** The type that `AddHttpClient<Api>()` or `retrofit.create(Api.class)` makes a client of. */
function typeMadeBy({ callee, items, typeArguments }: Call): string | undefined {
  if (!MAKES_TYPED.test(lastName(callee) ?? '')) return undefined;
  const named = /^(\w+)(?:\.class|::class\.java)$/.exec(itemAt(items, 0)?.node.text.slice(0, 200) ?? '')?.[1];
  const type = named ?? typeArguments?.at(-1);
  return type && plainType(type);
}

/** Refit takes an address or a client first, and Feign's builder an address last. */
function addressGiven(code: Code, { callee, items }: Call): Value | undefined {
  const given = lastName(callee) === 'For' ? items[0] : lastName(callee) === 'target' ? items.at(-1) : undefined;
  return given && (baseOf(code, given.value) ?? code.valueOf(given.value));
}

/** C#'s `new("...")` does not name its type. */
function withoutNew(value: Expression): Expression {
  return (
    (value.kind === 'call' && value.creates && value.items.length === 1 ? value.items[0]?.value : undefined) ?? value
  );
}

export const basedRequests: Detector = {
  name: 'requests below a base address',
  cue: (text) => REQUEST_CUE.test(text) || namesTypedClient(text),
  start(code) {
    /** The base address set last. Builders pass it through too many hands to follow, but seldom mix two. */
    let base: { url: Value; owner: unknown } | undefined;
    const isTyped = (): boolean =>
      code.imports.some(({ module }) => /^(?:retrofit2?|feign)\b|\.service\.invoker/.test(module));
    return {
      expression(expression) {
        if (expression.kind === 'assign' && lastName(expression.target) === 'BaseAddress') {
          const maker = code.parents.findLast((parent) => parent.kind === 'call');
          const inner =
            maker?.callee.kind === 'member' && maker.callee.object.kind === 'call' ? maker.callee.object : undefined;
          const type = maker && (typeMadeBy(maker) ?? (inner && typeMadeBy(inner)));
          if (type)
            emitClient(code, {
              line: expression.node.line,
              type,
              url: code.valueOf(withoutNew(expression.value)),
              paths: [],
            });
        }
        if (expression.kind !== 'call' || expression.callee.kind !== 'member') return;
        const { object, name } = expression.callee;
        if (REQUEST_NAME.test(name)) return request(code, expression, object);
        const given = expression.items.at(-1)?.value;
        if (name === 'baseUrl' && given) base = { url: code.valueOf(given), owner: code.function };
        const type = typeMadeBy(expression);
        if (!type || name.startsWith('Add') || !(isTyped() || lastName(object) === 'RestService')) return;
        const direct = addressGiven(code, expression);
        const kept = baseOf(code, object);
        const near = base?.owner === code.function ? base?.url : undefined;
        const url = direct ?? (kept && !only(kept, 'reference') ? kept : (near ?? kept));
        if (url) emitClient(code, { line: expression.node.line, type, url, paths: [] });
      },
    };
  },
};
