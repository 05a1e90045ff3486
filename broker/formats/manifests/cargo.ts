import { documentOf } from '../documents/documents.js';
import { at, entriesAt, itemsAt, textAt } from '../documents/tree.js';
import type { Reader } from '../reader.js';
import { dependency, manifest, named } from './manifest.js';

/** A feature that picks a database driver counts as a dependency of its own. */
const DRIVER = /^(?:diesel(?:-async)?|sqlx|sea-orm)\/(?:sqlx-)?(?:postgres|mysql|sqlite)$/;

export const cargo: Reader = {
  name: 'cargo',
  matches: named(/^Cargo\.toml$/),
  read(file) {
    const root = documentOf(file, 'toml');
    const tables = [root, ...entriesAt(root, 'target').map(([, table]) => table)];
    const dependencies = tables.flatMap((table) =>
      ['dependencies', 'dev-dependencies', 'build-dependencies'].flatMap((section) =>
        entriesAt(table, section).flatMap(([alias, entry]) => {
          const name = textAt(entry, 'package') ?? alias;
          const scope = section === 'dependencies' ? 'runtime' : 'development';
          const drivers = itemsAt(entry, 'features')
            .map((feature) => `${name}/${textAt(feature) ?? ''}`)
            .filter((each) => DRIVER.test(each));
          return [name, ...drivers].map((each) => dependency('cargo', each, scope, entry.line));
        }),
      ),
    );
    const optional = entriesAt(root, 'features').flatMap(([, list]) =>
      itemsAt(list)
        .map((item) => textAt(item) ?? '')
        .filter((each) => DRIVER.test(each))
        .map((each) => dependency('cargo', each, 'runtime', list.line)),
    );
    const name = at(root, 'package', 'name');
    // A crate with a `[lib]` may still have a `src/main.rs`, which only the list of files shows.
    const builds = !name ? 'parent' : at(root, 'bin') ? 'program' : 'unknown';
    return [manifest('cargo', builds, textAt(name), name?.line), ...dependencies, ...optional];
  },
};
