import { addToGroup } from '../group-by.js';
import type { Claim, RepositoryFindings } from '../inventory/findings.js';

export type ComponentClaim = Extract<Claim<string>, { kind: 'component' }>;
export type ForwardClaim = Extract<Claim<string>, { kind: 'forward' }>;

/** All that other repositories can see of one. It is plain JSON, and changes far less often than the findings. */
export interface Surface {
  key: string;
  components: ComponentClaim[];
  forwards: ForwardClaim[];
}

/** Gives the surfaces that offer a host. A repository needs relinking only when an answer that it got changes. */
export type Directory = (host: string) => readonly Surface[];

export function surfaceOf(repository: RepositoryFindings<string, unknown>): Surface {
  const components = new Map<string, ComponentClaim[]>();
  const forwards = new Map<string, ForwardClaim>();
  for (const finding of repository.findings) {
    if (finding.kind === 'component') {
      addToGroup(components, finding.name, finding);
    } else if (finding.kind === 'forward') {
      const { kind, gateway, host, prefix, strip, to } = finding;
      const forward = { kind, gateway, host, prefix, strip, to };
      forwards.set(JSON.stringify(forward), forward);
    }
  }
  return { key: repository.key, components: inKeyOrder(components).map(joinClaims), forwards: inKeyOrder(forwards) };
}

/** The claims for one name may disagree, and their order differs between names and pseudonyms. */
function joinClaims(claims: ComponentClaim[]): ComponentClaim {
  const products = new Map(claims.flatMap(({ product }) => (product ? [[JSON.stringify(product), product]] : [])));
  return {
    kind: 'component',
    name: claims[0]?.name ?? '',
    role: claims.some(({ role }) => role === 'datastore') ? 'datastore' : 'service',
    built: claims.some(({ built }) => built),
    product: products.size === 1 ? [...products.values()][0] : undefined,
    hosts: [...new Set(claims.flatMap(({ hosts }) => hosts))].sort(),
  };
}

/** The hosts under which the directory lists a surface. */
export function offeredHosts(surface: Surface): string[] {
  const hosts = surface.components.flatMap((component) => component.hosts);
  return [...new Set([...hosts, ...surface.forwards.flatMap((forward) => forward.host ?? [])])];
}

function inKeyOrder<T>(map: Map<string, T>): T[] {
  return [...map].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, value]) => value);
}
