// Requests that code forwards as a gateway.
import type { Code, Detector } from '../../extract/code/detector.js';
import type { Value } from '../../extract/value.js';
import { tailOf } from '../../extract/values/idiom-table.js';
import type { Expression } from '../../languages/code.js';
import { literalPrefix, segmentCount } from './trees.js';

type Call = Extract<Expression, { kind: 'call' }>;

const PROXY = /^(?:createProxyMiddleware|proxy|httpProxy|expressProxy)$/;
const CUE = /ZuulRoute\(|http-proxy/;

export const proxyDetector: Detector = {
  name: 'proxies',
  cue: (text) => CUE.test(text),
  start: (code) => ({
    expression(call) {
      if (call.kind !== 'call') return;
      const method = tailOf(call.callee).at(-1);
      const [first, second, third, fourth] = call.items.map(({ value }) => value);
      if (!first) return;
      if (method === 'ZuulRoute' && second) {
        // Either a path and a location, or an id, a path, a service and a URL.
        const [path, targets] = third ? [second, [third, fourth]] : [first, [second]];
        for (const target of targets) if (target && target.kind !== 'literal') emitRoute(path, target, code);
      } else if (method === 'use') mountedProxy(call, first, code);
    },
  }),
};

/** `app.use('/orders', createProxyMiddleware({ target }))`. Express removes the path that it is mounted at. */
function mountedProxy({ items }: Call, path: Expression, code: Code): void {
  const last = items.at(-1)?.value;
  const proxy = last && code.definitionOf(last);
  if (last === path || proxy?.kind !== 'call' || !PROXY.test(tailOf(proxy.callee).at(-1) ?? '')) return;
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
