import { closeSync, existsSync, mkdirSync, openSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import type Database from 'better-sqlite3';
import { codeOf, messageOf } from '../../shared/errors.js';

/** A new format takes a new name, so that two releases can share a folder. */
const FILE_NAME = 'cache-1.db';

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS entries (key TEXT PRIMARY KEY, used INTEGER, sum INTEGER, json TEXT, words BLOB);
  CREATE INDEX IF NOT EXISTS entries_by_use ON entries (used);`;

const HOUR_MS = 3_600_000;
/** Marking an entry as used costs a write, so it is done at most this often. */
const TOUCH_HOURS = 24;
const WRITE_BATCH = 1000;
const FLUSH_DELAY_MS = 300;
const RETRY_MS = 60_000;

interface Cached {
  json: string;
  words?: Uint8Array;
}

interface Row {
  used: number;
  sum: number;
  json: string;
  words: Uint8Array | null;
}

interface Connection {
  database: Database.Database;
  select: Database.Statement<[string], Row>;
  probe: Database.Statement<[string, string]>;
}

function checksum(key: string, json: string, words: Uint8Array | null | undefined): number {
  const sum = crc32(json, crc32(key));
  return words ? crc32(words, sum) : sum;
}

function thisHour(): number {
  return Math.floor(Date.now() / HOUR_MS);
}

function isDamage(error: unknown): boolean {
  return /^SQLITE_(?:CORRUPT|NOTADB|ERROR)/.test(codeOf(error) ?? '');
}

/**
 * A bounded store of what can be computed again. No failure of it fails a scan: a damaged one is replaced, and one that
 * cannot be used is done without. SQLite's locks let processes share it.
 */
export class Cache {
  private readonly file: string;
  private connection: Connection | undefined;
  private unusableUntil = 0;
  private readonly unwritten = new Map<string, () => Cached>();
  private flushTimer: NodeJS.Timeout | undefined;
  private touched: string[] = [];

  constructor(
    folder: string,
    private readonly maxBytes: number,
    private readonly warn: (message: string) => void,
  ) {
    this.file = join(folder, FILE_NAME);
  }

  get(key: string): Cached | undefined {
    const unwritten = this.unwritten.get(key);
    if (unwritten) return unwritten();
    const row = this.use(({ select }) => select.get(key));
    // SQLite does not notice damage inside a value.
    if (typeof row?.json !== 'string' || row.sum !== checksum(key, row.json, row.words)) return undefined;
    if (thisHour() - row.used >= TOUCH_HOURS) this.touched.push(key);
    return { json: row.json, words: row.words ?? undefined };
  }

  /** Whether any key goes on from `prefix` in ASCII. */
  holdsAny(prefix: string): boolean {
    return this.use(({ probe }) => probe.get(prefix, `${prefix}\x7f`)) !== undefined;
  }

  /** A function is called when its value is needed. */
  put(key: string, value: Cached | (() => Cached)): void {
    this.unwritten.set(key, typeof value === 'function' ? value : () => value);
    if (this.unwritten.size >= WRITE_BATCH) this.flush();
  }

  flushSoon(): void {
    this.flushTimer ??= setTimeout(() => this.flush(), FLUSH_DELAY_MS).unref();
  }

  flush(): void {
    clearTimeout(this.flushTimer);
    this.flushTimer = undefined;
    if (this.unwritten.size + this.touched.length === 0) return;
    this.use(({ database }) => database.transaction(() => this.write(database)).immediate());
    this.unwritten.clear();
    this.touched = [];
  }

  close(): void {
    this.flush();
    this.disconnect();
    this.unusableUntil = Infinity;
  }

  private write(database: Database.Database): void {
    const now = thisHour();
    const insert = database.prepare('REPLACE INTO entries VALUES (?, ?, ?, ?, ?)');
    for (const [key, value] of this.unwritten) {
      const { json, words } = value();
      insert.run(key, now, checksum(key, json, words), json, words);
    }
    const touch = database.prepare('UPDATE entries SET used = ? WHERE key = ?');
    for (const key of this.touched) touch.run(now, key);

    const count = (name: string): number => database.pragma(name, { simple: true }) as number;
    const evict = database.prepare(
      'DELETE FROM entries WHERE rowid IN (SELECT rowid FROM entries ORDER BY used LIMIT 64)',
    );
    while ((count('page_count') - count('freelist_count')) * count('page_size') > this.maxBytes) {
      if (evict.run().changes === 0) break;
    }
  }

  private use<Result>(action: (connection: Connection) => Result): Result | undefined {
    for (let rebuild = false; this.connection ?? Date.now() >= this.unusableUntil; rebuild = true) {
      try {
        if (rebuild) for (const suffix of ['-wal', '-shm', '']) rmSync(this.file + suffix, { force: true });
        return action((this.connection ??= this.connect()));
      } catch (error) {
        this.disconnect();
        if (isDamage(error) && !rebuild) {
          this.warn(`The cache ${this.file} is damaged, and is being rebuilt.`);
        } else {
          this.warn(`The cache ${this.file} cannot be used, so scans are slower: ${messageOf(error)}`);
          this.unusableUntil = Date.now() + RETRY_MS;
        }
      }
    }
    return undefined;
  }

  private connect(): Connection {
    mkdirSync(dirname(this.file), { recursive: true, mode: 0o700 });
    // Facts quote the source, and SQLite would create the file readable by all.
    if (!existsSync(this.file)) closeSync(openSync(this.file, 'a', 0o600));
    const Sqlite = createRequire(import.meta.url)('better-sqlite3') as typeof Database;
    const database = new Sqlite(this.file, { timeout: 10_000 });
    try {
      if (database.pragma('journal_mode', { simple: true }) !== 'wal') {
        database.exec('PRAGMA page_size = 16384; PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL');
      }
      // What a power cut damages is noticed and computed again, so no scan waits for the disk.
      database.exec(`PRAGMA synchronous = OFF; PRAGMA journal_size_limit = ${2 ** 24}; ${SCHEMA}`);
      return {
        database,
        select: database.prepare('SELECT used, sum, json, words FROM entries WHERE key = ?'),
        probe: database.prepare('SELECT 1 FROM entries WHERE key >= ? AND key < ? LIMIT 1'),
      };
    } catch (error) {
      database.close();
      throw error;
    }
  }

  private disconnect(): void {
    this.connection?.database.close();
    this.connection = undefined;
  }
}
