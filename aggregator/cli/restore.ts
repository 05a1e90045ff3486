import type { Command } from 'commander';
import { restore } from '../store/backup.js';
import { commandActor, usingDatabase, withDatabaseOptions, type DatabaseOptions } from './options.js';

export function define(command: Command): void {
  withDatabaseOptions(command)
    .argument('<file>', 'a file that `backup` wrote, from either kind of database')
    .action(async (file: string, options: DatabaseOptions) => {
      const count = await usingDatabase(options, (database) => restore(database, file, commandActor()), {
        create: true,
      });
      process.stdout.write(`Organizations restored: ${count}\n`);
    });
}
