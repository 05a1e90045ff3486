import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { BlobReader } from './revision.js';

/** Where a file's bytes are: on disk, or among a repository's objects. */
export type Location = { file: string } | { gitDir: string; blob: string };

/** Reads a regular file, or gives its size when that passes `maxBytes`. It follows no link and waits on no pipe. */
export function readRegularFile(path: string, maxBytes: number): Buffer | { size: number } {
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error('not a regular file');
    if (stats.size > maxBytes) return { size: stats.size };
    const bytes = Buffer.allocUnsafe(stats.size);
    let length = 0;
    while (length < bytes.length) {
      const count = readSync(descriptor, bytes, length, bytes.length - length, length);
      if (count === 0) break;
      length += count;
    }
    return bytes.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

let reader: BlobReader | undefined;

/** Reads a file wherever it is. Calls must not overlap: a thread keeps one git process, for the last repository read. */
export async function readBytes(location: Location, maxBytes: number): Promise<Buffer | { size: number }> {
  if ('file' in location) return readRegularFile(location.file, maxBytes);
  for (let fresh = reader?.gitDir !== location.gitDir; ; fresh = true) {
    if (fresh || !reader) {
      reader?.close();
      reader = new BlobReader(location.gitDir);
    }
    try {
      return await reader.read(location.blob);
    } catch (error) {
      reader.close();
      reader = undefined;
      // A process from before the repository was repacked or replaced deserves a successor.
      if (fresh) throw error;
    }
  }
}
