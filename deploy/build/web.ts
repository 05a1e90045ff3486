import { mkdir, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

/** Bundles the dashboard, with its libraries and its font, into one script and one style sheet. */
export async function buildWeb(): Promise<void> {
  const { metafile, outputFiles } = await build({
    entryPoints: [
      { in: 'shared/web/main.tsx', out: 'app' },
      { in: 'shared/web/styles/app.css', out: 'app' },
    ],
    outdir: 'dist/web',
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
    legalComments: 'none',
    loader: { '.woff2': 'dataurl' },
    target: 'es2022',
    logLevel: 'warning',
  });
  // The page is passed on as a file, so the notices travel inside it.
  const notices = (await licencesOf(Object.keys(metafile.inputs))).replace(/\r|\*\//g, '');
  await mkdir('dist/web', { recursive: true });
  for (const { path, text } of outputFiles)
    await writeFile(path, path.endsWith('.js') ? `${text}/*\n${notices}*/` : text);
}
