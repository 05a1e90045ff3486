import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Statement } from 'better-sqlite3';
import { PortolanError } from '../../shared/errors.js';
import type { SourcePlace } from '../../shared/inventory/local.js';
import { openStateDatabase, type StateDatabase } from '../../shared/state-database.js';
import type { Meanings } from './anonymize.js';
import type { NameKind } from './key.js';

const FILE = 'dictionary.db';

const MIGRATIONS = [
  `CREATE TABLE repositories (key TEXT PRIMARY KEY, name TEXT NOT NULL, location TEXT);
   CREATE TABLE names (pseudonym TEXT PRIMARY KEY, kind TEXT NOT NULL, text TEXT NOT NULL) WITHOUT ROWID;
   CREATE TABLE places (id TEXT PRIMARY KEY, repository TEXT NOT NULL, places TEXT NOT NULL, gone_at INTEGER);
   CREATE INDEX places_by_repository ON places (repository);
   CREATE INDEX places_by_age ON places (gone_at) WHERE gone_at IS NOT NULL;`,
];

/** An aggregator shows old evidence until it hears of the change, and in its history. */
const KEEP_GONE_PLACES_MS = 90 * 24 * 3600 * 1000;

export interface KnownRepository {
  /** The real key, not its pseudonym. */
  key: string;
  name: string;
  /** The folder where it was last seen. */
  location: string;
}

export type Meaning =
  | { pseudonym: string; kind: NameKind; text: string }
  /** `gone` when the latest scan no longer found it. */
  | { pseudonym: string; kind: 'place'; repository: string; places: SourcePlace[]; gone: boolean };

/** What each pseudonym that a broker made stands for. Names are kept for good, so that history stays readable. */
export class Dictionary {
  /** Prepared once, as the view looks up every pseudonym of an inventory. */
  private finders?: {
    names: Statement<string[], Meaning>;
    places: Statement<string[], { id: string; name: string; places: string; gone_at: number | null }>;
  };

  private constructor(private readonly database: StateDatabase) {}

  static open(state: string): Dictionary {
    return new Dictionary(openStateDatabase(join(state, FILE), MIGRATIONS, 'write'));
  }

  /** Safe beside a running broker, whose changes it sees. */
  static read(state: string): Dictionary {
    if (!existsSync(join(state, FILE))) {
      throw new PortolanError(
        `${state} holds no broker state.`,
        'Pass the folder that `portolan broker` got as --state.',
      );
    }
    return new Dictionary(openStateDatabase(join(state, FILE), MIGRATIONS, 'read'));
  }

  /** Only a `complete` record marks the repository's other places as gone. */
  record({ key, name, location }: KnownRepository, { names, places }: Meanings, complete: boolean): void {
    const { database } = this;
    const addName = database.prepare(
      'INSERT INTO names VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET text = excluded.text WHERE text != excluded.text',
    );
    const setPlaces = database.prepare('INSERT OR REPLACE INTO places VALUES (?, ?, ?, NULL)');
    const markGone = database.prepare('UPDATE places SET gone_at = ? WHERE id = ?');
    const current = database.prepare<[string], [string, string]>(
      'SELECT id, places FROM places WHERE repository = ? AND gone_at IS NULL',
    );
    const write = database.transaction(() => {
      database.prepare('INSERT OR REPLACE INTO repositories VALUES (?, ?, ?)').run(key, name, location);
      for (const [pseudonym, { kind, text }] of names) addName.run(pseudonym, kind, text);
      const before = new Map(current.raw().all(key));
      for (const [id, found] of places) {
        const text = JSON.stringify(found);
        if (before.get(id) !== text) setPlaces.run(id, key, text);
        before.delete(id);
      }
      if (complete) for (const id of before.keys()) markGone.run(Date.now(), id);
      database.prepare('DELETE FROM places WHERE gone_at < ?').run(Date.now() - KEEP_GONE_PLACES_MS);
    });
    write.immediate();
  }

  /** Its names and places can still be looked up. */
  retire(key: string): void {
    const { database } = this;
    const write = database.transaction(() => {
      database.prepare('UPDATE repositories SET location = NULL WHERE key = ?').run(key);
      database.prepare('UPDATE places SET gone_at = ? WHERE repository = ? AND gone_at IS NULL').run(Date.now(), key);
    });
    write.immediate();
  }

  /** All that are not retired. */
  repositories(): KnownRepository[] {
    return this.database
      .prepare<[], KnownRepository>('SELECT * FROM repositories WHERE location IS NOT NULL ORDER BY name, key')
      .all();
  }

  /** The meanings of the pseudonyms that start with `prefix`. The empty prefix gives all. */
  find(prefix: string): Meaning[] {
    const range = [prefix, `${prefix}g`];
    this.finders ??= {
      names: this.database.prepare('SELECT * FROM names WHERE pseudonym >= ? AND pseudonym < ?'),
      places: this.database.prepare(
        'SELECT id, name, places, gone_at FROM places JOIN repositories ON key = repository WHERE id >= ? AND id < ?',
      ),
    };
    const names = this.finders.names.all(...range);
    const places = this.finders.places.all(...range).map((row): Meaning => ({
      pseudonym: row.id,
      kind: 'place',
      repository: row.name,
      places: JSON.parse(row.places) as SourcePlace[],
      gone: row.gone_at !== null,
    }));
    return [...names, ...places];
  }

  /** Differs after another connection has changed the dictionary. */
  version(): number {
    return this.database.pragma('data_version', { simple: true }) as number;
  }

  close(): void {
    this.database.close();
  }
}
