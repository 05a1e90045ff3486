#!/usr/bin/env node
import { runProgram } from '../../shared/program.js';

await runProgram('portolan-aggregator', "Merges the brokers' anonymized inventories and serves them.", {
  serve: { summary: 'run the aggregator', load: () => import('./serve.js') },
  token: { summary: 'create, list and revoke tokens', load: () => import('./token.js') },
});
