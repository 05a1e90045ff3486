import { existsSync } from 'node:fs';
import { cp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readGrammarFacts } from '../../broker/syntax/grammar-facts.js';
import { GRAMMARS, INSTALLED_PACKAGES } from '../../broker/syntax/grammar-list.js';

/**
 * Copies this platform's grammar binaries, queries and licences into the package. As dependencies the grammars would
 * bring conflicting peer ranges, a second runtime and hundreds of megabytes of C source.
 */
export async function copyGrammars(): Promise<void> {
  const prebuilds = `prebuilds/${process.platform}-${process.arch}`;
  for (const grammar of Object.values(GRAMMARS)) {
    if (INSTALLED_PACKAGES.has(grammar.package)) continue;
    const from = join('node_modules', grammar.package);
    const parts = [prebuilds, 'build/Release', 'queries'].filter((part) => existsSync(join(from, part)));
    for (const part of ['LICENSE', ...parts]) {
      await cp(join(from, part), join('dist/grammars', grammar.package, part), {
        recursive: true,
        filter: (path) => !path.includes('obj.target') && !path.includes('.deps'),
      });
    }
  }
  for (const [name, grammar] of Object.entries(GRAMMARS)) {
    const from = join('node_modules', grammar.package);
    const facts = readGrammarFacts(from, join(from, grammar.member ?? '.'));
    await writeFile(`dist/grammars/${name}.json`, JSON.stringify(facts));
  }
  await cp('broker/syntax/queries.yaml', 'dist/queries.yaml');
}
