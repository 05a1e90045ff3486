import { linkRepository, type Surface } from '../../shared/link/index.js';
import type { Pseudonym } from '../../shared/wire/messages.js';
import type { StoredRepository } from '../store/contents.js';
import { selectIn, type Queries } from '../store/database.js';
import type { Part } from '../store/entries.js';

interface Linked {
  part: Part;
  /** The hosts that the result depends on. */
  asked: Set<string>;
}

/** A guess at what linking will ask about, so that most repositories are linked once. */
function likelyHosts({ findings }: StoredRepository): string[] {
  const own = new Set(findings.flatMap((finding) => (finding.kind === 'component' ? finding.hosts : [])));
  return findings.flatMap((finding) => {
    if (finding.kind === 'component') return finding.built || finding.role !== 'service' ? [] : finding.hosts;
    if (!('to' in finding)) return [];
    const { to } = finding;
    if (to.kind === 'domain') return [to.host];
    if (to.kind !== 'host' && to.kind !== 'store') return [];
    if (to.host === undefined || (to.kind === 'store' && own.has(to.host))) return [];
    return to.alias === undefined ? [to.host] : [to.host, to.alias];
  });
}

/**
 * Links repositories against the stored directory. Linking cannot wait for the database, so a repository that asks
 * about a host that was not loaded is linked again once it is.
 */
export async function linkStored(
  sql: Queries,
  inventory: number,
  repositories: StoredRepository[],
): Promise<Map<Pseudonym, Linked>> {
  const directory = new Map<string, Surface[]>();
  const surfaces = new Map<Pseudonym, Surface>();
  const offersQuery = sql.selectFrom('offers').select(['host', 'repository']).where('inventory', '=', inventory);
  const surfacesQuery = sql.selectFrom('surfaces').selectAll().where('inventory', '=', inventory);

  async function load(hosts: Set<string>): Promise<void> {
    const offers = await selectIn(hosts, (some) => offersQuery.where('host', 'in', some).execute());
    const unread = new Set(offers.map(({ repository }) => repository).filter((key) => !surfaces.has(key)));
    for (const row of await selectIn(unread, (some) => surfacesQuery.where('repository', 'in', some).execute())) {
      surfaces.set(row.repository, JSON.parse(row.surface) as Surface);
    }
    for (const host of hosts) directory.set(host, []);
    for (const { host, repository } of offers) directory.get(host)?.push(surfaces.get(repository) as Surface);
  }

  const linked = new Map<Pseudonym, Linked>();
  let wanted = new Set(repositories.flatMap(likelyHosts));
  for (let left = repositories; left.length > 0; left = left.filter(({ key }) => !linked.has(key))) {
    await load(wanted);
    wanted = new Set();
    for (const repository of left) {
      const asked = new Set<string>();
      const part = linkRepository(repository, (host) => {
        asked.add(host);
        return directory.get(host) ?? [];
      });
      const missing = [...asked].filter((host) => !directory.has(host));
      for (const host of missing) wanted.add(host);
      if (missing.length === 0) linked.set(repository.key, { part, asked });
    }
  }
  return linked;
}
