import { documentOf } from '../documents/documents.js';
import { at, entriesAt, textAt } from '../documents/tree.js';
import type { Reader } from '../reader.js';
import { dependency, manifest, named } from './manifest.js';

export const composer: Reader = {
  name: 'composer',
  matches: named(/^composer\.json$/),
  read(file) {
    const root = documentOf(file, 'json');
    const type = textAt(root, 'type');
    const dependencies = ['require', 'require-dev'].flatMap((section) =>
      entriesAt(root, section)
        .filter(([name]) => name !== 'php')
        .map(([name, { line }]) =>
          dependency('composer', name.toLowerCase(), section === 'require' ? 'runtime' : 'development', line),
        ),
    );
    const builds = type === undefined ? 'unknown' : type === 'project' ? 'program' : 'library';
    return [manifest('composer', builds, textAt(root, 'name'), at(root, 'name')?.line), ...dependencies];
  },
};
