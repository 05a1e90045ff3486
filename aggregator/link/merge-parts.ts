import type { Pseudonym } from '../../shared/wire/messages.js';
import type { Change } from '../store/changes.js';
import { deleteRows, selectIn, upsert, type Transaction } from '../store/database.js';
import { facetsOf, mentionsIn, readVariants, writeVariants, type Part, type Variants } from '../store/entries.js';
import type { Tables } from '../store/tables.js';

export interface Replacement {
  repository: Pseudonym;
  before: Part;
  after: Part;
}

/** How an entry's counts move, and the first repository that moved them. */
interface Difference {
  repository: Pseudonym;
  variants: Variants;
  evidence: number;
}

function addTo(variants: Variants, variant: string, count: number): void {
  const sum = (variants.get(variant) ?? 0) + count;
  if (sum === 0) variants.delete(variant);
  else variants.set(variant, sum);
}

/** Takes the old parts out of the merged graph and puts the new ones in. Returns the entries that came and went. */
export async function mergeParts(
  transaction: Transaction,
  inventory: number,
  replacements: Replacement[],
): Promise<Change[]> {
  const differences = new Map<string, Difference>();
  const made: Tables['mentions'][] = [];
  const dropped: Tables['mentions'][] = [];
  for (const { repository, ...parts } of replacements) {
    const before = mentionsIn(parts.before);
    const after = mentionsIn(parts.after);
    for (const entry of new Set([...before.keys(), ...after.keys()])) {
      const old = before.get(entry);
      const current = after.get(entry);
      const evidence = (current?.evidence.length ?? 0) - (old?.evidence.length ?? 0);
      if (old?.variant === current?.variant && evidence === 0) continue;
      const difference: Difference = differences.get(entry) ?? { repository, variants: new Map(), evidence: 0 };
      differences.set(entry, difference);
      difference.evidence += evidence;
      if (old) addTo(difference.variants, old.variant, -1);
      else made.push({ inventory, entry, repository });
      if (current) addTo(difference.variants, current.variant, 1);
      else dropped.push({ inventory, entry, repository });
    }
  }
  await deleteRows(transaction.sql, 'mentions', dropped);
  await transaction.insert('mentions', made);
  return applyDifferences(transaction, inventory, differences);
}

async function applyDifferences(
  transaction: Transaction,
  inventory: number,
  differences: Map<string, Difference>,
): Promise<Change[]> {
  const query = transaction.sql.selectFrom('entries').selectAll().where('inventory', '=', inventory);
  const rows = await selectIn(differences.keys(), (some) => query.where('key', 'in', some).execute());
  const held = new Map(rows.map((row) => [row.key, row]));
  const now = Date.now();
  const kept: Tables['entries'][] = [];
  const gone: Pick<Tables['entries'], 'inventory' | 'key'>[] = [];
  const changes: Change[] = [];
  for (const [key, { repository, ...difference }] of differences) {
    const old = held.get(key);
    const counts: Variants = old ? readVariants(old.variants) : new Map<string, number>();
    for (const [variant, count] of difference.variants) addTo(counts, variant, count);
    if (old && counts.size === 0) {
      gone.push({ inventory, key });
      changes.push({ action: 'removed', entry: old, repository });
      continue;
    }
    const variants = writeVariants(counts);
    const entry = {
      inventory,
      key,
      ...facetsOf(variants),
      first_seen: old?.first_seen ?? now,
      repositories: [...counts.values()].reduce((sum, count) => sum + count),
      evidence: (old?.evidence ?? 0) + difference.evidence,
      variants,
    };
    kept.push(entry);
    if (!old) changes.push({ action: 'added', entry, repository });
  }
  await deleteRows(transaction.sql, 'entries', gone);
  await upsert(transaction, 'entries', kept);
  return changes;
}
