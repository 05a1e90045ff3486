// A request whose host is unknown, as from a browser application, can still be told by the route that it asks for.
import type { Path } from '../../../shared/inventory/findings.js';
import type { LocalFinding } from '../../../shared/inventory/local.js';
import type { Context } from '../../scan/context.js';
import { pathOf } from '../addresses/judge-address.js';
import { spellingsOf } from '../addresses/spellings.js';

/** Paths that every service may have. */
const COMMON =
  /^(?:api|rest|v\d+|health[z]?|ready[z]?|status|metrics|ping|version|info|actuator|graphql|token|oauth2?)$/;

const keyOf = (path: Path<string>): string => path.map((segment) => segment ?? '*').join('/');

/** Connections to the one service of the repository that serves a requested path. */
export function connectionsByRoute(
  { repository, services, values }: Context,
  earlier: readonly LocalFinding[],
): LocalFinding[] {
  const servers = new Map<string, Set<string>>();
  for (const finding of earlier) {
    if (finding.kind !== 'route' || finding.path.every((segment) => segment === null || COMMON.test(segment))) continue;
    servers.set(keyOf(finding.path), (servers.get(keyOf(finding.path)) ?? new Set<string>()).add(finding.component));
  }
  if (servers.size === 0 || services.services.length < 2) return [];
  // A gateway's pages reach its services through its rules, which are connections already.
  const gateways = new Set(earlier.flatMap((finding) => (finding.kind === 'forward' ? finding.gateway : [])));

  return repository.all('address').flatMap(({ file, fact }) => {
    const [service, other] = services.ownersOf(file);
    if (fact.use !== 'call' || !service || other || gateways.has(service.name)) return [];
    return spellingsOf(values.resolve(fact.value, file, service)).flatMap((text): LocalFinding[] => {
      const path = pathOf(/^(?:(?:[a-z*]+:\/\/)?\*[*:\d]*)?(\/(?!\/)[^?#]*)/.exec(text)?.[1] ?? '');
      const [name, rival] = servers.get(keyOf(path)) ?? [];
      if (name === undefined || rival !== undefined || name === service.name) return [];
      const to = { kind: 'component', name, path } as const;
      return [
        { kind: 'connection', from: service.name, to, reason: 'matching-route', place: { file, line: fact.line } },
      ];
    });
  });
}
