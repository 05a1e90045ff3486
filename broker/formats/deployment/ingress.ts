import { at, itemsAt, textAt, type Tree } from '../documents/tree.js';
import type { ProxyRouteFact } from './facts.js';
import { literalPrefix, segmentCount, textsAt } from './trees.js';
import { traefikRule } from './yaml-proxies.js';

interface Rule {
  line: number;
  hosts: string[];
  path: string | undefined;
  /** What replaces the matched prefix. */
  rewrite?: string;
  service: string | undefined;
}

const RULES = new Map<string, (object: Tree) => Rule[]>([
  ['Ingress', ingressRules],
  ['HTTPRoute', gatewayRules],
  ['GRPCRoute', gatewayRules],
  ['VirtualService', istioRules],
  ['Route', openShiftRules],
  ['IngressRoute', traefikRules],
]);

/** The routes of an Ingress, a Gateway API route, an Istio VirtualService or an OpenShift Route. */
export function ingressRoutes(kind: string, object: Tree): ProxyRouteFact[] {
  return (RULES.get(kind)?.(object) ?? []).flatMap(({ line, hosts, path, rewrite, service }) => {
    if (service === undefined) return [];
    const prefix = literalPrefix(path ?? '/');
    const replacement = rewrite === undefined ? prefix : literalPrefix(rewrite);
    const kept =
      segmentCount(replacement) === segmentCount(prefix) && replacement.startsWith(prefix.replace(/\/$/, ''));
    const route = { kind: 'proxy-route', line, by: 'ingress', prefix } as const;
    const onward = kept
      ? { strip: 0, target: service }
      : { strip: segmentCount(prefix), target: service + replacement };
    const named = hosts.filter((host) => !host.includes('*'));
    return named.length === 0 ? { ...route, ...onward } : named.map((host) => ({ ...route, ...onward, host }));
  });
}

function ingressRules(object: Tree): Rule[] {
  const rewrite = textAt(object, 'metadata', 'annotations', 'nginx.ingress.kubernetes.io/rewrite-target');
  const serviceOf = (backend: Tree | undefined): string | undefined =>
    textAt(backend, 'service', 'name') ?? textAt(backend, 'serviceName');
  const fallback = at(object, 'spec', 'defaultBackend') ?? at(object, 'spec', 'backend');
  const rules = itemsAt(object, 'spec', 'rules').flatMap((rule) =>
    itemsAt(rule, 'http', 'paths').map((item) => ({
      line: item.line,
      hosts: textsAt(rule, 'host'),
      path: textAt(item, 'path'),
      rewrite,
      service: serviceOf(at(item, 'backend')),
    })),
  );
  return [...rules, { line: fallback?.line ?? 1, hosts: [], path: '/', service: serviceOf(fallback) }];
}

function gatewayRules(object: Tree): Rule[] {
  const hosts = textsAt(object, 'spec', 'hostnames');
  return itemsAt(object, 'spec', 'rules').flatMap((rule) => {
    const paths = itemsAt(rule, 'matches').map((match) => textAt(match, 'path', 'value'));
    const [rewrite] = itemsAt(rule, 'filters').flatMap((item) =>
      textsAt(item, 'urlRewrite', 'path', 'replacePrefixMatch'),
    );
    return itemsAt(rule, 'backendRefs').flatMap((backend) =>
      orRoot(paths).map((path) => ({ line: backend.line, hosts, path, rewrite, service: textAt(backend, 'name') })),
    );
  });
}

function istioRules(object: Tree): Rule[] {
  const hosts = textsAt(object, 'spec', 'hosts');
  return itemsAt(object, 'spec', 'http').flatMap((rule) => {
    const paths = itemsAt(rule, 'match').map(
      (match) => textAt(match, 'uri', 'prefix') ?? textAt(match, 'uri', 'exact'),
    );
    const rewrite = textAt(rule, 'rewrite', 'uri');
    return itemsAt(rule, 'route').flatMap((route) => {
      const service = textAt(route, 'destination', 'host');
      // A route from a host to itself only picks a version.
      if (service === undefined || hosts.includes(service)) return [];
      return orRoot(paths).map((path) => ({ line: route.line, hosts, path, rewrite, service }));
    });
  });
}

function openShiftRules(object: Tree): Rule[] {
  const spec = at(object, 'spec');
  const service = textAt(spec, 'to', 'name');
  return [{ line: object.line, hosts: textsAt(spec, 'host'), path: textAt(spec, 'path'), service }];
}

function traefikRules(object: Tree): Rule[] {
  return itemsAt(object, 'spec', 'routes').flatMap((route) => {
    const { host, prefix } = traefikRule(textAt(route, 'match') ?? '');
    return itemsAt(route, 'services').map((service) => ({
      line: route.line,
      hosts: host === undefined ? [] : [host],
      path: prefix,
      service: textAt(service, 'name'),
    }));
  });
}

function orRoot(paths: (string | undefined)[]): (string | undefined)[] {
  return paths.length === 0 ? ['/'] : paths;
}
