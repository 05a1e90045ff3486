// Ids and digests are hashes of data that is already pseudonymized, so they cannot confirm a guess at a real name.
import { createHash, hash } from 'node:crypto';
import { encodeRepository } from './codec.js';
import type { Digest, ItemId, Repository } from './messages.js';

/** The id of the item that `encodeItem` gave these bytes for. */
export function itemId(encoded: Uint8Array): ItemId {
  return hash('sha256', encoded).slice(0, 32) as ItemId;
}

/** `ids` are those of all the repository's items, each once, in any order. */
export function digestOf(repository: Repository, ids: Iterable<ItemId>): Digest {
  return createHash('sha256')
    .update(encodeRepository(repository))
    .update([...ids].sort().join(''), 'hex')
    .digest('hex')
    .slice(0, 32) as Digest;
}
