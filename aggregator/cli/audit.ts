import type { Command } from 'commander';
import { describeAudit, listAudit } from '../store/audit.js';
import { findOrganization, INSTALLATION } from '../store/organizations.js';
import { printListing } from './listing.js';
import { usingDatabase, withDatabaseOptions, type DatabaseOptions } from './options.js';

export function define(command: Command): void {
  withDatabaseOptions(command)
    .option('--org <name>', "an organization's log (default: the installation's backups, restores and deletions)")
    .option('--json', 'print JSON')
    .action((options: DatabaseOptions & { org?: string; json?: boolean }) =>
      usingDatabase(options, async (database) => {
        const id = options.org === undefined ? INSTALLATION : (await findOrganization(database, options.org)).id;
        const rows = await database.read((sql) => listAudit(sql, id, 0, Number.MAX_SAFE_INTEGER));
        printListing(rows.map(describeAudit), ['at', 'actor', 'action', 'subject'], options.json);
      }),
    );
}
