#!/usr/bin/env node
import { runProgram } from '../../shared/program.js';

await runProgram('portolan', 'Maps services, stores, third parties and personal data from source code.', {
  // Each command: { summary, load: () => import('./NAME.js') }.
  scan: { summary: 'list the services, stores, third parties and personal data', load: () => import('./scan.js') },
  explain: { summary: 'say why a host, file or component was or was not reported', load: () => import('./explain.js') },
});
