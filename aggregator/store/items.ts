// A repository's items are stored as they came over the wire: a format byte, then each item after its length.
import { decodeItem } from '../../shared/wire/codec.js';
import { itemId } from '../../shared/wire/digest.js';
import type { Item, ItemId } from '../../shared/wire/messages.js';
import { isRoutineFinding } from './skim.js';

const FORMAT = 1;
const LENGTH_BYTES = 4;

export interface EncodedItem {
  id: ItemId;
  bytes: Buffer;
  /** Its value once `notableValues` has looked, or null if it had no need to decode it. */
  notable?: Item | null;
}

export function packItems(items: readonly EncodedItem[]): Buffer {
  const packed = Buffer.allocUnsafe(items.reduce((size, { bytes }) => size + LENGTH_BYTES + bytes.length, 1));
  let offset = packed.writeUInt8(FORMAT);
  for (const { bytes } of items) {
    offset = packed.writeUInt32BE(bytes.length, offset);
    packed.set(bytes, offset);
    offset += bytes.length;
  }
  return packed;
}

export function unpackItems(packed: Buffer): EncodedItem[] {
  if (packed[0] !== FORMAT) throw new Error(`Stored items have the unknown format ${packed[0]}`);
  const items: EncodedItem[] = [];
  for (let offset = 1; offset < packed.length;) {
    const start = offset + LENGTH_BYTES;
    offset = start + packed.readUInt32BE(offset);
    const bytes = packed.subarray(start, offset);
    items.push({ id: itemId(bytes), bytes });
  }
  return items;
}

/** Checks every item, and returns the values of all but the routine findings. Throws a `WireError` for a bad one. */
export function notableValues(items: readonly EncodedItem[]): Item[] {
  const values: Item[] = [];
  for (const item of items) {
    if (item.notable === undefined) item.notable = isRoutineFinding(item.bytes) ? null : decodeItem(item.bytes);
    if (item.notable) values.push(item.notable);
  }
  return values;
}
