import type { Command } from 'commander';
import { PortolanError } from '../../shared/errors.js';
import { readAllRows, writeAllRows } from '../store/copy.js';
import { commandActor, urlFromEnvironment, usingDatabase } from './options.js';

async function migrate({
  data,
  databaseUrl = urlFromEnvironment(),
}: {
  data: string;
  databaseUrl?: string;
}): Promise<void> {
  if (!databaseUrl) throw new PortolanError('Give the PostgreSQL database to move to, with --database-url.');
  const note = { actor: commandActor(), action: 'database.migrate', subject: data } as const;
  const count = await usingDatabase({ data }, (source) =>
    usingDatabase({ databaseUrl }, (target) => source.read((sql) => writeAllRows(target, readAllRows(sql), note))),
  );
  process.stdout.write(`Organizations copied: ${count}\n`);
}

export function define(command: Command): void {
  command
    .requiredOption('--data <dir>', 'the SQLite installation, which is left as it is')
    .option('--database-url <url>', 'an empty PostgreSQL database (or PORTOLAN_DATABASE_URL, or the same with _FILE)')
    .action(migrate);
}
