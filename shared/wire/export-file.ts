// The file that carries requests across an air gap.
import { LIMITS, WireError } from './messages.js';

const MAGIC = Buffer.from('PORTOLN1');

function lengthPrefix(length: number): Buffer {
  const prefix = Buffer.alloc(4);
  prefix.writeUInt32BE(length);
  return prefix;
}

/** The bytes of a file that holds these encoded requests. */
export async function* writeExport(
  requests: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  yield MAGIC;
  for await (const request of requests) yield Buffer.concat([lengthPrefix(request.length), request]);
  yield lengthPrefix(0);
}

/** The encoded requests in a file. A file that was cut short throws a `WireError` after its last whole request. */
export async function* readExport(file: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let unread = Buffer.alloc(0);
  let stage: 'magic' | 'requests' | 'ended' = 'magic';
  for await (const piece of file) {
    unread = Buffer.concat([unread, piece]);
    if (stage === 'magic' && unread.length >= MAGIC.length) {
      if (!unread.subarray(0, MAGIC.length).equals(MAGIC)) break;
      unread = unread.subarray(MAGIC.length);
      stage = 'requests';
    }
    while (stage === 'requests' && unread.length >= 4) {
      const length = unread.readUInt32BE();
      if (length > LIMITS.messageBytes) throw new WireError('too-large', 'the export holds an oversized message');
      if (unread.length < 4 + length) break;
      if (length === 0) stage = 'ended';
      else yield unread.subarray(4, 4 + length);
      unread = unread.subarray(4 + length);
    }
    if (stage === 'ended' && unread.length > 0) throw new WireError('malformed', 'the export goes on after its end');
  }
  if (stage === 'magic') throw new WireError('malformed', 'the file is not a Portolan export');
  if (stage === 'requests') throw new WireError('malformed', 'the export is cut short');
}
