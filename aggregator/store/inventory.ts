import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Inventory } from '../../shared/inventory/document.js';
import { mergeGraphs } from '../../shared/link/index.js';
import type { AnonymousPlace } from '../../shared/wire/messages.js';
import { linkStored } from '../link/directory.js';
import { readFindings } from './contents.js';
import { inBatches, selectIn, type Queries } from './database.js';
import type { Part } from './entries.js';
import { withLabels } from './labels.js';
import { selectRepositories } from './repositories.js';
import type { Tables } from './tables.js';

async function readGraph(sql: Queries, inventory: number, repositories: Tables['repositories'][]): Promise<Part> {
  const queue = await sql.selectFrom('unlinked').select('repository').where('inventory', '=', inventory).execute();
  const unlinked = new Set(queue.map(({ repository }) => repository));
  const stored = sql.selectFrom('parts').select('graph').where('inventory', '=', inventory);
  const parts: Part[] = [];
  for (const some of inBatches(repositories, 200)) {
    const current = some.map(({ key }) => key).filter((key) => !unlinked.has(key));
    for (const { graph } of await selectIn(current, (keys) => stored.where('repository', 'in', keys).execute())) {
      parts.push(JSON.parse(graph) as Part);
    }
    // A part that waits for the linker is older than its repository, so it is made afresh in memory.
    const waiting = some.filter(({ key }) => unlinked.has(key));
    const linked = await linkStored(sql, inventory, await readFindings(sql, inventory, waiting));
    for (const { part } of linked.values()) parts.push(part);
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
