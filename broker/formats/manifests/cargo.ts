import { documentOf } from '../documents/documents.js';
import { at, entriesAt, textAt } from '../documents/tree.js';
import type { Reader } from '../reader.js';
import { dependency, manifest, named } from './manifest.js';

export const cargo: Reader = {
  name: 'cargo',
  matches: named(/^Cargo\.toml$/),
  read(file) {
    const root = documentOf(file, 'toml');
    const tables = [root, ...entriesAt(root, 'target').map(([, table]) => table)];
    const dependencies = tables.flatMap((table) =>
      ['dependencies', 'dev-dependencies', 'build-dependencies'].flatMap((section) =>
        entriesAt(table, section).map(([name, entry]) =>
          dependency(
            'cargo',
            textAt(entry, 'package') ?? name,
            section === 'dependencies' ? 'runtime' : 'development',
            entry.line,
          ),
        ),
      ),
    );
    const name = at(root, 'package', 'name');
    // A crate with a `[lib]` may still have a `src/main.rs`, which only the list of files shows.
    const builds = !name ? 'parent' : at(root, 'bin') ? 'program' : 'unknown';
    return [manifest('cargo', builds, textAt(name), name?.line), ...dependencies];
  },
};
