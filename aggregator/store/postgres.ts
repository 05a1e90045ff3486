import { CompiledQuery, Kysely, PostgresDialect, sql as fragment } from 'kysely';
import pg from 'pg';
import { messageOf, PortolanError } from '../../shared/errors.js';
import { inBatches, type Database, type Notice, type Queries, type Transaction } from './database.js';
import type { Tables } from './tables.js';

const CHANNEL = 'portolan';
const RECONNECT_MS = 500;
const POOL_SIZE = 10;

/**
 * Every query is written for an index. The planner's statistics know nothing of an inventory that was just loaded, and
 * would have it read and sort all of one to give a page.
 */
const PLANNER_SETTINGS = 'set enable_seqscan = off; set enable_sort = off; set jit = off';

function clientSettings(url: string): pg.ClientConfig {
  const types = new pg.TypeOverrides();
  // Times and counts all fit in a double.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  return { connectionString: url, types, keepAlive: true, connectionTimeoutMillis: 30_000, application_name: CHANNEL };
}

/** Keeps one connection listening, and says `anything` after each gap. Returns the function that ends it. */
function keepListening(url: string, tell: (notice: Notice) => void): () => Promise<void> {
  let client: pg.Client;
  let retry: NodeJS.Timeout | undefined;
  let ended = false;
  function start(): void {
    const current = (client = new pg.Client(clientSettings(url)));
    let failed = false;
    const restart = (): void => {
      if (failed || ended) return;
      failed = true;
      current.end().catch(() => undefined);
      retry = setTimeout(start, RECONNECT_MS);
    };
    current.on('error', restart).on('end', restart);
    current.on('notification', ({ payload }) => tell(payload as Notice));
    current
      .connect()
      .then(() => current.query(`listen ${CHANNEL}`))
      .then(() => tell('anything'), restart);
  }
  start();
  return async () => {
    ended = true;
    clearTimeout(retry);
    await client.end();
  };
}

function bulkInsert(sql: Queries): Transaction['insert'] {
  return async (table, rows, onConflict = '') => {
    if (rows[0] === undefined) return;
    const columns = Object.keys(rows[0]) as (keyof (typeof rows)[number] & string)[];
    for (const batch of inBatches(rows, 2000)) {
      const values: unknown[] = [];
      const tuples = batch.map((row) => `(${columns.map((column) => `$${values.push(row[column])}`).join()})`);
      const text = `insert into ${table} (${columns.join()}) values ${tuples.join()} ${onConflict}`;
      await sql.executeQuery(CompiledQuery.raw(text, values));
    }
  };
}

export async function openPostgres(url: string): Promise<Database> {
  const pool = new pg.Pool({ ...clientSettings(url), max: POOL_SIZE });
  // A connection that breaks is replaced; whoever was using it gets the error from the query.
  pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
  try {
    await pool.query('select 1');
  } catch (error) {
    await pool.end();
    const cause: unknown = error instanceof AggregateError ? error.errors[0] : error;
    throw new PortolanError(
      `Cannot connect to PostgreSQL: ${messageOf(cause)}`,
      'Check the database address, and that the database exists.',
    );
  }
  const kysely = new Kysely<Tables>({
    dialect: new PostgresDialect({
      pool,
      onCreateConnection: async (connection) =>
        void (await connection.executeQuery(CompiledQuery.raw(PLANNER_SETTINGS))),
    }),
  });
  const listeners = new Set<(notice: Notice) => void>();
  let stopListening: (() => Promise<void>) | undefined;

  return {
    kind: 'postgres',
    read: (work) => kysely.transaction().setIsolationLevel('repeatable read').setAccessMode('read only').execute(work),
    write: (locks, work) =>
      kysely
        .transaction()
        .setIsolationLevel('read committed')
        .execute(async (sql) => {
          for (const lock of locks.toSorted()) {
            // The timeout frees the lock of a replica that vanished without closing its connection.
            await fragment`select set_config('idle_in_transaction_session_timeout', '60s', true),
              pg_advisory_xact_lock(hashtextextended(${`${CHANNEL}:${lock}`}, 0))`.execute(sql);
          }
          const notices = new Set<Notice>();
          const result = await work({ sql, insert: bulkInsert(sql), announce: (notice) => notices.add(notice) });
          for (const notice of notices) await fragment`select pg_notify(${CHANNEL}, ${notice})`.execute(sql);
          return result;
        }),
    listen(listener) {
      stopListening ??= keepListening(url, (notice) => [...listeners].forEach((each) => each(notice)));
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    async close() {
      await stopListening?.();
      await pool.end();
    },
  };
}
