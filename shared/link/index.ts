// Joins what one service calls with what another serves. Names are only compared for equality, so real names and
// pseudonyms give the same graph.
import { addToGroup } from '../group-by.js';
import type { Evidence, Graph } from '../inventory/document.js';
import type { Finding, RepositoryFindings } from '../inventory/findings.js';
import { entryId, type End } from './ends.js';
import { Follower } from './follow.js';
import { mergeGraphs } from './merge.js';
import { offeredHosts, surfaceOf, type Directory, type Surface } from './surface.js';

export { mergeGraphs, offeredHosts, surfaceOf, type Directory, type Surface };

/** The graph of a set of repositories. */
export function link<Place extends object>(repositories: readonly RepositoryFindings<string, Place>[]): Graph<Place> {
  const byHost = new Map<string, Surface[]>();
  for (const surface of repositories.map(surfaceOf)) {
    for (const host of offeredHosts(surface)) {
      addToGroup(byHost, host, surface);
    }
  }
  return mergeGraphs(repositories.map((repository) => linkRepository(repository, (host) => byHost.get(host) ?? [])));
}

/** One repository's part of the graph. It holds every component that it mentions, also those of other repositories. */
export function linkRepository<Place extends object>(
  repository: RepositoryFindings<string, Place>,
  directory: Directory,
): Graph<Place> {
  const surface = surfaceOf(repository);
  const follower = new Follower(directory);
  const graph: Graph<Place> = { components: [], connections: [], data: [], flows: [], candidates: [] };

  /** A service's evidence is where it is declared. Anything else is known by the places that use it. */
  function mention(end: End, evidence: Evidence<Place>[]): string {
    graph.components.push({ ...end, evidence: end.kind === 'service' ? [] : evidence });
    return end.id;
  }

  function add(finding: Finding<string, Place>): void {
    const evidence = [{ repository: repository.name, ...finding.place, reason: finding.reason }];
    if (finding.kind === 'forward') return;
    if (finding.kind === 'candidate') {
      graph.candidates.push({ host: finding.host, reason: finding.reason, evidence });
      return;
    }
    const owner = follower.named(surface, ownerName(finding));
    if (!owner) return;
    switch (finding.kind) {
      case 'component':
        graph.components.push({ ...owner, hosts: finding.hosts, evidence });
        break;
      case 'route': {
        const path = `/${finding.path.map((segment) => segment ?? '{}').join('/')}`;
        graph.components.push({ ...owner, routes: [{ method: finding.method, path }], evidence: [] });
        break;
      }
      case 'data': {
        const subjects = finding.subject === undefined ? [] : [finding.subject];
        graph.data.push({ type: entryId(finding.type), component: owner.id, subjects, evidence });
        break;
      }
      case 'connection': {
        const queues = finding.queue === undefined ? [] : [finding.queue];
        const { first, behind } = follower.follow(surface, owner, finding.to);
        for (const end of first ? [first, ...behind] : behind) {
          if (end.id === owner.id) continue;
          graph.connections.push({ from: owner.id, to: mention(end, evidence), queues, evidence });
        }
        break;
      }
      case 'flow': {
        const flow = { type: entryId(finding.type), from: owner.id, evidence };
        const protection = finding.protection === 'none' ? undefined : finding.protection;
        if (finding.to.kind === 'log') {
          graph.flows.push({ ...flow, to: 'log', protection });
          break;
        }
        const { first, behind } = follower.follow(surface, owner, finding.to);
        for (const end of behind.length > 0 || !first ? behind : [first]) {
          if (end.id !== owner.id) graph.flows.push({ ...flow, to: mention(end, []), protection });
        }
      }
    }
  }

  repository.findings.forEach(add);
  return mergeGraphs([graph]);
}

function ownerName(finding: Exclude<Finding<string, unknown>, { kind: 'forward' | 'candidate' }>): string {
  if (finding.kind === 'component') return finding.name;
  return 'from' in finding ? finding.from : finding.component;
}
