import { sql as fragment } from 'kysely';
import { PortolanError } from '../../shared/errors.js';
import type { Database, Queries } from './database.js';

/** How each database spells what the tables need. */
const DIALECTS = {
  sqlite: { key: 'text', bytes: 'blob', narrow: 'without rowid' },
  // Keys sort by byte, as in SQLite.
  postgres: { key: 'text collate "C"', bytes: 'bytea', narrow: '' },
};

type Migration = (types: (typeof DIALECTS)[Database['kind']], kind: Database['kind']) => string;

/** Each takes the schema one version on. Append to this list; never edit what was released. */
const MIGRATIONS: Migration[] = [
  ({ key, bytes, narrow }, kind) => `
    create table organizations (
      id ${key} primary key, name ${key} not null unique, created_at bigint not null, key_id text,
      inventory bigint not null unique, next_key_id text, next_inventory bigint unique, revision bigint not null,
      linked_by text not null);
    create table tokens (
      id ${key} primary key, organization ${key} not null, hash ${key} not null unique, name text not null,
      role text not null, created_at bigint not null, expires_at bigint, revoked_at bigint);
    create index tokens_by_organization on tokens (organization);
    create table audit (
      organization ${key} not null, sequence bigint not null, at bigint not null, actor text not null,
      action text not null, subject text not null, primary key (organization, sequence));
    create table brokers (
      organization ${key} not null, id ${key} not null, version text not null, key_id text not null, token text,
      first_seen bigint not null, last_seen bigint not null, primary key (organization, id)) ${narrow};
    create table changes (
      organization ${key} not null, sequence bigint not null, at bigint not null, action text not null,
      section text not null, key ${key} not null, kind text, type text, repository ${key}, entry text not null,
      primary key (organization, sequence));
    create index changes_by_kind on changes (organization, kind, sequence) where section = 'components';
    create table webhooks (
      id ${key} primary key, organization ${key} not null, url text not null, secret text not null,
      events text not null, created_at bigint not null);
    create index webhooks_by_organization on webhooks (organization);
    create table deliveries (
      id ${key} primary key, organization ${key} not null, webhook ${key} not null, repository ${key},
      body text not null, state text not null, attempts integer not null, due_at bigint not null, problem text);
    create index deliveries_due on deliveries (state, due_at);
    create index deliveries_by_webhook on deliveries (webhook, state, due_at);

    create table repositories (
      inventory bigint not null, key ${key} not null, name ${key} not null, commit_id text, digest text not null,
      broker ${key} not null, changed_at bigint not null, first_seen bigint not null, updated_at bigint not null,
      files bigint not null, parsed bigint not null, cached bigint not null, findings integer not null,
      skipped integer not null, primary key (inventory, key));
    create table contents (
      inventory bigint not null, repository ${key} not null, items ${bytes} not null,
      primary key (inventory, repository));
    create table sightings (
      inventory bigint not null, repository ${key} not null, broker ${key} not null, stale integer not null,
      primary key (inventory, repository, broker)) ${narrow};
    create index sightings_by_broker on sightings (broker, inventory, repository, stale);
    create table chunks (
      inventory bigint not null, broker ${key} not null, repository ${key} not null, position integer not null,
      heading text not null, size integer not null, at bigint not null, removed text not null, added ${bytes} not null,
      primary key (inventory, repository, broker, position));
    create table moves (
      inventory bigint not null, repository ${key} not null, successor ${key},
      primary key (inventory, repository)) ${narrow};

    create table skipped_files (
      inventory bigint not null, repository ${key} not null, file ${key} not null, reason ${key} not null,
      primary key (inventory, repository, file, reason)) ${narrow};
    create table labels (
      inventory bigint not null, repository ${key} not null, name ${key} not null, label ${key} not null,
      primary key (inventory, repository, name, label)) ${narrow};
    create index labels_by_name on labels (name, inventory, label);
    create table surfaces (
      inventory bigint not null, repository ${key} not null, surface text not null,
      primary key (inventory, repository));
    create table offers (
      inventory bigint not null, host ${key} not null, repository ${key} not null,
      primary key (inventory, host, repository)) ${narrow};
    create table unlinked (
      inventory bigint not null, repository ${key} not null, revision bigint not null,
      primary key (inventory, repository)) ${narrow};
    create index unlinked_in_order on unlinked (inventory, revision, repository);

    create table parts (
      inventory bigint not null, repository ${key} not null, asked text not null, graph text not null,
      primary key (inventory, repository));
    create table asks (
      inventory bigint not null, host ${key} not null, repository ${key} not null,
      primary key (inventory, host, repository)) ${narrow};
    create table entries (
      inventory bigint not null, key ${key} not null, kind text, catalog text, category text, type text,
      sensitivity text, target ${key}, first_seen bigint not null, repositories integer not null,
      evidence integer not null, variants text not null, primary key (inventory, key));
    create index entries_by_kind on entries (kind, inventory, key) where kind is not null;
    create index entries_by_catalog on entries (catalog, inventory, key) where catalog is not null;
    create index entries_by_category on entries (category, inventory, key) where category is not null;
    create index entries_by_type on entries (type, inventory, key) where type is not null;
    create index entries_by_sensitivity on entries (sensitivity, inventory, key) where sensitivity is not null;
    create index entries_by_target on entries (target, inventory, key) where target is not null;
    create table mentions (
      inventory bigint not null, entry ${key} not null, repository ${key} not null,
      primary key (inventory, entry, repository)) ${narrow};
    ${kind === 'postgres' ? UNCOMPRESSED : ''}`,
];

/** PostgreSQL's own compression would take longer than all the rest of an update. */
const UNCOMPRESSED = `
  alter table contents alter items set storage external;
  alter table chunks alter added set storage external;
  alter table parts alter graph set storage external`;

export const SCHEMA_VERSION = MIGRATIONS.length;

async function versionOf(sql: Queries): Promise<number> {
  const { rows } = await fragment<{ version: number | null }>`select max(version) as version from migrations`.execute(
    sql,
  );
  return rows[0]?.version ?? 0;
}

/** Safe when several processes start at once. */
export async function migrate(database: Database): Promise<void> {
  // A current database is only read, so it opens on a full disk too. A real fault shows again below.
  if ((await database.read(versionOf).catch(() => 0)) === SCHEMA_VERSION) return;
  await database.write(['migrations'], async ({ sql }) => {
    await fragment`create table if not exists migrations (version integer primary key)`.execute(sql);
    const version = await versionOf(sql);
    if (version > SCHEMA_VERSION) {
      throw new PortolanError(
        `The database has schema version ${version}, and this program knows ${SCHEMA_VERSION}.`,
        'Upgrade portolan-aggregator.',
      );
    }
    for (const [index, migration] of MIGRATIONS.entries()) {
      if (index < version) continue;
      for (const statement of migration(DIALECTS[database.kind], database.kind).split(';')) {
        if (statement.trim()) await fragment.raw(statement).execute(sql);
      }
      await fragment`insert into migrations values (${index + 1})`.execute(sql);
    }
  });
}
