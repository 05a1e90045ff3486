import type { Pseudonym } from '../../shared/wire/messages.js';
import { queueDeliveries } from '../webhooks/webhooks.js';
import type { Queries, Transaction } from './database.js';
import { describeEntry, sectionOf, type Section, type Variant } from './entries.js';
import { advance, type Organization } from './organizations.js';
import type { Tables } from './tables.js';

type Row = Tables['changes'];

/** An entry that came into the merged graph, or left it. */
export interface Change {
  action: Row['action'];
  entry: Tables['entries'];
  repository: Pseudonym | null;
}

export interface ChangeDescription {
  id: string;
  at: string;
  action: Row['action'];
  section: Section;
  repositoryKey?: string;
  entry: Variant;
}

/** Adds to the organization's history, and queues the webhooks that it sets off. */
export async function recordChanges(
  transaction: Transaction,
  organization: Organization,
  changes: Change[],
): Promise<void> {
  const at = Date.now();
  const rows = changes
    .filter(({ entry }) => sectionOf(entry.key) !== 'candidates')
    .map(({ action, entry, repository }) => ({
      organization: organization.id,
      sequence: advance(organization, at),
      at,
      action,
      section: sectionOf(entry.key),
      key: entry.key,
      kind: entry.kind,
      type: entry.type,
      repository,
      entry: JSON.stringify({
        ...describeEntry(entry),
        routes: undefined,
        firstSeen: new Date(entry.first_seen).toISOString(),
      }),
    }));
  await transaction.insert('changes', rows);
  if (rows.length > 0) await queueDeliveries(transaction, organization, () => rows.map(describeChange));
}

function describeChange({ sequence, at, action, section, repository, entry }: Row): ChangeDescription {
  return {
    id: String(sequence),
    at: new Date(at).toISOString(),
    action,
    section,
    ...(repository !== null && { repositoryKey: repository }),
    entry: JSON.parse(entry) as Variant,
  };
}

interface ChangeQuery {
  /** Sequence numbers, both left out. */
  after: number;
  before?: number;
  newestFirst?: boolean;
  limit: number;
  matching?: Partial<Pick<Row, 'action' | 'section' | 'kind' | 'type' | 'repository'>>;
}

export async function listChanges(
  sql: Queries,
  organization: string,
  { after, before = Number.MAX_SAFE_INTEGER, newestFirst, limit, matching = {} }: ChangeQuery,
): Promise<ChangeDescription[]> {
  const rows = await sql
    .selectFrom('changes')
    .selectAll()
    .where((change) => change.and({ organization, ...matching }))
    .where('sequence', '>', after)
    .where('sequence', '<', before)
    .orderBy('sequence', newestFirst ? 'desc' : 'asc')
    .limit(limit)
    .execute();
  return rows.map(describeChange);
}
