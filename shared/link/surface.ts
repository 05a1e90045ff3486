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
  const components = new Map<string, ComponentClaim>();
  const forwards = new Map<string, ForwardClaim>();
  for (const finding of repository.findings) {
    if (finding.kind === 'component') {
      const { kind, name, role, product } = finding;
      const earlier = components.get(name);
      const hosts = [...new Set([...(earlier?.hosts ?? []), ...finding.hosts])].sort();
      components.set(name, { kind, name, role, built: finding.built || earlier?.built === true, product, hosts });
    } else if (finding.kind === 'forward') {
      const { kind, gateway, host, prefix, strip, to } = finding;
      const forward = { kind, gateway, host, prefix, strip, to };
      forwards.set(JSON.stringify(forward), forward);
    }
  }
  return { key: repository.key, components: inKeyOrder(components), forwards: inKeyOrder(forwards) };
}

/** The hosts under which the directory lists a surface. */
export function offeredHosts(surface: Surface): string[] {
  const hosts = surface.components.flatMap((component) => component.hosts);
  return [...new Set([...hosts, ...surface.forwards.flatMap((forward) => forward.host ?? [])])];
}

function inKeyOrder<T>(map: Map<string, T>): T[] {
  return [...map].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, value]) => value);
}
