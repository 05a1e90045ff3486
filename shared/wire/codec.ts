import protobuf from 'protobufjs';
import { LIMITS, PROTOCOL_VERSION, WireError } from './messages.js';
import type { Item, Repository, Request, Response } from './messages.js';
import { conversionOf, schema, type PublicIds } from './schema.js';

/** Accepts every well-formed id. For bytes that are hashed or stored, never for bytes that leave the premises. */
export const ANY_ID: PublicIds = { has: () => true };

interface Codec<Value> {
  encode(value: Value, publicIds: PublicIds): Uint8Array;
  /** Reads the bytes, and returns the step that checks them. */
  read(bytes: Uint8Array): { fields: Record<string, unknown>; check(): Value };
}

function codecOf<Value>(name: string): Codec<Value> {
  const type = schema.lookupType(`portolan.v1.${name}`);
  const conversion = conversionOf(type);
  return {
    encode: (value, publicIds) => bounded(type.encode(conversion.toWire(value, publicIds) as object).finish()),
    read(bytes) {
      const reader = protobuf.Reader.create(Buffer.from(bytes.buffer, bytes.byteOffset, bounded(bytes).length));
      reader.discardUnknown = false;
      try {
        const fields = type.decode(reader) as unknown as Record<string, unknown>;
        return { fields, check: () => conversion.fromWire(fields) as Value };
      } catch {
        throw new WireError('malformed', `the bytes are not a ${name}`);
      }
    },
  };
}

function bounded(bytes: Uint8Array): Uint8Array {
  if (bytes.length > LIMITS.messageBytes) throw new WireError('too-large', `over ${LIMITS.messageBytes} bytes`);
  return bytes;
}

const requests = codecOf<Request>('Request');
const responses = codecOf<Response>('Response');
const items = codecOf<Item>('Item');
const repositories = codecOf<Repository>('Repository');

/** The rules that span fields. */
function consistent(request: Request): Request {
  if (request.kind !== 'update') return request;
  if (request.count > LIMITS.chunks) throw new WireError('too-large', `over ${LIMITS.chunks} chunks`);
  if (request.index >= request.count) throw new WireError('malformed', 'a chunk lies past the last one');
  if (!request.base && request.removed.length > 0) throw new WireError('malformed', 'a snapshot removes items');
  return request;
}

/** Throws unless every name is a pseudonym in form and every public id is one of `publicIds`. */
export function encodeRequest(request: Request, publicIds: PublicIds): Uint8Array {
  return requests.encode(consistent(request), publicIds);
}

/** Returns a request that keeps every rule and limit, or throws a `WireError` that says how to refuse it. */
export function decodeRequest(bytes: Uint8Array): Request {
  const read = requests.read(bytes);
  try {
    if (!read.fields.protocol) throw new WireError('malformed', 'the protocol version is missing');
    if (read.fields.protocol !== PROTOCOL_VERSION) throw new WireError('unsupported', 'another protocol version');
    return consistent(read.check());
  } catch (error) {
    if (error instanceof WireError) error.requestId = Number(read.fields.id);
    throw error;
  }
}

export function encodeResponse(response: Response): Uint8Array {
  return responses.encode(response, ANY_ID);
}

export function decodeResponse(bytes: Uint8Array): Response {
  return responses.read(bytes).check();
}

/** The one encoding of an item: compact, versioned, and so fit for storing. */
export function encodeItem(item: Item): Uint8Array {
  return items.encode(item, ANY_ID);
}

export function decodeItem(bytes: Uint8Array): Item {
  return items.read(bytes).check();
}

export function encodeRepository(repository: Repository): Uint8Array {
  return repositories.encode(repository, ANY_ID);
}
