import type { ManifestFact } from '../../extract/facts.js';
import { documentOf } from '../documents/documents.js';
import { at, entriesAt, textAt, type Tree } from '../documents/tree.js';
import type { Reader } from '../reader.js';
import { dependency, manifest, named, type Scope } from './manifest.js';

const SECTIONS: Record<string, Scope> = {
  dependencies: 'runtime',
  optionalDependencies: 'runtime',
  peerDependencies: 'runtime',
  devDependencies: 'development',
};

export const npm: Reader = {
  name: 'npm',
  matches: named(/^package\.json$/),
  read(file) {
    const root = documentOf(file, 'json');
    const dependencies = Object.entries(SECTIONS).flatMap(([section, scope]) =>
      entriesAt(root, section).map(([name, version]) => {
        const real = /^npm:(@?[^@]+)/.exec(textAt(version) ?? '')?.[1] ?? name;
        return dependency('npm', real, real.startsWith('@types/') ? 'development' : scope, version.line);
      }),
    );
    return [manifest('npm', builds(root), textAt(root, 'name'), at(root, 'name')?.line), ...dependencies];
  },
};

function builds(root: Tree | undefined): ManifestFact['builds'] {
  const has = (...keys: string[]): boolean => keys.some((key) => at(root, key));
  if (has('workspaces') && entriesAt(root, 'dependencies').length === 0) return 'parent';
  if (has('peerDependencies') && has('main', 'exports', 'module')) return 'library';
  if (textAt(root, 'scripts', 'start') ?? textAt(root, 'scripts', 'serve') ?? textAt(root, 'scripts', 'start:prod'))
    return 'program';
  return has('exports', 'module', 'types', 'typings', 'files') ? 'library' : 'unknown';
}
