// Replacing the organization's key. The protocol's rules are at the top of uplink.proto.
import { sql as fragment } from 'kysely';
import type { KeyId, Pseudonym } from '../../shared/wire/messages.js';
import { relinkAll } from '../link/relink.js';
import { audit, type Administrator } from '../store/audit.js';
import { recordChanges, type Change } from '../store/changes.js';
import { upsert, type Database, type Queries, type Transaction } from '../store/database.js';
import { sectionOf } from '../store/entries.js';
import { RequestError } from '../store/errors.js';
import { administer, advance, dropInventory, newInventoryId, type Organization } from '../store/organizations.js';
import type { Tables } from '../store/tables.js';

export interface Move {
  previous: Pseudonym;
  /** Null when the repository was removed. */
  successor: Pseudonym | null;
}

/** Returns the inventory that collects what arrives under the new key. */
export async function startRotation(
  transaction: Transaction,
  organization: Organization,
  keyId: KeyId,
  actor: string,
): Promise<number> {
  organization.next_key_id = keyId;
  await audit(
    transaction,
    { organization: organization.id, actor },
    'key.rotate',
    `${organization.key_id} to ${keyId}`,
  );
  return (organization.next_inventory = newInventoryId());
}

export function noteMoves(transaction: Transaction, { inventory }: Organization, moves: Move[]): Promise<void> {
  const latest = new Map(moves.map(({ previous, successor }) => [previous, successor]));
  const rows = Array.from(latest, ([repository, successor]) => ({ inventory, repository, successor }));
  return upsert(transaction, 'moves', rows);
}

/** How many repositories the inventory would lose if the rotation ended now. */
export async function countUnmoved(sql: Queries, { inventory, next_inventory }: Organization): Promise<number> {
  const { rows } = await fragment<{ count: number }>`
    select count(*) as count from repositories earlier where inventory = ${inventory} and not exists (
      select 1 from moves where inventory = ${inventory} and repository = earlier.key and (successor is null or exists (
        select 1 from repositories where inventory = ${next_inventory} and key = successor)))`.execute(sql);
  return rows[0]?.count ?? 0;
}

/** Third parties from the catalog, and flows to them or to a log, are all that can be compared across two keys. */
async function comparableEntries(sql: Queries, inventory: number): Promise<Map<string, Tables['entries'][]>> {
  const query = sql.selectFrom('entries').selectAll().where('inventory', '=', inventory);
  const groups = new Map<string, Tables['entries'][]>();
  for (const entry of await query.where('kind', 'in', ['third_party', 'log']).execute()) {
    const section = sectionOf(entry.key);
    if (section === 'connections' || entry.sensitivity === 'unknown') continue;
    if (entry.kind !== 'log' && entry.category === null) continue;
    const name = section === 'flows' ? `${entry.type} ${entry.target}` : entry.key;
    const group = groups.get(name) ?? [];
    groups.set(name, group);
    group.push(entry);
  }
  return groups;
}

async function switchKeys(transaction: Transaction, organization: Organization, next: number): Promise<void> {
  const { sql } = transaction;
  const { inventory } = organization;
  await recordChanges(transaction, organization, await relinkAll(transaction, inventory));
  await relinkAll(transaction, next);

  await fragment`update repositories set first_seen = coalesce((
      select min(earlier.first_seen) from repositories earlier
      where earlier.inventory = ${inventory} and earlier.key = moves.repository), first_seen)
    from moves where repositories.inventory = ${next} and moves.inventory = ${inventory}
      and moves.successor = repositories.key`.execute(sql);
  await fragment`update entries set first_seen = earlier.first_seen from entries earlier
    where entries.inventory = ${next} and earlier.inventory = ${inventory} and earlier.key = entries.key`.execute(sql);

  const before = await comparableEntries(sql, inventory);
  const after = await comparableEntries(sql, next);
  const onlyIn = (one: typeof before, other: typeof before, action: Change['action']): Change[] =>
    [...one].flatMap(([name, entries]) =>
      other.has(name) ? [] : entries.map((entry) => ({ action, entry, repository: null })),
    );
  await dropInventory(sql, inventory);
  const keyId = organization.next_key_id;
  Object.assign(organization, { key_id: keyId, inventory: next, next_key_id: null, next_inventory: null });
  advance(organization);
  const changes = [...onlyIn(before, after, 'removed'), ...onlyIn(after, before, 'added')];
  await recordChanges(transaction, organization, changes);
}

export async function finishRotationIfDone(transaction: Transaction, organization: Organization): Promise<void> {
  if (organization.next_inventory === null || (await countUnmoved(transaction.sql, organization)) > 0) return;
  await switchKeys(transaction, organization, organization.next_inventory);
  const by = { organization: organization.id, actor: 'aggregator' };
  await audit(transaction, by, 'key.finish', `${organization.key_id}`);
}

/** Ends a rotation by hand. Finishing drops the repositories that have not moved; cancelling drops those that have. */
export function endRotation(database: Database, by: Administrator, how: 'finish' | 'cancel'): Promise<void> {
  return administer(database, by, async (transaction, organization) => {
    const { next_inventory: next, next_key_id: keyId } = organization;
    if (next === null) throw new RequestError(409, 'No key rotation is under way.');
    if (how === 'finish') {
      await switchKeys(transaction, organization, next);
    } else {
      await dropInventory(transaction.sql, next);
      await transaction.sql.deleteFrom('moves').where('inventory', '=', organization.inventory).execute();
      Object.assign(organization, { next_key_id: null, next_inventory: null });
    }
    await audit(transaction, by, `key.${how}`, `${keyId}`);
  });
}
