import { decodeItem, encodeItem } from './codec.js';
import { digestOf, itemId } from './digest.js';
import { LIMITS } from './messages.js';
import type { Digest, Item, ItemId, Repository, Update } from './messages.js';

/** Far below the message limit, so that a slow link acknowledges a chunk well within the time allowed. */
const CHUNK_BYTES = 256 * 1024;

/** A repository's whole state. Items are kept encoded, which is several times smaller. */
export interface Snapshot {
  repository: Repository;
  digest: Digest;
  /** In the order of their ids. */
  items: Map<ItemId, Uint8Array>;
}

/** Equal items count once, and the order in which they were found is forgotten. */
export function snapshotOf(repository: Repository, items: Iterable<Item>): Snapshot {
  const entries = Array.from(items, (item) => encodeItem(item)).map((bytes) => [itemId(bytes), bytes] as const);
  const sorted = new Map(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  return { repository, digest: digestOf(repository, sorted.keys()), items: sorted };
}

/** The chunks that take an aggregator to `snapshot`: from `base` if given, or else from any state. */
export function* chunksOf(
  snapshot: Snapshot,
  about: Pick<Update, 'scan' | 'previous'>,
  base?: { digest: Digest; ids: ReadonlySet<ItemId> },
): Generator<Update> {
  const added: Uint8Array[][] = [[]];
  let size = 0;
  for (const [id, bytes] of snapshot.items) {
    if (base?.ids.has(id)) continue;
    size += bytes.length;
    if (size > CHUNK_BYTES || added.at(-1)?.length === LIMITS.listEntries) {
      added.push([]);
      size = bytes.length;
    }
    added.at(-1)?.push(bytes);
  }
  const removed = [...(base?.ids ?? [])].filter((id) => !snapshot.items.has(id)).sort();
  const count = Math.max(added.length, Math.ceil(removed.length / LIMITS.listEntries));
  for (let index = 0; index < count; index++) {
    yield {
      kind: 'update',
      repository: snapshot.repository,
      scan: about.scan,
      ...(about.previous && { previous: about.previous }),
      ...(base && { base: base.digest }),
      index,
      count,
      added: (added[index] ?? []).map(decodeItem),
      removed: removed.slice(index * LIMITS.listEntries, (index + 1) * LIMITS.listEntries),
    };
  }
}
