// Services that code finds through a registry, and requests that it forwards as a gateway.
import { namesOf } from '../../extract/addresses/calls.js';
import type { Code, Detector } from '../../extract/code/detector.js';
import type { Value } from '../../extract/value.js';
import type { Expression } from '../../languages/code.js';
import { literalPrefix, segmentCount } from './trees.js';

type Call = Extract<Expression, { kind: 'call' }>;

const LOOKUP =
  /^(?:getInstances|getInstancesByAppId|getInstancesByVipAddress|getApplication|getNextServerFromEureka|choose|selectOneHealthyInstance|GetInstances)$/;
const REGISTRY = /discovery|eureka|balancer|naming/i;
const PROXY = /^(?:createProxyMiddleware|proxy|httpProxy|expressProxy)$/;
const CUE =
  /[Dd]iscoveryClient|[Ee]urekaClient|eureka-js-client|LoadBalancerClient|RibbonClient|NamingService|ZuulRoute\(|http-proxy/;

export const topologyDetector: Detector = {
  name: 'topology',
  cue: (text) => CUE.test(text),
  start: (code) => ({
    annotation({ name, items }) {
      const named = items.find((item) => [undefined, 'name', 'value'].includes(item.name));
      if (/(?:^|\.)(?:Ribbon|LoadBalancer)Client$/.test(name) && named) emitLookup(named.value, code);
    },
    expression(call) {
      if (call.kind !== 'call') return;
      const names = namesOf(call.callee);
      const [method = '', receiver = ''] = names.toReversed();
      const [first, second, third, fourth] = call.items.map(({ value }) => value);
      if (!first) return;
      if (LOOKUP.test(method) && REGISTRY.test(`${receiver} ${receiverType(call, code)}`)) emitLookup(first, code);
      else if (method === 'ZuulRoute' && second) {
        // Either a path and a location, or an id, a path, a service and a URL.
        const [path, targets] = third ? [second, [third, fourth]] : [first, [second]];
        for (const target of targets) if (target && target.kind !== 'literal') emitRoute(path, target, code);
      } else if (method === 'use') mountedProxy(call, first, code);
    },
  }),
};

function receiverType({ callee }: Call, code: Code): string {
  return (callee.kind === 'member' && code.originOf(callee.object)?.path.join('.')) || '';
}

function emitLookup(name: Expression, code: Code): void {
  code.emit({ kind: 'address', line: name.node.line, value: ['http://', ...code.valueOf(name)], use: 'call' });
}

/** `app.use('/orders', createProxyMiddleware({ target }))`. Express removes the path that it is mounted at. */
function mountedProxy({ items }: Call, path: Expression, code: Code): void {
  const last = items.at(-1)?.value;
  const proxy = last && code.definitionOf(last);
  if (last === path || proxy?.kind !== 'call' || !PROXY.test(namesOf(proxy.callee).at(-1) ?? '')) return;
  const given = proxy.items[0]?.value;
  const target = given?.kind === 'record' ? given.items.find(({ name }) => name === 'target')?.value : given;
  if (target) emitRoute(path, target, code);
}

function emitRoute(path: Expression, target: Expression, code: Code): void {
  const [prefix] = code.valueOf(path);
  if (typeof prefix !== 'string' || !prefix.startsWith('/')) return;
  const strip = segmentCount(literalPrefix(prefix));
  code.emit({
    kind: 'proxy-route',
    line: target.node.line,
    by: 'code',
    prefix,
    strip,
    target: withPlaceholders(code.valueOf(target)),
  });
}

function withPlaceholders(value: Value): string {
  const texts = value.map((part) => {
    if (typeof part === 'string') return part;
    if (part.kind === 'choice') return withPlaceholders(part.options[0] ?? []);
    if (part.kind !== 'variable' && part.kind !== 'setting') return '*';
    const fallback = part.fallback ? `:${withPlaceholders(part.fallback)}` : '';
    return `\${${part.kind === 'variable' ? part.name : part.key}${fallback}}`;
  });
  return texts.join('');
}
