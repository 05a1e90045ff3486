import type { Evidence } from '../../shared/inventory/document.js';
import type { AnonymousPlace, Pseudonym } from '../../shared/wire/messages.js';
import { inBatches, type Queries } from './database.js';
import { EMPTY_PART, keyRange, mentionsIn, type Mention, type Part, type Section } from './entries.js';
import type { Tables } from './tables.js';

type Row = Tables['entries'];

interface EntryQuery {
  /** A key, left out. */
  after: string;
  limit: number;
  /** The component that a connection or flow starts at, or that holds the data. */
  owner?: string;
  repository?: string;
  firstSeenSince?: number;
  matching: Partial<Pick<Row, 'kind' | 'catalog' | 'category' | 'type' | 'sensitivity' | 'target'>>;
}

async function readMentions(sql: Queries, inventory: number, repository: string): Promise<Map<string, Mention>> {
  const row = await sql
    .selectFrom('parts')
    .select('graph')
    .where((part) => part.and({ inventory, repository: repository as Pseudonym }))
    .executeTakeFirst();
  return mentionsIn(row ? (JSON.parse(row.graph) as Part) : EMPTY_PART);
}

export async function listEntries(
  sql: Queries,
  inventory: number,
  section: Section,
  { after, limit, owner, repository, firstSeenSince, matching }: EntryQuery,
): Promise<Row[]> {
  const [first, end] = owner === undefined ? keyRange(section) : keyRange(section, owner);
  const start = after > first ? after : first;
  let query = sql
    .selectFrom('entries')
    .selectAll()
    .where((entry) => entry.and({ inventory, ...matching }))
    .orderBy('key')
    .limit(limit);
  if (firstSeenSince !== undefined) query = query.where('first_seen', '>=', firstSeenSince);
  if (repository === undefined) return query.where('key', '>', start).where('key', '<', end).execute();

  const keys = [...(await readMentions(sql, inventory, repository)).keys()].filter((key) => key > start && key < end);
  const rows: Row[] = [];
  for (const some of inBatches(keys.sort())) {
    if (rows.length < limit) rows.push(...(await query.where('key', 'in', some).execute()));
  }
  return rows.slice(0, limit);
}

export function findEntry(sql: Queries, inventory: number, key: string): Promise<Row | undefined> {
  return sql
    .selectFrom('entries')
    .selectAll()
    .where((entry) => entry.and({ inventory, key }))
    .executeTakeFirst();
}

type PlacedEvidence = Evidence<AnonymousPlace> & { repositoryKey: string };

/** Where a piece of evidence comes in the order of `listEvidence`. */
export const positionOf = ({ repositoryKey, id, reason }: PlacedEvidence): string => `${repositoryKey}:${id}:${reason}`;

export async function listEvidence(
  sql: Queries,
  inventory: number,
  entry: string,
  { after, limit }: { after: string; limit: number },
): Promise<PlacedEvidence[]> {
  const mentions = await sql
    .selectFrom('mentions')
    .select('repository')
    .where((mention) => mention.and({ inventory, entry }))
    .where('repository', '>=', (after.split(':')[0] ?? '') as Pseudonym)
    .orderBy('repository')
    .execute();
  let found: PlacedEvidence[] = [];
  for (const { repository } of mentions) {
    if (found.length >= limit) break;
    const { evidence = [] } = (await readMentions(sql, inventory, repository)).get(entry) ?? {};
    const placed = evidence.map((each) => ({ ...each, repositoryKey: repository }));
    const later = placed.filter((each) => positionOf(each) > after);
    found = found.concat(later.sort((a, b) => (positionOf(a) < positionOf(b) ? -1 : 1)));
  }
  return found.slice(0, limit);
}
