import { createHash } from 'node:crypto';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { copyGrammars } from './grammars.js';
import { buildWeb } from './web.js';

/** Every file that is started as a program or imported by users, by its name in `dist`. */
const ENTRIES: Record<string, string> = {
  portolan: 'broker/cli/main.ts',
  'portolan-aggregator': 'aggregator/cli/main.ts',
  index: 'broker/index.ts',
  syntax: 'broker/syntax/index.ts',
  urls: 'broker/urls/index.ts',
  'urls-task': 'broker/urls/task.ts',
  'query-task': 'broker/syntax/query-task.ts',
  'extract-task': 'broker/scan/extract-task.ts',
  'pool-host': 'broker/scan/pool/host.ts',
  'pool-worker': 'broker/scan/pool/worker.ts',
};

await rm('dist/chunks', { recursive: true, force: true });
const [{ metafile }] = await Promise.all([
  // Splitting keeps each command's code out of the others' start-up.
  build({
    entryPoints: ENTRIES,
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    metafile: true,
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
for (const file of ['package.json', ...Object.keys(metafile.outputs).sort()]) hash.update(await readFile(file));
await writeFile('dist/build-id', hash.digest('hex'));
