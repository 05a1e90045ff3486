import type { BrokerId, Pseudonym } from '../../shared/wire/messages.js';
import { finishRotationIfDone } from '../ingest/rotation.js';
import { relinkAll } from '../link/relink.js';
import { audit, type Administrator } from './audit.js';
import { recordChanges } from './changes.js';
import { replaceContents } from './contents.js';
import { deleteRows, inBatches, type Database } from './database.js';
import { RequestError } from './errors.js';
import { administer, advance } from './organizations.js';

/** Deletes a repository's findings and its traces in the history. A broker that still has it will send it again. */
export function deleteRepository(database: Database, by: Administrator, key: string): Promise<void> {
  return administer(database, by, async (transaction, organization) => {
    const { sql } = transaction;
    const repository = key as Pseudonym;
    const { inventory: shown, next_inventory: next } = organization;
    const inventories = next === null ? [shown] : [shown, next];
    const held = sql.selectFrom('repositories').select('key').where('inventory', 'in', inventories);
    const sighted = sql.selectFrom('sightings').select('broker').where('inventory', 'in', inventories);
    const history = sql.selectFrom('changes').select('key').where('organization', '=', organization.id);
    const known =
      (await held.where('key', '=', repository).executeTakeFirst()) ??
      (await sighted.where('repository', '=', repository).limit(1).executeTakeFirst()) ??
      (await history.where('repository', '=', repository).limit(1).executeTakeFirst());
    if (!known) throw new RequestError(404, 'The organization has no repository with that key.');

    // What others sent is recorded first, as the changes that the deletion causes are not.
    await recordChanges(transaction, organization, await relinkAll(transaction, shown));
    advance(organization);
    const moved = sql.selectFrom('moves').select('successor').where('inventory', '=', shown);
    const move = await moved.where('repository', '=', repository).executeTakeFirst();
    const keys = move?.successor ? [repository, move.successor] : [repository];
    for (const inventory of inventories) {
      await replaceContents(transaction, organization, inventory, new Map(keys.map((each) => [each, null])));
      const rows = keys.map((each) => ({ inventory, repository: each }));
      for (const table of ['sightings', 'moves'] as const) await deleteRows(sql, table, rows);
    }
    const removed = (await relinkAll(transaction, shown)).filter(({ action }) => action === 'removed');
    const forget = sql.deleteFrom('changes').where('organization', '=', organization.id);
    for (const some of inBatches(removed.map(({ entry }) => entry.key)))
      await forget.where('key', 'in', some).execute();
    await forget.where('repository', '=', repository).execute();
    await sql
      .deleteFrom('deliveries')
      .where((row) => row.and({ organization: organization.id, repository }))
      .execute();
    await audit(transaction, by, 'repository.delete', repository);
    await finishRotationIfDone(transaction, organization);
  });
}

/** Forgets a broker that was retired. Repositories that no other broker offers stay, and become stale. */
export function deleteBroker(database: Database, by: Administrator, id: string): Promise<void> {
  return administer(database, by, async (transaction, organization) => {
    const { sql } = transaction;
    const broker = id as BrokerId;
    const { numDeletedRows } = await sql
      .deleteFrom('brokers')
      .where((row) => row.and({ organization: organization.id, id: broker }))
      .executeTakeFirst();
    if (numDeletedRows === 0n) throw new RequestError(404, 'The organization has no broker with that id.');
    for (const inventory of [organization.inventory, organization.next_inventory]) {
      if (inventory !== null) await deleteRows(sql, 'sightings', [{ inventory, broker }]);
    }
    advance(organization);
    await audit(transaction, by, 'broker.delete', broker);
  });
}
