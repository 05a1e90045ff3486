// What the commands share: finding the database and the organization.
import { readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import type { Command } from 'commander';
import { messageOf, PortolanError } from '../../shared/errors.js';
import { wholeNumber } from '../../shared/number-flags.js';
import { DEFAULT_LIMITS, MIB } from '../limits.js';
import type { Administrator } from '../store/audit.js';
import { openDatabase, type Database, type Location } from '../store/database.js';
import { findOrganization } from '../store/organizations.js';

export interface DatabaseOptions {
  data?: string;
  databaseUrl?: string;
}

export type OrganizationOptions = DatabaseOptions & { org: string };

export function withDatabaseOptions(command: Command): Command {
  return command
    .option('--data <dir>', 'the folder of a SQLite database (or PORTOLAN_DATA)')
    .option('--database-url <url>', 'a PostgreSQL database (or PORTOLAN_DATABASE_URL, or the same with _FILE)');
}

export function withOrganizationOptions(command: Command): Command {
  return withDatabaseOptions(command).requiredOption('--org <name>', 'the organization');
}

export function withSnapshotLimit(command: Command): Command {
  const about = "the most that one repository's findings may take";
  return command.option('--max-snapshot-mib <number>', about, wholeNumber(1, 256), DEFAULT_LIMITS.snapshotBytes / MIB);
}

export function urlFromEnvironment(): string | undefined {
  const { PORTOLAN_DATABASE_URL: url, PORTOLAN_DATABASE_URL_FILE: file } = process.env;
  try {
    return url || (file ? readFileSync(file, 'utf8').trim() : undefined);
  } catch (error) {
    throw new PortolanError(`Cannot read PORTOLAN_DATABASE_URL_FILE: ${messageOf(error)}`);
  }
}

/** A flag outranks the environment. */
export function locationOf(options: DatabaseOptions): Location {
  const flagged = options.data !== undefined || options.databaseUrl !== undefined;
  const folder = flagged ? options.data : process.env.PORTOLAN_DATA;
  const url = flagged ? options.databaseUrl : urlFromEnvironment();
  if (folder && !url) return { kind: 'sqlite', folder };
  if (folder || !url) throw new PortolanError('Give either --data DIR, for SQLite, or --database-url URL.');
  if (/^postgres(ql)?:\/\//.test(url)) return { kind: 'postgres', url };
  throw new PortolanError('The database URL must begin with postgres://.');
}

export async function usingDatabase<Result>(
  options: DatabaseOptions,
  work: (database: Database) => Promise<Result>,
  { create = false } = {},
): Promise<Result> {
  const database = await openDatabase(locationOf(options), { create });
  try {
    return await work(database);
  } finally {
    await database.close();
  }
}

/** The user of this command, as the audit log names them. */
export function commandActor(): string {
  try {
    return `cli:${userInfo().username}`;
  } catch {
    // A container may run under an id that has no name.
    return `cli:${process.getuid?.()}`;
  }
}

export function administering(
  options: OrganizationOptions,
  work: (database: Database, by: Administrator) => Promise<void>,
): Promise<void> {
  return usingDatabase(options, async (database) => {
    const { id } = await findOrganization(database, options.org);
    await work(database, { organization: id, actor: commandActor() });
  });
}
