import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { SkippedFile, Stats } from '../../shared/inventory/document.js';
import type { LocalRepository } from '../../shared/inventory/local.js';
import { packagePath } from '../../shared/package-path.js';
import type { Repository } from '../discover/repositories.js';
import { takesShortcuts } from '../syntax/shortcuts.js';
import { Cache } from './cache.js';
import type { ExtractSettings } from './extract-task.js';
import { Extraction, type Contents, type Earlier, type Extractor } from './extraction.js';
import type { Inspection } from './inspect.js';
import { DEFAULT_CACHE_MEGABYTES, DEFAULT_MAX_FILE_MEGABYTES, type ScannerOptions } from './options.js';
import { Pool } from './pool/pool.js';
import type { Memory } from './reuse.js';
import { takeSnapshot, type Snapshot } from './snapshot.js';

const MEGABYTE = 2 ** 20;
/** A watcher keeps the facts of the repositories that changed last in memory: the very last, and more up to this size. */
const MEMORY_BYTES = 64 * MEGABYTE;

export interface RepositoryScan extends LocalRepository {
  skipped: SkippedFile[];
  stats: Stats;
  warnings: string[];
  /** The positions in `config.suppress` of the rules that hid something. */
  usedSuppressions: number[];
  /** The skipped files, and folders ending in a slash, for which no earlier facts stood in. */
  unknown: string[];
  /** False when a failure may pass, so that the same files deserve another scan. */
  settled: boolean;
}

interface ScanRequest {
  /** A git revision to read from the repository's objects, instead of its work tree or branch. */
  revision?: string;
  /** A listing that was just made, to save making it again. */
  snapshot?: Snapshot;
  onProgress?: (done: number, total: number) => void;
}

/** What a scan found, which the repository's files alone decide. */
export type Result = Omit<RepositoryScan, keyof LocalRepository | 'warnings'> & Pick<LocalRepository, 'findings'>;

interface Remembered extends Earlier {
  analysis?: Memory;
  weight: number;
}

function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 16);
}

function parseContents(json = '[]'): Contents {
  return new Map(JSON.parse(json) as [string, [string | null, string]][]);
}

/** Scans repositories, keeping its workers and its cache from one to the next. Close it when done. */
export class Scanner {
  private readonly extractor: Extractor;
  /** Least recently scanned first. */
  private readonly memory = new Map<string, Remembered>();

  /**
   * With `keepSkipped`, a file that cannot be scanned counts with the facts that it had when it last could.
   * With `resident`, workers and recent facts stay in memory for the next change.
   */
  constructor(
    private readonly options: ScannerOptions,
    private readonly mode: { keepSkipped?: boolean; resident?: boolean } = {},
  ) {
    const { config, state, workers, include = [], timeLimit, onWarning = () => undefined } = options;
    const cacheBytes = (options.cacheSize ?? DEFAULT_CACHE_MEGABYTES) * MEGABYTE;
    const cache = state && options.cache !== false ? new Cache(state, cacheBytes, onWarning) : undefined;
    const maxBytes = Math.floor((options.maxFileSize ?? DEFAULT_MAX_FILE_MEGABYTES) * MEGABYTE);
    const reading = { options: { dataTypes: config.dataTypes, detectors: config.detectors }, include, maxBytes };
    const settings: ExtractSettings = { ...reading, identify: Boolean(cache ?? mode.resident) };
    const task = packagePath('dist/extract-task.cjs');
    this.extractor = {
      pool: new Pool({ task, settings, workers, timeLimitSeconds: timeLimit, keepWarm: mode.resident }),
      cache,
      id: digest([readFileSync(packagePath('dist/build-id'), 'utf8'), reading, takesShortcuts()]),
      maxBytes,
    };
  }

  /** Starts the workers ahead of time if the cache is of no help, as they are then sure to be needed. */
  warmUp(): void {
    const { cache, pool, id } = this.extractor;
    if (!cache?.holdsAny(id)) pool.warmUp();
  }

  async scan(repository: Repository, request: ScanRequest = {}): Promise<RepositoryScan> {
    const { cache, id } = this.extractor;
    const { config, timeLimit } = this.options;
    const { key, name, source } = repository;
    const place = [source.path, request.revision !== undefined];
    const slot = `result\0${digest([id, place, name, config, timeLimit, this.mode.keepSkipped])}`;
    // The fingerprint is also kept on its own, so that a large result that is out of date is never loaded.
    const storedFingerprint = cache?.get(`${slot}\0of`)?.json;
    if (storedFingerprint === undefined) this.warmUp();

    const snapshot = request.snapshot ?? (await this.snapshot(repository, request));
    const { fingerprint, listing } = snapshot;
    const known = { key, name, ...(listing.commit && { commit: listing.commit }), warnings: listing.warnings };
    const stored = fingerprint !== undefined && fingerprint === storedFingerprint ? cache?.get(slot) : undefined;
    const earlier = stored && (JSON.parse(stored.json) as { fingerprint: string; result: Result });
    if (earlier && earlier.fingerprint === fingerprint) return { ...known, ...earlier.result };

    const { result } = await this.examine(repository, snapshot, request);
    const lasts = result.settled && fingerprint !== undefined;
    const stats = { files: result.stats.files, parsed: 0, cached: result.stats.parsed + result.stats.cached };
    if (lasts) cache?.put(slot, () => ({ json: JSON.stringify({ fingerprint, result: { ...result, stats } }) }));
    cache?.put(`${slot}\0of`, { json: lasts ? fingerprint : '' });
    // Writing takes time and memory, so a watcher first sends the change, and a last scan first ends the workers.
    cache?.flushSoon();
    return { ...known, ...result };
  }

  /** Scans with all the workings kept: facts, verdicts, and why files were left out. */
  async inspect(repository: Repository, request: ScanRequest = {}): Promise<Inspection> {
    return this.examine(repository, await this.snapshot(repository, request), request);
  }

  /** Lists a repository as a scan would, and reads no file. */
  snapshot({ source }: Repository, { revision }: ScanRequest = {}): Promise<Snapshot> {
    const { config, include, branch } = this.options;
    return takeSnapshot(source, { exclude: config.exclude, include, branch, revision });
  }

  /** Scans that have not finished are rejected. */
  close(): void {
    this.extractor.pool.close();
    this.extractor.cache?.close();
  }

  private async examine(repository: Repository, snapshot: Snapshot, request: ScanRequest): Promise<Inspection> {
    const { cache } = this.extractor;
    const { path } = repository.source;
    const keepSkipped = this.mode.keepSkipped ?? false;
    // A revision names its contents itself, so the list is needed only to go back to earlier ones.
    const slot = keepSkipped || snapshot.listing.kind === 'disk' ? `contents\0${digest([path, keepSkipped])}` : '';
    const earlier = this.memory.get(path) ?? { contents: parseContents(slot ? cache?.get(slot)?.json : undefined) };

    const extraction = new Extraction(this.extractor, snapshot);
    // The analysis loads while the workers read.
    const [, { inspect, contentsOf }] = await Promise.all([
      extraction.readAll(earlier, request.onProgress),
      import('./inspect.js'),
    ]);
    const kept = keepSkipped ? earlier.contents : undefined;
    const memory = this.mode.resident ? (this.memory.get(path)?.analysis ?? new Map<string, unknown>()) : undefined;
    const inspection = await inspect(repository.name, snapshot, extraction, this.options.config, { kept, memory });
    const contents = contentsOf(snapshot, extraction, kept);
    if (slot) cache?.put(slot, () => ({ json: JSON.stringify([...contents]) }));
    if (memory)
      this.remember(path, { entries: extraction.entries, contents, analysis: memory, weight: extraction.trim() });
    return inspection;
  }

  private remember(path: string, remembered: Remembered): void {
    this.memory.delete(path);
    this.memory.set(path, remembered);
    let total = [...this.memory.values()].reduce((sum, { weight }) => sum + weight, 0);
    for (const [oldest, { weight }] of this.memory) {
      if (total <= MEMORY_BYTES || oldest === path) break;
      this.memory.delete(oldest);
      total -= weight;
    }
  }
}
