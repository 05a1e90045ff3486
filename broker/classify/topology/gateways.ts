// Gateways and proxies: each route is a connection, and a rule by which linking follows a call through them.
import { groupBy } from '../../../shared/group-by.js';
import type { Path, Target } from '../../../shared/inventory/findings.js';
import type { LocalFinding } from '../../../shared/inventory/local.js';
import type { Value } from '../../extract/value.js';
import type { ProxyRouteFact } from '../../formats/deployment/facts.js';
import { segmentCount } from '../../formats/deployment/trees.js';
import { traefikRule } from '../../formats/deployment/yaml-proxies.js';
import { valueOfText } from '../../formats/documents/placeholders.js';
import type { Located } from '../../resolve/repository-facts.js';
import type { Service } from '../../resolve/service-map.js';
import { Placeholders, textOf } from '../../resolve/services/placeholders.js';
import { relaxedKey } from '../../resolve/settings.js';
import type { Context } from '../../scan/context.js';
import { addressesIn } from '../addresses/address.js';
import { hostKind } from '../addresses/host.js';
import { pathOf } from '../addresses/judge-address.js';
import type { Classification } from '../classify.js';
import { type GatewayRoute, routesInSettings, zuulPrefix } from './gateway-settings.js';
import { connections, placeOf, targetsOf, textsOf } from './links.js';
import { hasUnseenSettings, isRegistered } from './platform.js';
import { runnersOf } from './runners.js';

/** Services that face people, and so stand before a gateway. */
const FRONT = /(?:^|[-_.])(?:gateway|edge|zuul|proxy|web|frontend|dashboard|monitor(?:ing)?)(?:$|[-_.])|ui$/;

/** A wildcard at the end also matches nothing, so it is no part of the prefix. */
function prefixOf(pattern: string): Path<string> {
  return pathOf(pattern.replace(/(?:\/(?:\*+|\{\*+\w*\}))+\/?$|\*+$/, ''));
}

function forward(
  gateway: Service | undefined,
  { host, prefix, strip, place }: GatewayRoute,
  to: Target<string>,
): LocalFinding {
  const where = { ...(gateway && { gateway: gateway.name }), ...(host && { host: host.toLowerCase() }) };
  return {
    kind: 'forward',
    ...where,
    prefix: prefixOf(prefix),
    strip,
    to,
    reason: 'gateway-route',
    place: { file: place.file, line: place.line },
  };
}

export function gatewayFindings(context: Context, classification: Classification): LocalFinding[] {
  const { repository, services } = context;
  const routes = new Map(
    services.services.map((service) => [
      service,
      [...routesInSettings(context.settings(service)), ...traefikRoutes(service, context)],
    ]),
  );
  const placeholders = new Placeholders(repository);
  const findings: LocalFinding[] = [];
  for (const together of groupBy(
    repository.all('proxy-route'),
    ({ file, fact }) => `${file} ${fact.by} ${fact.configMap ?? ''}`,
  ).values()) {
    const gateways = together.slice(0, 1).flatMap((route) => gatewaysOf(route, context));
    for (const route of together) {
      for (const gateway of gateways) routes.get(gateway)?.push(...routesOfFact(route, gateway, context));
      if (gateways.length === 0) findings.push(...hostRoutes(route, placeholders, context));
    }
  }
  for (const [gateway, declared] of routes)
    findings.push(
      ...routeFindings(gateway, declared, context, classification),
      ...discoveryFindings(gateway, declared, context, classification),
    );
  return findings;
}

function gatewaysOf({ file, fact: { by, configMap } }: Located<ProxyRouteFact>, context: Context): readonly Service[] {
  if (by === 'ingress') return [];
  return by === 'code' ? context.services.ownersOf(file) : runnersOf(file, { by, configMap }, context);
}

function routesOfFact(route: Located<ProxyRouteFact>, gateway: Service, context: Context): GatewayRoute[] {
  const { host, prefix, strip, target, by } = route.fact;
  const written = valueOfText(target);
  const [part] = written;
  // Code reads a bound property, whose key only ends in the field's name.
  const ending =
    by === 'code' && typeof part === 'object' && part.kind === 'setting' ? relaxedKey(part.key) : undefined;
  const bound =
    ending === undefined ? [] : context.settings(gateway).all.filter(({ key }) => relaxedKey(key).endsWith(ending));
  const values: Value[] = bound.length > 0 ? bound.map(({ value }) => value) : [written];
  return values
    .flatMap((value) => textsOf(value, gateway, context))
    .map((text) => ({ host, prefix, strip, target: text, place: placeOf(route) }));
}

/** An Ingress, or a proxy that is deployed elsewhere, is known only by the host that it serves. */
function hostRoutes(
  route: Located<ProxyRouteFact>,
  placeholders: Placeholders,
  { services, config }: Context,
): LocalFinding[] {
  const { file, fact } = route;
  const host = placeholders.text(fact.host ?? '*', file);
  if (host.includes('*')) return [];
  const place = placeOf(route);
  const target = placeholders.text(fact.target, file);
  return addressesIn(target.includes('://') ? target : `http://${target}`).flatMap((address) => {
    const path = pathOf(address.path);
    const name = services.answering(address.host, address.port)?.name;
    const kind = hostKind(address.host, config.internalDomains);
    const rule = { ...fact, host, target, place };
    if (name !== undefined) return forward(undefined, rule, { kind: 'component', name, path });
    if (kind.kind !== 'internal' && kind.kind !== 'unlisted') return [];
    const shared = kind.kind === 'unlisted' || kind.shared;
    return forward(undefined, rule, {
      kind: 'host',
      host: address.host,
      ...(kind.alias && { alias: kind.alias }),
      shared,
      path,
    });
  });
}

function routeFindings(
  gateway: Service,
  routes: GatewayRoute[],
  { services }: Context,
  classification: Classification,
): LocalFinding[] {
  const resolved = routes.flatMap((route) =>
    targetsOf(route.target, gateway, route.place, classification).map((to) => ({ route, to })),
  );
  const local = resolved.filter(({ to }) => to.kind === 'component').length;
  // Where a repository builds the services behind its gateway, a name that none of them has is likely a leftover.
  const isWholeSystem =
    local * 2 > resolved.length &&
    services.services.some(({ folder }) => folder !== undefined && folder !== gateway.folder);
  return resolved.flatMap(({ route, to }): LocalFinding[] => {
    const rule = forward(gateway, route, to);
    if (isWholeSystem && to.kind === 'host' && !to.shared)
      return [rule, { kind: 'candidate', host: to.host, reason: 'gateway-route', place: rule.place }];
    return [rule, ...connections(gateway, [to], 'gateway-route', route.place)];
  });
}

/** Zuul, and Spring Cloud Gateway's locator, route `/name/**` to each service in the registry. */
function discoveryFindings(
  gateway: Service,
  declared: GatewayRoute[],
  context: Context,
  classification: Classification,
): LocalFinding[] {
  const settings = context.settings(gateway);
  const zuul = gateway.features.find(({ fact }) => fact.name === 'EnableZuulProxy');
  const locator = ['', 'server.webflux.']
    .flatMap((part) => settings.setting(`spring.cloud.gateway.${part}discovery.locator.enabled`))
    .find(({ value }) => textOf(value) === 'true');
  const place = zuul ? placeOf(zuul) : locator;
  if (!place || !isRegistered(gateway, context)) return [];
  const ignored = settings.all
    .filter(({ key }) => relaxedKey(key).startsWith('zuulignoredservices'))
    .flatMap(({ value }) =>
      textOf(value)
        .toLowerCase()
        .split(/\s*,\s*/),
    );
  const isIgnored = ({ hosts }: Service): boolean =>
    ignored.some((name) =>
      hosts.some((host) => (name.endsWith('*') ? host.startsWith(name.replace(/\*+$/, '')) : host === name)),
    );
  const exposed = context.services.services.filter(
    (service) => service !== gateway && isRegistered(service, context) && !isIgnored(service),
  );
  const { prefix, strip } = zuulPrefix(settings);
  const rules = exposed.map(({ name }) =>
    forward(
      gateway,
      { prefix: `${prefix}/${name}`, strip: strip + 1, target: name, place },
      { kind: 'component', name },
    ),
  );
  // Routes that are written down show which services are meant to be reached.
  // So does a database: its owner is a service that has the proxy turned on, and not a gateway.
  const holdsData = classification.productsOf(gateway).some(({ product }) => product.category === 'database');
  if (declared.length > 0 || holdsData || gateway.product) return rules;
  // With the routes out of sight, the services that no other calls are the ones that a gateway is there for.
  const isCalled = ({ name }: Service): boolean =>
    classification.judged.some(
      ({ verdict }) => verdict.kind === 'target' && verdict.target.kind === 'component' && verdict.target.name === name,
    );
  const unseen = hasUnseenSettings(gateway, context);
  const reached = exposed.filter(
    (service) =>
      service.serves.every((id) => id === 'authorization-server') &&
      !FRONT.test(service.name) &&
      !(unseen && isCalled(service)),
  );
  return [
    ...rules,
    ...connections(
      gateway,
      reached.map(({ name }) => ({ kind: 'component', name })),
      'gateway-route',
      place,
    ),
  ];
}

/** Traefik takes its routes from the labels of the containers that it serves. */
function traefikRoutes(gateway: Service, { services }: Context): GatewayRoute[] {
  if (!gateway.serves.includes('traefik')) return [];
  return services.services
    .flatMap(({ containers }) => containers)
    .flatMap((container) => {
      const { name, labels } = container.fact;
      const strips = labels.some(([key, text]) => /stripprefix/i.test(key) || text.includes('PathPrefixStrip'));
      return labels
        .filter(([key]) => /^traefik\.(?:http\.routers\.[^.]+|(?:[^.]+\.)?frontend)\.rule$/.test(key))
        .map(([, rule]) => {
          const { host, prefix } = traefikRule(rule);
          return { host, prefix, strip: strips ? segmentCount(prefix) : 0, target: name, place: placeOf(container) };
        });
    });
}
