import { sql as fragment, type Kysely } from 'kysely';
import { migrate } from './migrations.js';
import { PRIMARY_KEYS, type Tables } from './tables.js';

export type Location = { kind: 'sqlite'; folder: string } | { kind: 'postgres'; url: string };

/** A connection inside a transaction. */
export type Queries = Kysely<Tables>;

/**
 * A hint that something changed, in this process or another. Listeners read the database for the facts, so a
 * notice may be repeated, or be `anything` when the details were lost.
 */
export type Notice = 'anything' | 'access' | 'deliveries' | `inventory:${string}`;

export interface Transaction {
  sql: Queries;
  /** Inserts many rows far faster than the query builder. `onConflict` is SQL, such as `on conflict do nothing`. */
  insert: <Table extends keyof Tables>(
    table: Table,
    rows: readonly Tables[Table][],
    onConflict?: string,
  ) => Promise<void>;
  /** Tells every process, once the transaction has committed. */
  announce(notice: Notice): void;
}

/** All that differs between SQLite and PostgreSQL. */
export interface Database {
  readonly kind: Location['kind'];
  /** Everything that `work` reads is of one moment. */
  read<Result>(work: (sql: Queries) => Promise<Result>): Promise<Result>;
  /** Runs `work` atomically and durably, apart from every other writer that names one of the same locks. */
  write<Result>(locks: string[], work: (transaction: Transaction) => Promise<Result>): Promise<Result>;
  /** Returns the function that stops listening. */
  listen(listener: (notice: Notice) => void): () => void;
  close(): Promise<void>;
}

/** Opens the database and brings its tables up to date. A missing SQLite file is an error unless `create` is set. */
export async function openDatabase(location: Location, { create = true } = {}): Promise<Database> {
  const database =
    location.kind === 'sqlite'
      ? (await import('./sqlite.js')).openSqlite(location.folder, create)
      : await (await import('./postgres.js')).openPostgres(location.url);
  try {
    await migrate(database);
  } catch (error) {
    await database.close();
    throw error;
  }
  return database;
}

/** Splits a list so that no statement exceeds the databases' limits on parameters. */
export function* inBatches<Item>(items: readonly Item[], size = 500): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** Runs a query with an `in (...)` list of any length. */
export async function selectIn<Key, Row>(keys: Iterable<Key>, query: (keys: Key[]) => Promise<Row[]>): Promise<Row[]> {
  const rows: Row[][] = [];
  for (const batch of inBatches([...keys])) rows.push(await query(batch));
  return rows.flat();
}

/** Inserts rows, replacing those with the same primary key, but for the columns to `keep`. */
export function upsert<Table extends keyof Tables>(
  transaction: Transaction,
  table: Table,
  rows: readonly Tables[Table][],
  keep: string[] = [],
): Promise<void> {
  const key: string[] = PRIMARY_KEYS[table];
  const columns = Object.keys(rows[0] ?? {}).filter((column) => !key.includes(column) && !keep.includes(column));
  const changes = columns.map((column) => `${column} = excluded.${column}`);
  return transaction.insert(table, rows, `on conflict (${key.join()}) do update set ${changes.join()}`);
}

/** Deletes the rows that agree with one of `matches`, which all name the same leading columns of the primary key. */
export async function deleteRows<Table extends keyof Tables>(
  sql: Queries,
  table: Table,
  matches: readonly Partial<Tables[Table]>[],
): Promise<void> {
  const columns = Object.keys(matches[0] ?? {}) as (keyof Tables[Table] & string)[];
  for (const batch of inBatches(matches, 100)) {
    const conditions = batch.map((match) =>
      fragment.join(
        columns.map((column) => fragment`${fragment.ref(column)} = ${match[column]}`),
        fragment` and `,
      ),
    );
    await fragment`delete from ${fragment.table(table)} where ${fragment.join(conditions, fragment` or `)}`.execute(
      sql,
    );
  }
}
