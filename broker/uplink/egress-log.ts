import { appendFileSync, existsSync, mkdirSync, renameSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, PortolanError } from '../../shared/errors.js';
import { decodeRequest } from '../../shared/wire/codec.js';

export const DEFAULT_EGRESS_MEGABYTES = 64;

/** Records a message before it leaves. If this throws, the message must not be sent. */
export type EgressLog = (destination: string, message: Uint8Array) => void;

/**
 * Keeps `egress.jsonl` and its predecessor `egress.1.jsonl` in the state folder, together within `maxBytes`.
 * Each line is decoded from the very bytes that are sent.
 */
export function egressLog(state: string, maxBytes = DEFAULT_EGRESS_MEGABYTES * 1024 * 1024): EgressLog {
  const file = join(state, 'egress.jsonl');
  return (destination, message) => {
    const entry = { version: 1, time: new Date(), destination, bytes: message.length, message: decodeRequest(message) };
    const line = Buffer.from(`${JSON.stringify(entry)}\n`);
    try {
      mkdirSync(state, { recursive: true, mode: 0o700 });
      const size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
      const full = size > 0 && size + line.length > maxBytes / 2;
      if (full) renameSync(file, join(state, 'egress.1.jsonl'));
      appendWhole(file, line, full ? 0 : size);
    } catch (error) {
      throw new PortolanError(
        `Cannot write the egress log: ${messageOf(error)}`,
        'Nothing is sent without being recorded. Check the permissions and free space of the state folder.',
      );
    }
  };
}

/** A full disk would otherwise leave half a line, and spoil the next one. */
function appendWhole(file: string, line: Buffer, size: number): void {
  try {
    appendFileSync(file, line, { mode: 0o600 });
  } catch (error) {
    if (existsSync(file) && statSync(file).isFile()) truncateSync(file, size);
    throw error;
  }
}
