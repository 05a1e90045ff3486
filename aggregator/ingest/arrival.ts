import protobuf from 'protobufjs';
import { decodeRequest } from '../../shared/wire/codec.js';
import { itemId } from '../../shared/wire/digest.js';
import { WireError, type Refusal, type Request, type ResponseBody } from '../../shared/wire/messages.js';
import { schema } from '../../shared/wire/schema.js';
import type { EncodedItem } from '../store/items.js';

/** A request that keeps the wire's rules. */
export interface Arrival {
  request: Request;
  /** The items that an update adds. */
  added: EncodedItem[];
  size: number;
  /** The id of the token that it came with. Null for a file that the operator imports. */
  token: string | null;
}

export function refusal(reason: Refusal, retryAfterSeconds = 0): ResponseBody {
  return { kind: 'refused', reason, retryAfterSeconds };
}

const UPDATE_FIELD = schema.lookupType('portolan.v1.Request').fields.update?.id;
const ADDED_FIELD = schema.lookupType('portolan.v1.Update').fields.added?.id;
const LENGTH_DELIMITED = 2;

function valuesOf(message: Uint8Array, field: number | undefined): Uint8Array[] {
  const reader = protobuf.Reader.create(message);
  const values: Uint8Array[] = [];
  while (reader.pos < reader.len) {
    const tag = reader.uint32();
    if (tag >>> 3 === field && (tag & 7) === LENGTH_DELIMITED) values.push(reader.bytes());
    else reader.skipType(tag & 7);
  }
  return values;
}

/** Throws a `WireError` for bytes that must be refused. */
export function readArrival(bytes: Uint8Array, token: string | null): Arrival {
  const request = decodeRequest(bytes);
  if (request.kind !== 'update') return { request, added: [], size: bytes.length, token };
  // Items are hashed and stored as sent. Encoding them again would cost as much as decoding did.
  const encoded = valuesOf(bytes, UPDATE_FIELD).flatMap((update) => valuesOf(update, ADDED_FIELD));
  if (encoded.length !== request.added.length) throw new WireError('malformed', 'the request holds two updates');
  const added = encoded.map((item, index) => ({ id: itemId(item), bytes: item, decoded: request.added[index] }));
  return { request, added, size: bytes.length, token };
}
