// Reverse proxies that are configured in YAML.
import { entriesAt, at, itemsAt, leavesOf, textAt, type Tree } from '../documents/tree.js';
import type { ProxyRouteFact } from './facts.js';
import { literalPrefix, segmentCount, textsAt } from './trees.js';

export function envoyRoutes(document: Tree): ProxyRouteFact[] {
  const clusters = new Map<string | undefined, string>();
  for (const cluster of itemsAt(document, 'static_resources', 'clusters')) {
    const leaves = leavesOf(cluster);
    const leaf = (end: string): string | undefined => leaves.find(([key]) => key.endsWith(end))?.[1].text;
    const host = leaf('socket_address.address');
    if (host) clusters.set(textAt(cluster, 'name'), `${host}:${leaf('socket_address.port_value') ?? 80}`);
  }
  const leaves = new Map(leavesOf(at(document, 'static_resources', 'listeners')));
  return [...leaves].flatMap(([key, { text, line }]) => {
    const target = clusters.get(text);
    if (!key.endsWith('.route.cluster') || target === undefined) return [];
    const sibling = (name: string): string | undefined => leaves.get(key.replace(/route\.cluster$/, name))?.text;
    const prefix = literalPrefix(sibling('match.prefix') ?? sibling('match.path') ?? '/');
    const rewrite = sibling('route.prefix_rewrite');
    const strip = rewrite === undefined ? 0 : segmentCount(prefix);
    return { kind: 'proxy-route', line, by: 'envoy', prefix, strip, target: target + (rewrite ?? '') };
  });
}

export function kongRoutes(document: Tree): ProxyRouteFact[] {
  return itemsAt(document, 'services').flatMap((service) => {
    const target = textAt(service, 'url') ?? textAt(service, 'host');
    const listed = itemsAt(document, 'routes').filter(
      (route) => (textAt(route, 'service') ?? textAt(route, 'service', 'name')) === textAt(service, 'name'),
    );
    return target === undefined
      ? []
      : [...itemsAt(service, 'routes'), ...listed].flatMap((route) =>
          textsAt(route, 'paths').map((path) => {
            const prefix = literalPrefix(path.replace(/^~/, ''));
            const strip = textAt(route, 'strip_path') === 'false' ? 0 : segmentCount(prefix);
            return {
              kind: 'proxy-route' as const,
              line: route.line,
              by: 'kong' as const,
              host: textsAt(route, 'hosts')[0],
              prefix,
              strip,
              target,
            };
          }),
        );
  });
}

/** The host and path of a Traefik rule, in the current syntax or the first one. */
export function traefikRule(rule: string): { host?: string; prefix: string } {
  return {
    host: /Host(?:\(`|: ?)([\w.-]+)(?:[`;,]|$)/.exec(rule)?.[1],
    prefix: /Path(?:Prefix)?(?:Strip)?(?:\(`|: ?)([^`;,]+)/.exec(rule)?.[1] ?? '/',
  };
}

export function traefikRoutes(document: Tree): ProxyRouteFact[] {
  return entriesAt(document, 'http', 'routers').flatMap(([, router]) => {
    const rule = traefikRule(textAt(router, 'rule') ?? '');
    const strips = textsAt(router, 'middlewares').some((name) =>
      at(document, 'http', 'middlewares', name, 'stripPrefix'),
    );
    return itemsAt(document, 'http', 'services', textAt(router, 'service') ?? '', 'loadBalancer', 'servers')
      .flatMap((server) => textsAt(server, 'url'))
      .map((target) => ({
        kind: 'proxy-route',
        line: router.line,
        by: 'traefik',
        ...rule,
        strip: strips ? segmentCount(rule.prefix) : 0,
        target,
      }));
  });
}
