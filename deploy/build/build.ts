import { createHash } from 'node:crypto';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { copyGrammars } from './grammars.js';
import { buildPrograms } from './programs.js';
import { buildWeb } from './web.js';

/** What users import, and the aggregator, by their names in `dist`. */
const ENTRIES: Record<string, string> = {
  'portolan-aggregator': 'aggregator/cli/main.ts',
  index: 'broker/index.ts',
  syntax: 'broker/syntax/index.ts',
  urls: 'broker/urls/index.ts',
};

await rm('dist/chunks', { recursive: true, force: true });
const [programs] = await Promise.all([
  buildPrograms(),
  // Splitting keeps each command's code out of the others' start-up.
  build({
    entryPoints: ENTRIES,
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    logLevel: 'warning',
  }),
  copyGrammars(),
  buildWeb(),
]);

// The cache is keyed by this hash of the program and its pinned dependencies, so an upgrade needs no other step.
const hash = createHash('sha256');
for (const file of ['package.json', ...programs]) hash.update(await readFile(file));
await writeFile('dist/build-id', hash.digest('hex'));
