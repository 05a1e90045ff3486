import { chmodSync, closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { messageOf, PortolanError } from './errors.js';

export type StateDatabase = Database.Database;

/** `copy` works on a copy in memory, so changes are forgotten. */
type StateAccess = 'read' | 'write' | 'copy';

/**
 * Opens a SQLite file that only its owner can read. Each of `migrations` is one version of the format:
 * append to them, never change one.
 */
export function openStateDatabase(file: string, migrations: string[], access: StateAccess): StateDatabase {
  let database: StateDatabase | undefined;
  try {
    database = open(file, access);
    migrate(database, migrations, access);
    if (access !== 'copy') return database;
    const bytes = database.serialize();
    database.close();
    return new Database(bytes);
  } catch (error) {
    database?.close();
    if (error instanceof PortolanError) throw error;
    throw new PortolanError(
      `Cannot open ${file}: ${messageOf(error)}`,
      'Check the permissions and free space of the state folder. If the file is damaged, delete it: the next scan rebuilds it.',
    );
  }
}

function open(file: string, access: StateAccess): StateDatabase {
  const timeout = 30_000;
  if (access === 'read') return new Database(file, { readonly: true, timeout });
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  // SQLite would create the file readable by all. Its journal takes the file's mode. An existing file is not opened
  // here, because closing any descriptor of it would drop this process's locks.
  if (!existsSync(file)) closeSync(openSync(file, 'a', 0o600));
  chmodSync(file, 0o600);
  return new Database(file, { timeout });
}

function migrate(database: StateDatabase, migrations: string[], access: StateAccess): void {
  const version = (): number => database.pragma('user_version', { simple: true }) as number;
  if (version() > migrations.length) {
    throw new PortolanError(`${database.name} was written by a later version of Portolan.`, 'Upgrade Portolan.');
  }
  if (access === 'read' || version() === migrations.length) return;
  database
    .transaction(() => {
      for (const migration of migrations.slice(version())) database.exec(migration);
      database.pragma(`user_version = ${migrations.length}`);
    })
    .immediate();
}
