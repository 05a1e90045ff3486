import protobuf from 'protobufjs';
import { decodeRequest } from '../../shared/wire/codec.js';
import { itemId } from '../../shared/wire/digest.js';
import { LIMITS, WireError, type Refusal, type Request, type ResponseBody } from '../../shared/wire/messages.js';
import { schema } from '../../shared/wire/schema.js';
import { notableValues, type EncodedItem } from '../store/items.js';

/** A request that keeps the wire's rules. */
export interface Arrival {
  request: Request;
  /** The items that an update adds. They are taken out of `request`. */
  added: EncodedItem[];
  size: number;
  /** The id of the token that it came with. Null for a file that the operator imports. */
  token: string | null;
}

export function refusal(reason: Refusal, retryAfterSeconds = 0): ResponseBody {
  return { kind: 'refused', reason, retryAfterSeconds };
}

const UPDATE_FIELD = schema.lookupType('portolan.v1.Request').fields.update?.id ?? 0;
const ADDED_FIELD = schema.lookupType('portolan.v1.Update').fields.added?.id ?? 0;
const LENGTH_DELIMITED = 2;

/** Separates the values of one length-delimited field from the rest of a message. */
function takeOut(message: Buffer, field: number): { values: Buffer[]; rest: Buffer } {
  const reader = protobuf.Reader.create(message);
  const values: Buffer[] = [];
  const rest: Buffer[] = [];
  try {
    while (reader.pos < reader.len) {
      const start = reader.pos;
      const tag = reader.uint32();
      if (tag === ((field << 3) | LENGTH_DELIMITED)) values.push(reader.bytes() as Buffer);
      else rest.push(message.subarray(start, reader.skipType(tag & 7).pos));
    }
  } catch {
    throw new WireError('malformed', 'the bytes are not a Request');
  }
  return { values, rest: Buffer.concat(rest) };
}

/** Throws a `WireError` for bytes that must be refused. Items are hashed and stored as they were sent. */
export function readArrival(bytes: Uint8Array, token: string | null): Arrival {
  const size = bytes.length;
  const whole = takeOut(Buffer.from(bytes.buffer, bytes.byteOffset, size), UPDATE_FIELD);
  const [update, second] = whole.values;
  if (!update) return { request: decodeRequest(bytes), added: [], size, token };

  const { values, rest } = takeOut(update, ADDED_FIELD);
  const emptied = protobuf.Writer.create()
    .uint32((UPDATE_FIELD << 3) | LENGTH_DELIMITED)
    .bytes(rest)
    .finish();
  const request = decodeRequest(Buffer.concat([whole.rest, emptied]));
  try {
    if (second) throw new WireError('malformed', 'the request holds two updates');
    if (values.length > LIMITS.listEntries) throw new WireError('too-large', `over ${LIMITS.listEntries} items`);
    const added = values.map((item): EncodedItem => ({ id: itemId(item), bytes: item, notable: undefined }));
    notableValues(added);
    return { request, added, size, token };
  } catch (error) {
    if (error instanceof WireError) error.requestId = request.id;
    throw error;
  }
}
