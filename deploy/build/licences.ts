import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

/** The licences of the packages that these files come from. */
export async function licencesOf(inputs: string[]): Promise<string> {
  const folders = inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  const texts: string[] = [];
  for (const folder of new Set(folders)) {
    const file = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} is bundled, but has no licence file.`);
    texts.push(`${folder.split('node_modules/').at(-1)}\n\n${await readFile(join(folder, file), 'utf8')}`);
  }
  return texts.sort().join('\n\n');
}
