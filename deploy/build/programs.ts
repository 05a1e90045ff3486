import { chmod, mkdir, readFile, writeFile } from 'node:fs/promises';
import { setFlagsFromString } from 'node:v8';
import { build, type StdinOptions } from 'esbuild';
import { packagePath } from '../../shared/package-path.js';
import { bytecodePath, compile, scriptPath } from '../../shared/precompiled.js';
import { licencesOf } from './licences.js';

/** The programs whose start counts towards a scan's time, by their names in `dist/programs`. */
const PROGRAMS: Record<string, string> = {
  portolan: 'broker/cli/main.ts',
  'extract-task': 'broker/scan/extract-task.ts',
  'urls-task': 'broker/urls/task.ts',
  'query-task': 'broker/syntax/query-task.ts',
};

/** Every scan loads these libraries, so they are compiled in. */
const BUNDLED = ['commander', 'htmlparser2', 'js-yaml', 'jsonc-parser', 'picomatch', 'smol-toml', 'tldts'];

async function bundle(name: string, entry: string, external: string[]): Promise<string[]> {
  const { metafile, outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    metafile: true,
    write: false,
    external,
    mainFields: ['module', 'main'],
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'moduleUrl' },
    banner: { js: "(function (module, require, moduleUrl) { 'use strict';" },
    footer: { js: '})' },
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'none',
    logLevel: 'warning',
  });
  // The bundler leaves regular expressions and comments as they are written.
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  await writeFile(scriptPath(name), (outputFiles[0]?.text ?? '').replace(/[\x80-\uffff]/g, escape));
  return Object.keys(metafile.inputs);
}

function bytecodeOf(name: string): Buffer {
  // V8 would compile each function only at its first call. It takes bytecode only under the flags that it was stored with.
  setFlagsFromString('--no-lazy');
  const script = compile(name);
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** The small files that Node itself starts. CommonJS spares each thread the loader of ES modules. */
async function buildStarters(): Promise<void> {
  const options = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' } as const;
  const commonJs = {
    ...options,
    format: 'cjs',
    define: { 'import.meta.url': 'moduleUrl' },
    banner: { js: "'use strict';\nconst moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
  } as const;
  const loading = (statement: string): StdinOptions => ({
    contents: `import { loadProgram } from './shared/precompiled.js';\n${statement}`,
    resolveDir: '.',
  });
  const tasks = Object.keys(PROGRAMS).filter((name) => name.endsWith('-task'));
  await Promise.all([
    build({
      ...options,
      format: 'esm',
      stdin: loading("loadProgram('portolan');"),
      banner: { js: '#!/usr/bin/env node' },
      outfile: 'dist/portolan.js',
    }),
    ...tasks.map((name) =>
      build({
        ...commonJs,
        stdin: loading(`export const { run } = loadProgram('${name}');`),
        outfile: `dist/${name}.cjs`,
      }),
    ),
    ...['host', 'worker'].map((name) =>
      build({ ...commonJs, entryPoints: [`broker/scan/pool/${name}.ts`], outfile: `dist/pool-${name}.cjs` }),
    ),
  ]);
  await chmod('dist/portolan.js', 0o755);
}

/** Makes the scripts that `loadProgram` runs, and gives their paths. */
export async function buildPrograms(): Promise<string[]> {
  const { dependencies } = JSON.parse(await readFile('package.json', 'utf8')) as { dependencies: object };
  const external = Object.keys(dependencies).filter((name) => !BUNDLED.includes(name));
  await mkdir(packagePath('dist/programs'), { recursive: true });
  const inputs = await Promise.all(Object.entries(PROGRAMS).map(([name, entry]) => bundle(name, entry, external)));
  await writeFile(packagePath('dist/programs/LICENSES'), await licencesOf(inputs.flat()));
  for (const name of Object.keys(PROGRAMS)) await writeFile(bytecodePath(name), bytecodeOf(name));
  await buildStarters();
  return Object.keys(PROGRAMS).map(scriptPath);
}
