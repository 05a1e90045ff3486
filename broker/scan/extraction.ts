import { hash } from 'node:crypto';
import { sep } from 'node:path';
import { readRegularFile, type Location } from '../discover/read.js';
import { blobIdOf, blobSizes } from '../discover/revision.js';
import type { Cache } from './cache.js';
import type { ExtractJob, ExtractResult, ExtractSettings, Reading } from './extract-task.js';
import type { Outcome } from './pool/messages.js';
import type { Pool } from './pool/pool.js';
import type { ChosenFile, Snapshot } from './snapshot.js';

/** What is known of one file's content. */
export interface Entry {
  reading: Reading;
  stamp?: string;
  content?: string;
  words?: Uint8Array;
  /** Costly facts, by their kind. */
  details?: Map<string, Entry>;
  /** Roughly the memory that it takes. */
  weight: number;
}

/** What lasts from one repository to the next. */
export interface Extractor {
  pool: Pool<ExtractJob, ExtractResult, ExtractSettings>;
  cache?: Cache;
  /** Stands for the program and its settings in the cache's keys. */
  id: string;
  maxBytes: number;
}

/** For each file that was read: its stamp then, and the id of its content. */
export type Contents = Map<string, [stamp: string | null, content: string]>;

export interface Earlier {
  entries?: ReadonlyMap<string, Entry>;
  contents: Contents;
}

/** Stands in the cache for any content of a file that no reader wants. */
const ANY_CONTENT = '-';
const ENTRY_OVERHEAD_BYTES = 400;
const JOBS_THAT_HIDE_A_WRITE = 10;

export function mayPass(reading: Reading): boolean {
  return reading.kind === 'skipped' && reading.passing === true;
}

function entryOf({ json, words, content }: ExtractResult): Entry {
  const weight = ENTRY_OVERHEAD_BYTES + 2 * json.length + (words?.length ?? 0);
  // The words are copied, as they would keep the whole message that they came in alive.
  return { reading: JSON.parse(json) as Reading, content, words: words && Buffer.from(words), weight };
}

/** Gets the facts of one snapshot's files: from memory, else from the cache, else from the workers. */
export class Extraction {
  readonly entries = new Map<string, Entry>();
  /** The files that the workers read this time. */
  readonly fresh = new Set<string>();
  private readonly files: Map<string, ChosenFile>;
  private readonly demanded = new Set<string>();
  private demands = Promise.resolve();

  constructor(
    private readonly extractor: Extractor,
    private readonly snapshot: Snapshot,
  ) {
    this.files = new Map(snapshot.chosen.map((file) => [file.path, file]));
  }

  async readAll(earlier: Earlier, onProgress?: (done: number, total: number) => void): Promise<void> {
    const missing: string[] = [];
    const isNew = !earlier.entries && !this.extractor.cache?.holdsAny(`${this.extractor.id}\0`);
    for (const file of this.snapshot.chosen) {
      const entry = isNew ? undefined : this.recall(file, earlier);
      if (entry) this.entries.set(file.path, Object.assign(entry, { stamp: file.stamp }));
      else missing.push(file.path);
    }
    await this.extract(missing, undefined, (path, entry) => {
      this.entries.set(path, Object.assign(entry, { stamp: this.files.get(path)?.stamp }));
      this.fresh.add(path);
      onProgress?.(this.entries.size, this.files.size);
    });
  }

  /** Fills in `details` of these files' entries. Calls take turns, so that no file is parsed twice for one detail. */
  readDetail(paths: readonly string[], detail: string): Promise<void> {
    this.demanded.add(detail);
    return (this.demands = this.demands.then(() => {
      const keep = (path: string, read: Entry): void => {
        const entry = this.entries.get(path);
        if (!entry) return;
        (entry.details ??= new Map()).set(detail, read);
        // The file changed between the two readings, so together they stand for neither content.
        if (read.content !== undefined && read.content !== entry.content) entry.content = undefined;
      };
      const missing = [...new Set(paths)].filter((path) => {
        const entry = this.entries.get(path);
        if (entry?.reading.kind !== 'facts' || entry.details?.has(detail)) return false;
        const cached = this.load(path, entry.content, detail);
        if (cached) keep(path, cached);
        return !cached;
      });
      return this.extract(missing, detail, keep);
    }));
  }

  /** Drops the details that this scan had no use for, and gives the weight of what is left. */
  trim(): number {
    let weight = 0;
    for (const entry of this.entries.values()) {
      weight += entry.weight;
      for (const [detail, read] of entry.details ?? []) {
        if (this.demanded.has(detail)) weight += read.weight;
        else entry.details?.delete(detail);
      }
    }
    return weight;
  }

  /** What the cache holds for a content of a file. */
  load(path: string, content: string | undefined, detail?: string): Entry | undefined {
    const cached = content && this.extractor.cache?.get(this.keyOf(path, content, detail));
    return cached ? entryOf({ ...cached, content }) : undefined;
  }

  private keyOf(path: string, content = '', detail?: string): string {
    // A detail can list hundreds of names.
    const kind = detail === undefined ? '' : `\0${hash('sha1', detail, 'base64url')}`;
    return `${this.extractor.id}\0${path}\0${content}${kind}`;
  }

  private recall(file: ChosenFile, earlier: Earlier): Entry | undefined {
    const { path, stamp } = file;
    let known = earlier.entries?.get(path);
    if (known && [known, ...(known.details?.values() ?? [])].some(({ reading }) => mayPass(reading))) known = undefined;
    if (known && (known.reading.kind === 'no-reader' || (stamp !== undefined && known.stamp === stamp))) return known;

    const [stampThen, contentThen] = earlier.contents.get(path) ?? [];
    const onDisk = this.snapshot.listing.kind === 'disk';
    let content = onDisk ? (stamp !== undefined && stamp === stampThen ? contentThen : undefined) : stamp;
    if (content === undefined) {
      if (!known && !this.extractor.cache?.holdsAny(this.keyOf(path))) return undefined;
      const unwanted = this.load(path, ANY_CONTENT);
      if (unwanted) return unwanted;
      content = this.identify(path);
    }
    if (content !== undefined && known?.content === content) return known;
    return this.load(path, content) ?? this.load(path, ANY_CONTENT);
  }

  /** Hashing a file that was only touched, or cloned again, costs far less than starting a parser. */
  private identify(path: string): string | undefined {
    const location = this.locate(path);
    try {
      const bytes = location && 'file' in location && readRegularFile(location.file, this.extractor.maxBytes);
      return Buffer.isBuffer(bytes) ? blobIdOf(bytes) : undefined;
    } catch {
      // The worker meets the same failure, and reports it.
      return undefined;
    }
  }

  private locate(path: string): Location | undefined {
    const { listing } = this.snapshot;
    if (listing.kind === 'disk') return { file: listing.root + sep + path };
    const blob = listing.blobs.get(path);
    return blob === undefined ? undefined : { gitDir: listing.gitDir, blob };
  }

  private async jobsFor(paths: string[], detail: string | undefined): Promise<ExtractJob[]> {
    const { listing } = this.snapshot;
    const files = paths.flatMap((path) => this.files.get(path) ?? []);
    const unmeasured = files.filter(({ size }) => size === undefined);
    if (listing.kind === 'revision' && unmeasured.length > 0) {
      const blobs = unmeasured.flatMap(({ stamp }) => stamp ?? []);
      const sizes = await blobSizes(listing.gitDir, listing.commit, blobs);
      for (const file of unmeasured) file.size = sizes.get(file.stamp ?? '');
    }
    return files.map(({ path, size }) =>
      size === undefined ? { path, size: 0, detail } : { path, size, detail, location: this.locate(path) },
    );
  }

  private async extract(
    paths: string[],
    detail: string | undefined,
    onEntry: (path: string, entry: Entry) => void,
  ): Promise<void> {
    if (paths.length === 0) return;
    const { pool, cache } = this.extractor;
    pool.warmUp();
    const running = pool.run(await this.jobsFor(paths, detail), ({ path }, outcome: Outcome<ExtractResult>) => {
      if (outcome.kind === 'failed') {
        const { reason } = outcome;
        const reading: Reading = { kind: 'skipped', reason, detail: outcome.detail, passing: reason === 'crashed' };
        return onEntry(path, { reading, weight: ENTRY_OVERHEAD_BYTES });
      }
      const entry = entryOf(outcome.result);
      const content = entry.reading.kind === 'no-reader' ? ANY_CONTENT : entry.content;
      if (content) cache?.put(this.keyOf(path, content, detail), outcome.result);
      onEntry(path, entry);
    });
    // The analysis waits for details, which leaves this thread time to write.
    if (detail !== undefined && paths.length >= JOBS_THAT_HIDE_A_WRITE) cache?.flush();
    await running;
  }
}
