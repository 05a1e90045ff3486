import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import protobuf from 'protobufjs';
import type { Stats } from '../../shared/inventory/document.js';
import { openStateDatabase, type StateDatabase } from '../../shared/state-database.js';
import type { Snapshot } from '../../shared/wire/chunks.js';
import { itemId } from '../../shared/wire/digest.js';
import type { BrokerId, Digest, ItemId, KeyId, Offered, Pseudonym } from '../../shared/wire/messages.js';
import type { Repository, Scan } from '../../shared/wire/messages.js';

const MIGRATIONS = [
  `CREATE TABLE broker (id TEXT NOT NULL);
   CREATE TABLE repositories (key TEXT PRIMARY KEY, key_id TEXT NOT NULL, previous TEXT, status TEXT NOT NULL, scan TEXT);
   CREATE TABLE snapshots (key TEXT PRIMARY KEY REFERENCES repositories ON DELETE CASCADE,
     labels TEXT NOT NULL, repository TEXT NOT NULL, items BLOB NOT NULL);
   CREATE TABLE acknowledged (key TEXT PRIMARY KEY REFERENCES repositories ON DELETE CASCADE,
     digest TEXT NOT NULL, ids BLOB NOT NULL);`,
];

/** A repository's key, and its key under the previous organization key. */
interface Keys {
  key: Pseudonym;
  previous?: Pseudonym;
}

export type Entry = Offered & { removed: boolean };

interface OutboxOptions {
  keyId: KeyId;
  previousKeyId?: KeyId;
  /** Names the setting under which labels are made. Snapshots made under another are not sent. */
  labels: string;
  access: 'write' | 'copy';
}

interface Row {
  key: Pseudonym;
  previous: Pseudonym | null;
  status: 'current' | 'stale' | 'removed';
  scan: string | null;
}

/**
 * The latest state of each repository, and the last that was acknowledged. It holds state and not events, so it does
 * not grow while the aggregator is away. It is on disk, so memory does not grow with the number of repositories.
 */
export class Outbox {
  readonly broker: BrokerId;
  private readonly database: StateDatabase;

  constructor(
    state: string,
    private readonly options: OutboxOptions,
  ) {
    const file = join(state, 'outbox.db');
    // The id is made in the file even for a copy, so that a dry run shows the id that will be sent.
    const stored = openStateDatabase(file, MIGRATIONS, 'write');
    stored
      .prepare('INSERT INTO broker SELECT ? WHERE NOT EXISTS (SELECT 1 FROM broker)')
      .run(randomBytes(16).toString('hex'));
    this.broker = stored.prepare('SELECT id FROM broker').pluck().get() as BrokerId;
    stored.close();
    this.database = openStateDatabase(file, MIGRATIONS, options.access);
  }

  put(snapshot: Snapshot, previous: Pseudonym | undefined, stats: Stats): void {
    const { key } = snapshot.repository;
    this.write(() => {
      const before = this.entry(key)?.scan;
      const same = before?.digest === snapshot.digest;
      const changedAt = same ? before.changedAt : Math.floor(Date.now() / 1000);
      const { files, parsed, cached } = stats;
      const scan: Scan = { digest: snapshot.digest, changedAt, stats: { files, parsed, cached } };
      this.setStatus({ key, previous }, 'current');
      this.run('UPDATE repositories SET scan = ? WHERE key = ?', JSON.stringify(scan), key);
      if (same) return;
      const items = protobuf.Writer.create();
      for (const bytes of snapshot.items.values()) items.bytes(bytes);
      const header = JSON.stringify(snapshot.repository);
      this.run(
        'INSERT OR REPLACE INTO snapshots VALUES (?, ?, ?, ?)',
        key,
        this.options.labels,
        header,
        items.finish(),
      );
    });
  }

  setStatus({ key, previous }: Keys, status: Row['status']): void {
    this.run(
      `INSERT INTO repositories VALUES (?, ?, ?, ?, NULL)
       ON CONFLICT DO UPDATE SET previous = excluded.previous, status = excluded.status`,
      key,
      this.options.keyId,
      previous ?? null,
      status,
    );
  }

  /** In the order of the pseudonyms, which says nothing of the real names. */
  keys(): Pseudonym[] {
    const { keyId, previousKeyId } = this.options;
    return this.database
      .prepare(`SELECT key FROM repositories WHERE key_id = ? OR (key_id = ? AND status = 'removed') ORDER BY key`)
      .pluck()
      .all(keyId, previousKeyId ?? null) as Pseudonym[];
  }

  entry(key: Pseudonym): Entry | undefined {
    const row = this.database
      .prepare<string[], Row & { key_id: KeyId }>(
        `SELECT key, key_id, previous, status, iif(labels = ?, scan, NULL) AS scan
         FROM repositories LEFT JOIN snapshots USING (key) WHERE key = ?`,
      )
      .get(this.options.labels, key);
    if (!row) return undefined;
    // A removal that was still unsent when the key changed must not hold up the rotation.
    const previous = row.key_id === this.options.previousKeyId ? key : row.previous;
    return {
      key,
      ...(previous && this.options.previousKeyId && { previous }),
      ...(row.scan !== null && { scan: JSON.parse(row.scan) as Scan }),
      stale: row.status === 'stale' || row.scan === null,
      removed: row.status === 'removed',
    };
  }

  /** The latest snapshot with its scan, read together because another process may be writing. */
  latest(key: Pseudonym): { snapshot: Snapshot; scan: Scan } | undefined {
    const row = this.database
      .prepare<string[], { scan: string; repository: string; items: Buffer }>(
        'SELECT scan, repository, items FROM repositories JOIN snapshots USING (key) WHERE key = ? AND labels = ?',
      )
      .get(key, this.options.labels);
    if (!row) return undefined;
    const items = new Map<ItemId, Uint8Array>();
    for (const reader = protobuf.Reader.create(row.items); reader.pos < reader.len;) {
      const bytes = reader.bytes();
      items.set(itemId(bytes), bytes);
    }
    const scan = JSON.parse(row.scan) as Scan;
    return { scan, snapshot: { repository: JSON.parse(row.repository) as Repository, digest: scan.digest, items } };
  }

  acknowledgedDigest(key: Pseudonym): Digest | undefined {
    return this.database.prepare('SELECT digest FROM acknowledged WHERE key = ?').pluck().get(key) as
      Digest | undefined;
  }

  /** The base for a delta, if `digest` is the last that was acknowledged. */
  base(key: Pseudonym, digest: Digest): { digest: Digest; ids: Set<ItemId> } | undefined {
    const bytes = this.database
      .prepare('SELECT ids FROM acknowledged WHERE key = ? AND digest = ?')
      .pluck()
      .get(key, digest) as Buffer | undefined;
    return bytes && { digest, ids: new Set(bytes.toString('hex').match(/.{32}/g) as ItemId[] | null) };
  }

  acknowledge({ repository, digest, items }: Snapshot): void {
    const ids = Buffer.from([...items.keys()].join(''), 'hex');
    this.run(
      'INSERT OR REPLACE INTO acknowledged SELECT key, ?, ? FROM repositories WHERE key = ?',
      digest,
      ids,
      repository.key,
    );
  }

  /** Does nothing if the repository came back in the meantime. */
  acknowledgeRemoval(key: Pseudonym): void {
    this.write(() => {
      const previous = this.entry(key)?.previous ?? null;
      if (!this.entry(key)?.removed) return;
      this.run('DELETE FROM repositories WHERE key IN (?, ?)', key, previous);
    });
  }

  /** Call once the aggregator has accepted the key: what was made under keys that are not in use is then of no use. */
  dropOtherKeys(): void {
    const { keyId, previousKeyId = keyId } = this.options;
    this.run('DELETE FROM repositories WHERE key_id NOT IN (?, ?)', keyId, previousKeyId);
  }

  close(): void {
    this.database.close();
  }

  private run(sql: string, ...values: unknown[]): void {
    this.database.prepare(sql).run(...values);
  }

  private write(change: () => void): void {
    this.database.transaction(change).immediate();
  }
}
