// Chunks wait in the database, so that the next one may reach any replica, and no reader sees half an update.
import type { BrokerId, ItemId, Pseudonym, Refusal, Update } from '../../shared/wire/messages.js';
import { UNFINISHED_SNAPSHOTS } from '../limits.js';
import type { Queries, Transaction } from '../store/database.js';
import { packItems, unpackItems, type EncodedItem } from '../store/items.js';

const ABANDONED_AFTER_MS = 60 * 60 * 1000;

export interface Delta {
  added: EncodedItem[];
  removed: ItemId[];
}

interface ChunkPlace {
  inventory: number;
  broker: BrokerId;
  repository: Pseudonym;
}

/** Adds a chunk to those before it. Gives the whole update with the last one, and `waiting` until then. */
export async function gatherChunk(
  transaction: Transaction,
  place: ChunkPlace,
  update: Update,
  added: EncodedItem[],
  snapshotBytes: number,
): Promise<Delta | 'waiting' | Extract<Refusal, 'gap' | 'too-large' | 'busy'>> {
  const { sql } = transaction;
  const discard = (): Promise<unknown> =>
    sql
      .deleteFrom('chunks')
      .where((chunk) => chunk.and(place))
      .execute();
  const earlier = sql
    .selectFrom('chunks')
    .where((chunk) => chunk.and(place))
    .orderBy('position');
  const heading = [update.scan.digest, update.base, update.count].join();

  if (update.index === 0) await discard();
  const held = await earlier.select(['heading', 'size']).execute();
  if (update.index > held.length || held.some((chunk) => chunk.heading !== heading)) return 'gap';
  if (update.index < held.length) return 'waiting';

  const packed = packItems(added);
  const removed = update.removed.join();
  const size = packed.length + removed.length;
  if (held.reduce((sum, chunk) => sum + chunk.size, size) > snapshotBytes) {
    await discard();
    return 'too-large';
  }
  if (update.index === update.count - 1) {
    const chunks = await earlier.select(['added', 'removed']).execute();
    await discard();
    return {
      added: chunks.flatMap((chunk) => unpackItems(chunk.added)).concat(added),
      removed: chunks
        .flatMap((chunk) => (chunk.removed ? (chunk.removed.split(',') as ItemId[]) : []))
        .concat(update.removed),
    };
  }
  const unfinished = await sql
    .selectFrom('chunks')
    .select((chunk) => chunk.fn.sum<number | null>('size').as('size'))
    .where('inventory', '=', place.inventory)
    .executeTakeFirst();
  if ((unfinished?.size ?? 0) + size > snapshotBytes * UNFINISHED_SNAPSHOTS) return 'busy';
  await transaction.insert('chunks', [
    { ...place, position: update.index, heading, added: packed, removed, size, at: Date.now() },
  ]);
  return 'waiting';
}

/** Drops, whole, each update that has had no new chunk for an hour. */
export async function dropAbandonedChunks(sql: Queries, now: number): Promise<void> {
  await sql
    .deleteFrom('chunks')
    .where((chunk) =>
      chunk.not(
        chunk.exists(
          chunk
            .selectFrom('chunks as recent')
            .select('recent.position')
            .whereRef('recent.inventory', '=', 'chunks.inventory')
            .whereRef('recent.repository', '=', 'chunks.repository')
            .whereRef('recent.broker', '=', 'chunks.broker')
            .where('recent.at', '>', now - ABANDONED_AFTER_MS),
        ),
      ),
    )
    .execute();
}
