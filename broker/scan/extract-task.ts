// The scan's job in a worker: one file's bytes to its facts.
import { causeOf, codeOf, messageOf } from '../../shared/errors.js';
import type { SkipReason } from '../../shared/inventory/reasons.js';
import { roleOfContent } from '../discover/content-roles.js';
import { decode, withUnixLineEnds } from '../discover/decode.js';
import { readBytes, type Location } from '../discover/read.js';
import { blobIdOf } from '../discover/revision.js';
import type { LeftOutRole } from '../discover/roles.js';
import { withoutCommentLines } from '../extract/code/comments.js';
import { extractFile, isReadable } from '../extract/extract-file.js';
import type { Fact } from '../extract/facts.js';
import { MalformedFile, type ExtractOptions } from '../formats/reader.js';
import { languageOf } from '../languages/registry.js';
import { wordFilterOf } from './mentions.js';
import { isFatal } from './pool/messages.js';

export interface ExtractSettings {
  options: ExtractOptions;
  include: readonly LeftOutRole[];
  maxBytes: number;
  /** Whether to identify each file's content, which only a cache needs. */
  identify: boolean;
}

export interface ExtractJob {
  path: string;
  size: number;
  /** Absent when git lacks the content. */
  location?: Location;
  /** A kind of costly facts. Without it, the usual ones. */
  detail?: string;
}

export type Reading =
  | { kind: 'facts'; facts: Fact[] }
  /** `passing` when the cause may not lie in the content, so that the next scan tries again. */
  | { kind: 'skipped'; reason: SkipReason; detail?: string; passing?: boolean }
  | { kind: 'left-out'; role: LeftOutRole }
  | { kind: 'no-reader' };

export interface ExtractResult {
  /** A `Reading` as JSON, which crosses threads quickly and is what the cache stores. */
  json: string;
  words?: Uint8Array;
  /** The id of the bytes that were read. */
  content?: string;
}

function resultOf(reading: Reading): ExtractResult {
  return { json: JSON.stringify(reading) };
}

function skipped(reason: SkipReason, detail?: string): ExtractResult {
  return resultOf({ kind: 'skipped', reason, detail, passing: reason === 'unreadable' });
}

async function extract({ path, detail }: ExtractJob, bytes: Buffer, settings: ExtractSettings): Promise<ExtractResult> {
  const decoded = decode(bytes);
  if (decoded === undefined) return skipped('binary');
  const text = withUnixLineEnds(decoded);
  const role = detail === undefined ? roleOfContent(path, text) : undefined;
  if (role && !settings.include.includes(role)) return resultOf({ kind: 'left-out', role });
  try {
    const language = detail === undefined ? languageOf(path) : undefined;
    const words = language && wordFilterOf(withoutCommentLines(language, text));
    const facts = await extractFile({ path, text, options: settings.options }, detail);
    return { ...resultOf({ kind: 'facts', facts }), words };
  } catch (error) {
    if (isFatal(error)) throw error;
    return skipped(error instanceof MalformedFile ? 'malformed' : 'crashed', messageOf(error));
  }
}

function whyUnreadable(path: string, error: unknown): string {
  const code = codeOf(error);
  if (code === 'ENOENT') return path.includes('\ufffd') ? 'its name is not UTF-8' : 'it went away during the scan';
  return causeOf(error, code);
}

export async function run(job: ExtractJob, settings: ExtractSettings): Promise<ExtractResult> {
  if (!isReadable(job.path, settings.options)) return resultOf({ kind: 'no-reader' });
  if (!job.location) return skipped('unreadable', 'git does not have its content');
  let bytes: Buffer | { size: number };
  try {
    bytes = job.size > settings.maxBytes ? job : await readBytes(job.location, settings.maxBytes);
  } catch (error) {
    return skipped('unreadable', whyUnreadable(job.path, error));
  }
  if (!Buffer.isBuffer(bytes)) return skipped('too-large', `${bytes.size} bytes; the limit is ${settings.maxBytes}`);
  const content = 'blob' in job.location ? job.location.blob : settings.identify ? blobIdOf(bytes) : undefined;
  return { ...(await extract(job, bytes, settings)), content };
}
