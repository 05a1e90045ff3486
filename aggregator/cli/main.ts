#!/usr/bin/env node
import { runProgram } from '../../shared/program.js';

await runProgram('portolan-aggregator', "Merges the brokers' anonymized inventories and serves them.", {
  serve: { summary: 'run the aggregator', load: () => import('./serve.js') },
  token: { summary: 'create, list and revoke tokens', load: () => import('./token.js') },
  org: { summary: 'list organizations, delete their data, end a key rotation', load: () => import('./org.js') },
  audit: { summary: 'print the log of administration', load: () => import('./audit.js') },
  import: { summary: 'take in a file that a broker exported', load: () => import('./import.js') },
  backup: { summary: 'write the whole database to a file', load: () => import('./backup.js') },
  restore: { summary: 'fill an empty database from a backup', load: () => import('./restore.js') },
  migrate: { summary: 'copy a SQLite installation to PostgreSQL', load: () => import('./migrate.js') },
});
