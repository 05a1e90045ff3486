import type { Pseudonym } from '../../shared/wire/messages.js';
import type { Change } from '../store/changes.js';
import { readFindings } from '../store/contents.js';
import { deleteRows, upsert, type Queries, type Transaction } from '../store/database.js';
import { EMPTY_PART, type Part } from '../store/entries.js';
import type { Tables } from '../store/tables.js';
import { linkStored } from './directory.js';
import { mergeParts, type Replacement } from './merge-parts.js';

/** A batch holds the organization's lock and the event loop, so it is kept to a fraction of a second. */
const BATCH_REPOSITORIES = 200;
const BATCH_FINDINGS = 5000;

interface Relinked {
  repositories: number;
  changes: Change[];
}

/** The longest-waiting repositories. One that was removed has a key and no row. */
async function nextBatch(
  sql: Queries,
  inventory: number,
): Promise<{ keys: Pseudonym[]; held: Tables['repositories'][] }> {
  const queue = sql.selectFrom('unlinked').select('repository').where('inventory', '=', inventory);
  const waiting = await queue.orderBy('revision').orderBy('repository').limit(BATCH_REPOSITORIES).execute();
  const keys = waiting.map(({ repository }) => repository);
  if (keys.length === 0) return { keys, held: [] };
  const query = sql.selectFrom('repositories').selectAll().where('inventory', '=', inventory);
  const rows = new Map((await query.where('key', 'in', keys).execute()).map((row) => [row.key, row]));
  let findings = 0;
  const last = keys.findIndex((key) => (findings += rows.get(key)?.findings ?? 0) >= BATCH_FINDINGS);
  if (last >= 0) keys.length = last + 1;
  return { keys, held: keys.flatMap((key) => rows.get(key) ?? []) };
}

/** Links some of the repositories that wait for it, and updates the merged graph. */
export async function relinkBatch(transaction: Transaction, inventory: number): Promise<Relinked> {
  const { sql } = transaction;
  const { keys, held } = await nextBatch(sql, inventory);
  if (keys.length === 0) return { repositories: 0, changes: [] };
  const linked = await linkStored(sql, inventory, await readFindings(sql, inventory, held));
  const query = sql.selectFrom('parts').selectAll().where('inventory', '=', inventory).where('repository', 'in', keys);
  const stored = new Map((await query.execute()).map((row) => [row.repository, row]));

  const replacements: Replacement[] = [];
  const parts: Tables['parts'][] = [];
  const newAsks: Tables['asks'][] = [];
  const oldAsks: Tables['asks'][] = [];
  for (const repository of keys) {
    const old = stored.get(repository);
    const { part, asked } = linked.get(repository) ?? { part: EMPTY_PART, asked: new Set<string>() };
    const row = { inventory, repository, asked: JSON.stringify([...asked]), graph: JSON.stringify(part) };
    if (row.graph === old?.graph && row.asked === old.asked) continue;
    if (linked.has(repository)) parts.push(row);
    replacements.push({ repository, before: old ? (JSON.parse(old.graph) as Part) : EMPTY_PART, after: part });
    const askedBefore = new Set(JSON.parse(old?.asked ?? '[]') as string[]);
    for (const host of askedBefore) if (!asked.has(host)) oldAsks.push({ inventory, host, repository });
    for (const host of asked) if (!askedBefore.has(host)) newAsks.push({ inventory, host, repository });
  }
  const gone = keys.filter((key) => !linked.has(key)).map((repository) => ({ inventory, repository }));
  await deleteRows(sql, 'parts', gone);
  await upsert(transaction, 'parts', parts);
  await deleteRows(sql, 'asks', oldAsks);
  await transaction.insert('asks', newAsks);
  await sql.deleteFrom('unlinked').where('inventory', '=', inventory).where('repository', 'in', keys).execute();
  return { repositories: keys.length, changes: await mergeParts(transaction, inventory, replacements) };
}

/** Links all that waits, in the caller's transaction. */
export async function relinkAll(transaction: Transaction, inventory: number): Promise<Change[]> {
  const changes: Change[][] = [];
  for (;;) {
    const batch = await relinkBatch(transaction, inventory);
    if (batch.repositories === 0) return changes.flat();
    changes.push(batch.changes);
  }
}
