import type { Command } from 'commander';
import { PortolanError } from '../../shared/errors.js';
import { countUnmoved, endRotation } from '../ingest/rotation.js';
import type { Queries } from '../store/database.js';
import { deleteRepository } from '../store/deletion.js';
import { clearOrganization, deleteOrganization, listOrganizations } from '../store/organizations.js';
import { printListing } from './listing.js';
import { administering, usingDatabase, withDatabaseOptions, withOrganizationOptions } from './options.js';
import type { DatabaseOptions, OrganizationOptions } from './options.js';

async function printOrganizations(sql: Queries, json?: boolean): Promise<void> {
  const rows = [];
  for (const organization of await listOrganizations(sql)) {
    const { repositories } = await sql
      .selectFrom('repositories')
      .select((row) => row.fn.countAll<number>().as('repositories'))
      .where('inventory', '=', organization.inventory)
      .executeTakeFirstOrThrow();
    const { name, key_id: keyId, next_key_id: nextKeyId } = organization;
    const unrotated = nextKeyId === null ? null : await countUnmoved(sql, organization);
    rows.push({ name, repositories, keyId, nextKeyId, unrotated });
  }
  printListing(rows, ['name', 'repositories', 'keyId', 'nextKeyId', 'unrotated'], json);
}

const DELETIONS = [
  ['clear', 'delete all that brokers sent and forget the key id, but keep tokens and webhooks', clearOrganization],
  ['delete', 'delete an organization with its data, tokens, webhooks and audit log', deleteOrganization],
] as const;

const ROTATION_ENDS = [
  ['finish', 'switch to the new key now, dropping the repositories that have not moved'],
  ['cancel', 'keep the old key, dropping what arrived under the new one'],
] as const;

export function define(command: Command): void {
  withDatabaseOptions(command.command('list'))
    .description('list the organizations')
    .option('--json', 'print JSON')
    .action((options: DatabaseOptions & { json?: boolean }) =>
      usingDatabase(options, (database) => database.read((sql) => printOrganizations(sql, options.json))),
    );
  for (const [name, description, act] of DELETIONS) {
    withOrganizationOptions(command.command(name))
      .description(description)
      .option('--yes', 'confirm')
      .action((options: OrganizationOptions & { yes?: boolean }) => {
        if (!options.yes) throw new PortolanError(`This would ${description}.`, 'Add --yes to confirm.');
        return administering(options, act);
      });
  }
  withOrganizationOptions(command.command('delete-repository'))
    .description("delete a repository's findings and history")
    .argument('<key>', 'the key that /api/v1/repositories shows')
    .action((key: string, options: OrganizationOptions) =>
      administering(options, (database, by) => deleteRepository(database, by, key)),
    );
  for (const [how, description] of ROTATION_ENDS) {
    withOrganizationOptions(command.command(`${how}-rotation`))
      .description(description)
      .action((options: OrganizationOptions) =>
        administering(options, (database, by) => endRotation(database, by, how)),
      );
  }
}
