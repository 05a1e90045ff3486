// The yardstick: the same findings, already encoded and hashed, inserted one a row into a table with only a primary
// key. It uses the aggregator's own connection settings and bulk insert, in durable transactions of 10,000 rows.
import { sql } from 'kysely';
import { inBatches, openDatabase, type Location } from '../../../aggregator/store/database.js';
import type { Snapshot } from '../../../shared/wire/chunks.js';

/** Returns the seconds spent in the database. */
export async function bulkInsert(location: Location, snapshots: Snapshot[]): Promise<number> {
  const database = await openDatabase(location);
  const bytes = sql.raw(location.kind === 'sqlite' ? 'blob' : 'bytea');
  const table = sql`create table plain (repository text, id text, item ${bytes}, primary key (repository, id))`;
  await database.write([], (transaction) => table.execute(transaction.sql));
  let seconds = 0;
  for (const some of inBatches(snapshots, Math.ceil(10_000 / snapshots[0]!.items.size))) {
    const rows = some.flatMap(({ repository, items }) =>
      Array.from(items, ([id, item]) => ({ repository: repository.key, id, item })),
    );
    const start = performance.now();
    await database.write([], (transaction) => transaction.insert('plain' as never, rows as never[]));
    seconds += (performance.now() - start) / 1000;
  }
  await database.close();
  return seconds;
}
