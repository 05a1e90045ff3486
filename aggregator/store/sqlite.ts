import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import { codeOf, messageOf, PortolanError } from '../../shared/errors.js';
import type { Database, Notice, Queries, Transaction } from './database.js';
import type { Tables } from './tables.js';

const FILE_NAME = 'portolan.db';
const LOCK_WAIT_MS = 60_000;
const POLL_MS = 250;
const IDLE_READERS = 4;

interface Connection {
  native: Sqlite.Database;
  sql: Queries;
}

function connect(file: string): Connection {
  const native = new Sqlite(file, { timeout: 10_000 });
  return { native, sql: new Kysely<Tables>({ dialect: new SqliteDialect({ database: native }) }) };
}

function connectWriter(folder: string, file: string): Connection {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // SQLite gives its journal the mode of the database. An existing file is left alone: closing it drops its locks.
    if (!existsSync(file)) closeSync(openSync(file, 'a', 0o600));
    const writer = connect(file);
    writer.native.pragma('journal_mode = WAL');
    // An acknowledgement promises that the change survives a power cut.
    writer.native.pragma('synchronous = FULL');
    writer.native.pragma('secure_delete = ON');
    writer.native.pragma('cache_size = -65536');
    writer.native.pragma('wal_autocheckpoint = 10000');
    writer.native.pragma('busy_timeout = 0');
    return writer;
  } catch (error) {
    throw new PortolanError(
      `Cannot open the database ${file}: ${messageOf(error)}`,
      'Check that the folder is writable, or restore a backup into an empty one.',
    );
  }
}

/** Waits for another process's transaction without blocking this one, as SQLite's own busy handler would. */
async function beginWriting(native: Sqlite.Database): Promise<void> {
  const deadline = Date.now() + LOCK_WAIT_MS;
  for (;;) {
    try {
      native.exec('begin immediate');
      return;
    } catch (error) {
      if (!codeOf(error)?.startsWith('SQLITE_BUSY') || Date.now() > deadline) throw error;
      await sleep(5);
    }
  }
}

export function openSqlite(folder: string, create: boolean): Database {
  const file = join(folder, FILE_NAME);
  if (!create && !existsSync(file)) {
    throw new PortolanError(`There is no database in ${folder}.`, 'Give the folder that `serve --data` uses.');
  }
  const writer = connectWriter(folder, file);
  const readers: Connection[] = [];
  const listeners = new Set<(notice: Notice) => void>();
  const inserts = new Map<string, Sqlite.Statement>();
  let lastWrite: Promise<unknown> = Promise.resolve();
  let poll: NodeJS.Timeout | undefined;

  function tell(notice: Notice): void {
    for (const listener of [...listeners]) listener(notice);
  }

  /** SQLite has no notifications, but its version counter moves when another process commits. */
  function watchOtherProcesses(): NodeJS.Timeout {
    let seen: unknown;
    return setInterval(() => {
      try {
        const version = writer.native.pragma('data_version', { simple: true });
        if (version === seen) return;
        seen = version;
      } catch {
        // The listeners' own queries report what is wrong.
      }
      tell('anything');
    }, POLL_MS).unref();
  }

  const insert: Transaction['insert'] = (table, rows, onConflict = '') => {
    if (rows[0] === undefined) return Promise.resolve();
    const columns = Object.keys(rows[0]) as (keyof (typeof rows)[number] & string)[];
    const text = `insert into ${table} (${columns.join()}) values (${columns.map(() => '?').join()}) ${onConflict}`;
    const statement = inserts.get(text) ?? writer.native.prepare(text);
    inserts.set(text, statement);
    for (const row of rows) statement.run(...columns.map((column) => row[column]));
    return Promise.resolve();
  };

  async function transact<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    const notices = new Set<Notice>();
    await beginWriting(writer.native);
    let result: Result;
    try {
      result = await work({ sql: writer.sql, insert, announce: (notice) => notices.add(notice) });
      writer.native.exec('commit');
    } finally {
      // After a full disk SQLite has rolled back by itself.
      if (writer.native.inTransaction) writer.native.exec('rollback');
    }
    notices.forEach(tell);
    return result;
  }

  return {
    kind: 'sqlite',
    async read(work) {
      const reader = readers.pop() ?? connect(file);
      try {
        reader.native.exec('begin');
        return await work(reader.sql);
      } finally {
        if (reader.native.inTransaction) reader.native.exec('rollback');
        if (writer.native.open && readers.length < IDLE_READERS) readers.push(reader);
        else reader.native.close();
      }
    },
    // There is one writer at a time, whatever the locks.
    write(_locks, work) {
      const result = lastWrite.then(() => transact(work));
      lastWrite = result.catch(() => undefined);
      return result;
    },
    listen(listener) {
      poll ??= watchOtherProcesses();
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    async close() {
      clearInterval(poll);
      await lastWrite;
      for (const reader of readers.splice(0)) reader.native.close();
      writer.native.close();
    },
  };
}
