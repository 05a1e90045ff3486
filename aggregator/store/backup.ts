// A backup is gzipped JSON lines: a heading, a `[table, row]` for each row, and a closing count.
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { pipeline as connect } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';
import { messageOf, PortolanError } from '../../shared/errors.js';
import { audit } from './audit.js';
import { readAllRows, rowsAtOnce, writeAllRows, type Rows } from './copy.js';
import type { Database, Queries } from './database.js';
import { SCHEMA_VERSION } from './migrations.js';
import { INSTALLATION } from './organizations.js';
import { PRIMARY_KEYS, type Tables } from './tables.js';

const FORMAT = 'portolan-backup';
const headingLine = z.object({ format: z.literal(FORMAT), version: z.number() });
const bytes = z.object({ base64: z.string() }).transform(({ base64 }) => Buffer.from(base64, 'base64'));
const laterLine = z.union([
  z.tuple([
    z.enum(Object.keys(PRIMARY_KEYS) as (keyof Tables)[]),
    // The names go into SQL.
    z.record(z.string().regex(/^[a-z_]+$/), z.union([z.string(), z.number(), z.null(), bytes])),
  ]),
  z.object({ rows: z.number() }),
]);

async function* linesOf(sql: Queries): AsyncGenerator<string> {
  yield `${JSON.stringify({ format: FORMAT, version: SCHEMA_VERSION })}\n`;
  let count = 0;
  for await (const { table, rows } of readAllRows(sql)) {
    for (const row of rows) {
      for (const [name, value] of Object.entries(row)) {
        if (Buffer.isBuffer(value)) row[name] = { base64: value.toString('base64') };
      }
    }
    count += rows.length;
    yield rows.map((row) => `${JSON.stringify([table, row])}\n`).join('');
  }
  yield `${JSON.stringify({ rows: count })}\n`;
}

/** Writes one moment of the database, which may be in use. The file appears complete or not at all. */
export async function backUp(database: Database, file: string, actor: string): Promise<void> {
  const partial = `${file}.${process.pid}.partial`;
  try {
    await database.read((sql) =>
      pipeline(linesOf(sql), createGzip({ level: 1 }), createWriteStream(partial, { mode: 0o600, flush: true })),
    );
    await rename(partial, file);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw new PortolanError(`Cannot write ${file}: ${messageOf(error)}`);
  }
  await database.write(['organizations'], (transaction) =>
    audit(transaction, { organization: INSTALLATION, actor }, 'backup.create', file),
  );
}

async function* parseBackup(file: string): AsyncGenerator<Rows> {
  const text = connect(createReadStream(file), createGunzip(), () => undefined);
  let batch: Rows | undefined;
  let count: number | undefined;
  let complete = false;
  for await (const line of createInterface({ input: text })) {
    if (count === undefined) {
      const { version } = headingLine.parse(JSON.parse(line));
      if (version !== SCHEMA_VERSION) {
        const advice = 'Restore it with the release that wrote it, and then upgrade.';
        throw new PortolanError(`${file} has schema version ${version}, not ${SCHEMA_VERSION}.`, advice);
      }
      count = 0;
      continue;
    }
    const parsed = laterLine.parse(JSON.parse(line));
    complete = 'rows' in parsed && parsed.rows === count;
    if ('rows' in parsed) continue;
    const [table, row] = parsed;
    if (batch?.table !== table || batch.rows.length === rowsAtOnce(table)) {
      if (batch) yield batch;
      batch = { table, rows: [] };
    }
    batch.rows.push(row);
    count++;
  }
  if (!complete) throw new Error('rows are missing');
  if (batch) yield batch;
}

async function* rowsOf(file: string): AsyncGenerator<Rows> {
  try {
    yield* parseBackup(file);
  } catch (error) {
    if (error instanceof PortolanError) throw error;
    const cause = error instanceof z.ZodError || error instanceof SyntaxError ? 'a line is damaged' : messageOf(error);
    throw new PortolanError(`Cannot read ${file} as a backup: ${cause}.`, 'Nothing was restored.');
  }
}

/** Returns the number of organizations. */
export function restore(database: Database, file: string, actor: string): Promise<number> {
  return writeAllRows(database, rowsOf(file), { actor, action: 'backup.restore', subject: file });
}
