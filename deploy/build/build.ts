import { rm } from 'node:fs/promises';
import { build } from 'esbuild';
import { copyGrammars } from './grammars.js';

/** Every file that is started as a program or imported by users, by its name in `dist`. */
const ENTRIES: Record<string, string> = {
  portolan: 'broker/cli/main.ts',
};

await rm('dist/chunks', { recursive: true, force: true });
await Promise.all([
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
]);
