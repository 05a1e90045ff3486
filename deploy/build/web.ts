import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';

/** The licences of the packages that these files come from. */
async function licencesOf(inputs: string[]): Promise<string> {
  const folders = inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  const texts: string[] = [];
  for (const folder of new Set(folders)) {
    const file = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} is bundled, but has no licence file.`);
    texts.push(`${folder.split('node_modules/').at(-1)}\n\n${await readFile(join(folder, file), 'utf8')}`);
  }
  return texts.sort().join('\n\n');
}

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
