// Copies a whole installation, row by row, so that the source and the target may be different kinds of database.
import { sql as fragment } from 'kysely';
import { PortolanError } from '../../shared/errors.js';
import { audit, type AuditAction } from './audit.js';
import type { Database, Queries } from './database.js';
import { INSTALLATION, listOrganizations } from './organizations.js';
import { PRIMARY_KEYS, type Tables } from './tables.js';

export interface Rows {
  table: keyof Tables;
  rows: Record<string, unknown>[];
}

/** Tables in which one row may hold a whole repository. */
const WIDE = new Set<keyof Tables>(['contents', 'parts', 'chunks']);

export const rowsAtOnce = (table: keyof Tables): number => (WIDE.has(table) ? 10 : 1000);

export async function* readAllRows(sql: Queries): AsyncGenerator<Rows> {
  for (const table of Object.keys(PRIMARY_KEYS) as (keyof Tables)[]) {
    const columns: string[] = PRIMARY_KEYS[table];
    const key = fragment.join(columns.map((column) => fragment.ref(column)));
    let after = fragment``;
    for (;;) {
      const { rows } = await fragment<Rows['rows'][number]>`
        select * from ${fragment.table(table)} ${after} order by ${key} limit ${rowsAtOnce(table)}`.execute(sql);
      const last = rows.at(-1);
      if (!last) break;
      yield { table, rows };
      after = fragment`where (${key}) > (${fragment.join(columns.map((column) => last[column]))})`;
    }
  }
}

/** Fills a database that has no organizations, wholly or not at all. Returns the number of organizations. */
export function writeAllRows(
  database: Database,
  source: AsyncIterable<Rows>,
  note: { actor: string; action: AuditAction; subject: string },
): Promise<number> {
  return database.write(['organizations'], async (transaction) => {
    if ((await listOrganizations(transaction.sql)).length > 0) {
      throw new PortolanError('The target database already holds organizations.', 'Give a new, empty one.');
    }
    for await (const { table, rows } of source) await transaction.insert(table, rows as Tables[keyof Tables][]);
    await audit(transaction, { organization: INSTALLATION, actor: note.actor }, note.action, note.subject);
    transaction.announce('anything');
    return (await listOrganizations(transaction.sql)).length;
  });
}
