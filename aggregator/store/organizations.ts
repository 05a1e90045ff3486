import { randomBytes, randomInt } from 'node:crypto';
import { packageVersion } from '../../shared/program.js';
import { audit, type Administrator } from './audit.js';
import type { Database, Queries, Transaction } from './database.js';
import { RequestError } from './errors.js';
import { nextSequence } from './sequence.js';
import { INVENTORY_TABLES, ORGANIZATION_TABLES, type Tables } from './tables.js';

export type Organization = Tables['organizations'];

export function newInventoryId(): number {
  return randomInt(1, 2 ** 47);
}

export async function readOrganization(sql: Queries, id: string): Promise<Organization> {
  const organization = await sql.selectFrom('organizations').selectAll().where('id', '=', id).executeTakeFirst();
  if (!organization) throw new RequestError(401, 'The organization has been deleted.');
  return organization;
}

export function listOrganizations(sql: Queries): Promise<Organization[]> {
  return sql.selectFrom('organizations').selectAll().orderBy('name').execute();
}

function organizationNamed(sql: Queries, name: string): Promise<Organization | undefined> {
  return sql.selectFrom('organizations').selectAll().where('name', '=', name).executeTakeFirst();
}

export async function findOrganization(database: Database, name: string): Promise<Organization> {
  const organization = await database.read((sql) => organizationNamed(sql, name));
  if (organization) return organization;
  throw new RequestError(404, `There is no organization "${name}".`, '`portolan-aggregator org list` shows them all.');
}

export async function findOrCreateOrganization(database: Database, name: string, actor: string): Promise<Organization> {
  if (!/^\P{C}{1,100}$/u.test(name) || name !== name.trim()) {
    throw new RequestError(400, "An organization's name is 1 to 100 printable characters, with no space at its ends.");
  }
  return database.write(['organizations'], async (transaction) => {
    const existing = await organizationNamed(transaction.sql, name);
    if (existing) return existing;
    const organization: Organization = {
      id: randomBytes(8).toString('hex'),
      name,
      created_at: Date.now(),
      key_id: null,
      inventory: newInventoryId(),
      next_key_id: null,
      next_inventory: null,
      revision: 0,
      linked_by: packageVersion(),
    };
    await transaction.insert('organizations', [organization]);
    await audit(transaction, { organization: organization.id, actor }, 'organization.create', name);
    return organization;
  });
}

/** A transaction that has an organization to itself. What `work` changes in the organization's row is saved. */
export function administer<Result>(
  database: Database,
  by: Pick<Administrator, 'organization'>,
  work: (transaction: Transaction, organization: Organization) => Promise<Result>,
): Promise<Result> {
  return database.write([`organization:${by.organization}`], async (transaction) => {
    const before = await readOrganization(transaction.sql, by.organization);
    const organization = { ...before };
    const result = await work(transaction, organization);
    if (JSON.stringify(organization) !== JSON.stringify(before)) {
      await transaction.sql.updateTable('organizations').set(organization).where('id', '=', before.id).execute();
    }
    if (organization.revision !== before.revision) transaction.announce(`inventory:${before.id}`);
    return result;
  });
}

/** Notes that readers will see something new, and returns the new revision. */
export function advance(organization: Organization, now = Date.now()): number {
  return (organization.revision = nextSequence(organization.revision, now));
}

export async function dropInventory(sql: Queries, inventory: number | null): Promise<void> {
  if (inventory === null) return;
  for (const table of INVENTORY_TABLES) await sql.deleteFrom(table).where('inventory', '=', inventory).execute();
}

async function dropData(
  sql: Queries,
  organization: Organization,
  tables: readonly (typeof ORGANIZATION_TABLES)[number][],
): Promise<void> {
  await dropInventory(sql, organization.inventory);
  await dropInventory(sql, organization.next_inventory);
  for (const table of tables) await sql.deleteFrom(table).where('organization', '=', organization.id).execute();
}

/** Deletes all that brokers sent, and forgets the key id. Tokens, webhooks and the audit log stay. */
export function clearOrganization(database: Database, by: Administrator): Promise<void> {
  return administer(database, by, async (transaction, organization) => {
    await dropData(transaction.sql, organization, ['brokers', 'changes', 'deliveries']);
    Object.assign(organization, { key_id: null, next_key_id: null, next_inventory: null });
    advance(organization);
    await audit(transaction, by, 'organization.clear', organization.name);
  });
}

/** The installation's own audit log, for acts that belong to no organization or outlive one. */
export const INSTALLATION = '';

/** Leaves nothing but one line in the installation's audit log. */
export function deleteOrganization(database: Database, by: Administrator): Promise<void> {
  return database.write([`organization:${by.organization}`, 'organizations'], async (transaction) => {
    const organization = await readOrganization(transaction.sql, by.organization);
    await dropData(transaction.sql, organization, ORGANIZATION_TABLES);
    await transaction.sql.deleteFrom('organizations').where('id', '=', organization.id).execute();
    await audit(transaction, { ...by, organization: INSTALLATION }, 'organization.delete', organization.name);
    transaction.announce('access');
  });
}
