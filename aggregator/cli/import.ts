import type { Command } from 'commander';
import { PortolanError } from '../../shared/errors.js';
import { importFile } from '../ingest/import-file.js';
import { MIB } from '../limits.js';
import { administering, withOrganizationOptions, withSnapshotLimit, type OrganizationOptions } from './options.js';

export function define(command: Command): void {
  withSnapshotLimit(withOrganizationOptions(command))
    .argument('<file>', 'a file that a broker exported')
    .action((file: string, options: OrganizationOptions & { maxSnapshotMib: number }) =>
      administering(options, async (database, by) => {
        const { stored, outdated, removed, refused } = await importFile(
          database,
          by,
          file,
          options.maxSnapshotMib * MIB,
        );
        process.stdout.write(
          `Repositories: ${stored.size} up to date, ${removed.size} removed, ` +
            `${outdated.size} left alone because a later change is held.\n`,
        );
        if (refused.size === 0) return;
        const lines = Array.from(refused, ([key, reason]) => `  ${key}: ${reason}`);
        throw new PortolanError(`These repositories were refused:\n${lines.join('\n')}`);
      }),
    );
}
