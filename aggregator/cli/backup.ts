import type { Command } from 'commander';
import { backUp } from '../store/backup.js';
import { commandActor, usingDatabase, withDatabaseOptions, type DatabaseOptions } from './options.js';

export function define(command: Command): void {
  withDatabaseOptions(command)
    .argument('<file>', 'the file to write')
    .action((file: string, options: DatabaseOptions) =>
      usingDatabase(options, (database) => backUp(database, file, commandActor())),
    );
}
