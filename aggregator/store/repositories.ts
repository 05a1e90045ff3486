import { sql as fragment, type SelectQueryBuilder } from 'kysely';
import type { BrokerId, Pseudonym } from '../../shared/wire/messages.js';
import { selectIn, type Queries } from './database.js';
import type { Organization } from './organizations.js';
import type { Tables } from './tables.js';

/** A broker that has sent nothing for this long is shown as stale. */
const SILENT_AFTER_MS = 15 * 60 * 1000;

/** 1 when no broker has a good scan of the repository. */
const STALE = fragment<number>`coalesce((select min(stale) from sightings
  where sightings.inventory = repositories.inventory and sightings.repository = repositories.key), 1)`;

export type RepositoryRow = Tables['repositories'] & { stale: number };

export function selectRepositories(
  sql: Queries,
  inventory: number,
): SelectQueryBuilder<Tables, 'repositories', RepositoryRow> {
  return sql.selectFrom('repositories').selectAll().select(STALE.as('stale')).where('inventory', '=', inventory);
}

export function listRepositories(
  sql: Queries,
  inventory: number,
  { after, limit, stale, broker }: { after: string; limit: number; stale?: boolean; broker?: string },
): Promise<RepositoryRow[]> {
  let query = selectRepositories(sql, inventory).where('key', '>', after as Pseudonym);
  if (stale !== undefined) query = query.where(STALE, '=', Number(stale));
  if (broker !== undefined) {
    const offered = sql.selectFrom('sightings').select('repository').where('inventory', '=', inventory);
    query = query.where('key', 'in', offered.where('broker', '=', broker as BrokerId));
  }
  return query.orderBy('key').limit(limit).execute();
}

export function listSkipped(
  sql: Queries,
  inventory: number,
  repository: string,
  { after, limit }: { after: string; limit: number },
): Promise<Pick<Tables['skipped_files'], 'file' | 'reason'>[]> {
  const [file = '', reason = ''] = after.split(':');
  return sql
    .selectFrom('skipped_files')
    .select(['file', 'reason'])
    .where((row) => row.and({ inventory, repository: repository as Pseudonym }))
    .where(fragment<boolean>`(file, reason) > (${file}, ${reason})`)
    .orderBy('file')
    .orderBy('reason')
    .limit(limit)
    .execute();
}

interface BrokerDescription {
  id: string;
  version: string;
  keyId: string;
  tokenId?: string;
  firstSeen: string;
  lastSeen: string;
  stale: boolean;
  repositories: number;
  staleRepositories: number;
  skipped: number;
}

export async function listBrokers(
  sql: Queries,
  organization: Organization,
  { after, limit, stale }: { after: string; limit: number; stale?: boolean },
): Promise<BrokerDescription[]> {
  const silentBefore = Date.now() - SILENT_AFTER_MS;
  let query = sql.selectFrom('brokers').selectAll().where('organization', '=', organization.id);
  if (stale !== undefined) query = query.where('last_seen', stale ? '<' : '>=', silentBefore);
  const brokers = await query
    .where('id', '>', after as BrokerId)
    .orderBy('id')
    .limit(limit)
    .execute();
  const totals = sql
    .selectFrom('sightings')
    .select((row) => [
      'broker',
      row.fn.countAll<number>().as('repositories'),
      row.fn.sum<number>('stale').as('stale'),
      fragment<number | null>`sum((select skipped from repositories
        where repositories.inventory = sightings.inventory and key = sightings.repository))`.as('skipped'),
    ])
    .where('inventory', '=', organization.inventory)
    .groupBy('broker');
  const ids = brokers.map(({ id }) => id);
  const rows = await selectIn(ids, (some) => totals.where('broker', 'in', some).execute());
  const counts = new Map(rows.map((row) => [row.broker, row]));
  return brokers.map((broker) => ({
    id: broker.id,
    version: broker.version,
    keyId: broker.key_id,
    ...(broker.token !== null && { tokenId: broker.token }),
    firstSeen: new Date(broker.first_seen).toISOString(),
    lastSeen: new Date(broker.last_seen).toISOString(),
    stale: broker.last_seen < silentBefore,
    repositories: counts.get(broker.id)?.repositories ?? 0,
    staleRepositories: counts.get(broker.id)?.stale ?? 0,
    skipped: counts.get(broker.id)?.skipped ?? 0,
  }));
}
