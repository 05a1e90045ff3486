import { createHash } from 'node:crypto';

/** Shards count from 0 or from 1: `0/4` and `4/4` are the same one. */
export interface Shard {
  index: number;
  count: number;
}

/**
 * Whether a repository belongs to a shard. Each shard draws a lot for it and the highest wins, so that adding a shard
 * moves only the repositories that the new one takes.
 */
export function belongsTo({ index, count }: Shard, identity: string): boolean {
  const lots = Array.from({ length: count }, (_, shard) =>
    createHash('sha256').update(`${shard} ${identity}`).digest().readUIntBE(0, 6),
  );
  return lots.indexOf(Math.max(...lots)) === index % count;
}
