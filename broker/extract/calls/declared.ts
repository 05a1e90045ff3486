// Clients that an annotated interface declares, and services that code looks up by name.
import { itemAt, itemNamed, lastName, plainType } from '../../languages/children.js';
import type { TypeCode } from '../../languages/code.js';
import type { Code, Detector } from '../code/detector.js';
import { someWord } from '../code/words.js';
import { CLIENT_MARKS, mappingsOf, prefixesOf } from '../routes/annotated.js';
import { markName, markNamed, markValues, option } from '../routes/arguments.js';
import { plainText, type Value } from '../value.js';
import { tailOf, type Call } from '../values/idiom-table.js';
import { withPlaceholders } from '../values/injection.js';
import { joinPath } from '../values/urls.js';
import { emitClient, type ClientFact } from './fact.js';

/** These name the service whose instances a client is to use. */
const NAMING_MARKS = ['RibbonClient', 'LoadBalancerClient', 'GrpcClient'];
const LOOK_UPS =
  /^(?:getInstances(?:By(?:AppId|VipAddress))?|getNextServerFromEureka|getApplication|GetInstances|choose|getAllInstances|selectInstances|selectOneHealthyInstance|getHealthServices|getCatalogService|Service|service|GetService|InvokeMethod(?:Async|WithContent)?|invoke_?[mM]ethod|CreateInvokeHttpClient)$/;
const LOOK_UP_CUE = new RegExp(`\\.\\s*${LOOK_UPS.source.slice(1, -1)}[(<]`);
const REGISTRY = /discovery|eureka|loadbalancer|consul|nacos|namingservice|dapr/i;
const namesRegistry = someWord(REGISTRY);
const MARK_CUE =
  /@(?:[\w.]{0,60}\.)?(?:(?:Reactive)?FeignClient|RegisterRestClient|Client|RibbonClient|LoadBalancerClient|GrpcClient|\w+Exchange|RequestLine|GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)\b|\[(?:Get|Post|Put|Patch|Delete|Head|Options)\(/;

function pathsOf(code: Code, type: TypeCode): Value[] {
  const handlers = type.body.flatMap((member) => (member.kind === 'function' ? member.function : []));
  const own = handlers.flatMap((handler) => [
    ...mappingsOf(code, handler).map(({ path }) => path),
    ...markValues(code, markNamed(handler.annotations, 'RequestLine'), 'value').map((line) => [
      plainText(line)?.replace(/^\w+ +/, '') ?? '',
    ]),
  ]);
  return prefixesOf(code, type).flatMap((prefix) => own.map((path) => joinPath([prefix, path])));
}

function declaredBy(code: Code, type: TypeCode): Omit<ClientFact, 'kind' | 'line'> | undefined {
  const mark = markNamed(type.annotations, ...CLIENT_MARKS);
  if (!mark) {
    const marks = type.body.flatMap((member) => (member.kind === 'function' ? member.function.annotations : []));
    // Retrofit, Refit and Spring's HTTP interfaces get their address where they are made.
    const isClient = marks.some(
      (one) =>
        /Exchange$|^RequestLine$/.test(markName(one)) ||
        (/^(?:get|post|put|patch|delete)$/i.test(markName(one)) && one.items.length > 0),
    );
    return isClient ? { type: type.name, paths: pathsOf(code, type) } : undefined;
  }
  const keyed = (...names: string[]): Value | undefined => {
    const found = itemNamed(mark.items, ...names);
    return found && withPlaceholders(code.valueOf(found));
  };
  const own = pathsOf(code, type);
  const paths = (own.length > 0 ? own : [[]]).map((path) => joinPath([keyed('path') ?? [], path]));
  if (markName(mark) !== 'RegisterRestClient') {
    const [name] = markValues(code, mark, 'name', 'value', 'serviceId', 'id');
    const key = `spring.cloud.openfeign.client.config.${plainText(keyed('contextId') ?? name ?? []) ?? ''}.url`;
    return { name, url: keyed('url') ?? [{ kind: 'setting', key }], paths };
  }
  const id = plainText(keyed('configKey') ?? []) ?? '';
  const fallback: Value = [{ kind: 'setting', key: `${id}/mp-rest/url`, fallback: keyed('baseUri') }];
  return { url: [{ kind: 'setting', key: `quarkus.rest-client.${id}.url`, fallback }], paths };
}

function lookedUp(code: Code, call: Call): Value | undefined {
  if (call.callee.kind !== 'member' || !LOOK_UPS.test(call.callee.name)) return undefined;
  const origin = code.originOf(call.callee);
  if (!REGISTRY.test([...tailOf(call.callee), origin?.module, ...(origin?.path ?? [])].join(' '))) return undefined;
  const first = itemAt(call.items, 0);
  // Go passes a context first, and Dapr's .NET client may take the method first.
  const isLater = first && /^(?:ctx|context|Get|Post|Put|Delete)$/.test(lastName(first) ?? '');
  const name = option(call.items, 'service', 'serviceName', 'app_id') ?? itemAt(call.items, isLater ? 1 : 0);
  return name && code.valueOf(name);
}

export const declaredClients: Detector = {
  name: 'declared clients',
  cue: (text, { language }) =>
    ((language.ecosystem === 'maven' || language.ecosystem === 'nuget') && MARK_CUE.test(text)) ||
    (namesRegistry(text) && LOOK_UP_CUE.test(text)),
  ignores: (_body, { text }) => !REGISTRY.test(text),
  start: (code) => ({
    type(type) {
      const isDeclarable = code.language.ecosystem === 'maven' || code.language.ecosystem === 'nuget';
      const client = type.form === 'interface' && isDeclarable ? declaredBy(code, type) : undefined;
      const line = (markNamed(type.annotations, ...CLIENT_MARKS) ?? type).node.line;
      if (client) emitClient(code, { line, ...client });
    },
    annotation(mark) {
      if (!NAMING_MARKS.includes(plainType(mark.name)) || code.language.ecosystem !== 'maven') return;
      const [name] = markValues(code, mark, 'name', 'value');
      const url: Value = [{ kind: 'setting', key: `grpc.client.${plainText(name ?? []) ?? ''}.address` }];
      if (name) emitClient(code, { line: mark.node.line, name, url, paths: [] });
    },
    expression(call) {
      const name = call.kind === 'call' ? lookedUp(code, call) : undefined;
      if (name) emitClient(code, { line: call.node.line, name, paths: [] });
    },
  }),
};
