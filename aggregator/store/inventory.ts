import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Inventory } from '../../shared/inventory/document.js';
import { link, mergeGraphs } from '../../shared/link/index.js';
import type { AnonymousPlace } from '../../shared/wire/messages.js';
import { unlinkedSince } from '../link/linker.js';
import { readFindings } from './contents.js';
import { inBatches, type Queries } from './database.js';
import type { Part } from './entries.js';
import { withLabels } from './labels.js';
import { selectRepositories } from './repositories.js';
import type { Tables } from './tables.js';

async function readGraph(sql: Queries, inventory: number, repositories: Tables['repositories'][]): Promise<Part> {
  // The stored parts would be older than the list of repositories, so this moment is linked in memory.
  if ((await unlinkedSince(sql, inventory)) !== undefined)
    return link(await readFindings(sql, inventory, repositories));
  const parts: Part[] = [];
  const query = sql.selectFrom('parts').select('graph').where('inventory', '=', inventory);
  const keys = repositories.map(({ key }) => key);
  for (const some of inBatches(keys, 200)) {
    for (const { graph } of await query.where('repository', 'in', some).execute())
      parts.push(JSON.parse(graph) as Part);
    await nextTurn();
  }
  return mergeGraphs(parts);
}

/** The inventory document, of one moment. */
export async function readInventory(sql: Queries, inventory: number): Promise<Inventory<AnonymousPlace>> {
  const repositories = await selectRepositories(sql, inventory).orderBy('name').orderBy('key').execute();
  const skipped = await sql
    .selectFrom('skipped_files as skipped')
    .innerJoin('repositories', (join) =>
      join.onRef('repositories.inventory', '=', 'skipped.inventory').onRef('key', '=', 'skipped.repository'),
    )
    .select(['name as repository', 'file', 'reason'])
    .where('skipped.inventory', '=', inventory)
    .orderBy('name')
    .orderBy('file')
    .orderBy('reason')
    .execute();
  const total = (count: 'files' | 'parsed' | 'cached'): number =>
    repositories.reduce((sum, repository) => sum + repository[count], 0);
  return withLabels(sql, inventory, {
    schemaVersion: 1,
    repositories: repositories.map(({ name, commit_id, stale }) => ({
      name,
      ...(commit_id !== null && { commit: commit_id }),
      ...(stale === 1 && { stale: true as const }),
    })),
    ...(await readGraph(sql, inventory, repositories)),
    skipped,
    stats: { files: total('files'), parsed: total('parsed'), cached: total('cached') },
  });
}
