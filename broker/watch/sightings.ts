import { join } from 'node:path';
import type { LocalFinding } from '../../shared/inventory/local.js';
import { openStateDatabase, type StateDatabase } from '../../shared/state-database.js';

const MIGRATIONS = [
  `CREATE TABLE sightings (key TEXT PRIMARY KEY, root TEXT NOT NULL, device TEXT NOT NULL, findings TEXT NOT NULL);`,
];

interface Sighting {
  /** The PATH that it was found under, absolute but with its links unresolved. */
  root: string;
  /** The file system that it lay on. */
  device: string;
}

/** The last good scan of each repository, which tells a later failure from a change. Unlike the cache, it lasts. */
export class Sightings {
  private readonly database: StateDatabase;

  constructor(state: string) {
    this.database = openStateDatabase(join(state, 'sightings.db'), MIGRATIONS, 'write');
  }

  get(key: string): Sighting | undefined {
    return this.database.prepare<[string], Sighting>('SELECT root, device FROM sightings WHERE key = ?').get(key);
  }

  findings(key: string): LocalFinding[] {
    const json = this.database
      .prepare<[string], string>('SELECT findings FROM sightings WHERE key = ?')
      .pluck()
      .get(key);
    return JSON.parse(json ?? '[]') as LocalFinding[];
  }

  record(key: string, { root, device }: Sighting, findings: LocalFinding[]): void {
    this.database
      .prepare(
        `INSERT INTO sightings VALUES (@key, @root, @device, @findings)
         ON CONFLICT DO UPDATE SET root = @root, device = @device, findings = @findings
         WHERE (root, device, findings) != (@root, @device, @findings)`,
      )
      .run({ key, root, device, findings: JSON.stringify(findings) });
  }

  forget(key: string): void {
    this.database.prepare('DELETE FROM sightings WHERE key = ?').run(key);
  }

  close(): void {
    this.database.close();
  }
}
