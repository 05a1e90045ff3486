import { posix } from 'node:path';
import { entriesAt, leavesOf, type Tree } from '../documents/tree.js';
import { type KeyValue, withSpringProfile } from './key-values.js';
import { isProfileName } from './profiles.js';

function valuesOf(tree: Tree | undefined, prefix = '', profile?: string): KeyValue[] {
  return leavesOf(tree, prefix).map(([key, { text, line }]) => ({ key, text, line, profile }));
}

/** The values of a YAML, JSON or TOML document, with keys and profiles as its framework reads them. */
export function treeValues(path: string, tree: Tree): KeyValue[] {
  const name = posix.basename(path);
  const sections = entriesAt(tree);
  if (name === 'launchSettings.json')
    return entriesAt(tree, 'profiles').flatMap(([, profile]) =>
      entriesAt(profile, 'environmentVariables').flatMap(([key, value]) => valuesOf(value, key, 'development')),
    );
  if (name === 'custom-environment-variables.json')
    return valuesOf(tree).map((value) => ({ ...value, text: `\${env:${value.text}}` }));
  if (sections.some(([key, value]) => /^(?:production|development)$/.test(key) && value.kind === 'map'))
    return railsValues(name, sections);
  const values = sections.flatMap(([key, value]) =>
    key.startsWith('when@') ? valuesOf(value, '', key.slice('when@'.length)) : valuesOf(value, key),
  );
  return withSpringProfile(values).map((value) => ({ ...value, key: symfonyKey(value.key) }));
}

/** One section an environment. The file's name says what they configure: `database.host`, `redis.url`. */
function railsValues(name: string, sections: [string, Tree][]): KeyValue[] {
  const stem = name.slice(0, name.indexOf('.'));
  const prefix = /^(?:application|settings|config|secrets|app)$/.test(stem) ? '' : stem;
  return sections.flatMap(([key, value]) => {
    if (isProfileName(key)) return valuesOf(value, prefix, key.toLowerCase());
    return valuesOf(
      value,
      /^(?:defaults?|shared|common|base)$/.test(key) ? prefix : prefix === '' ? key : `${prefix}.${key}`,
    );
  });
}

/** Symfony reads `parameters.mail.host` as `%mail.host%`, and `parameters.env(A)` is the default of `A`. */
function symfonyKey(key: string): string {
  return key.startsWith('parameters.') ? key.slice('parameters.'.length).replace(/^env\((\w+)\)$/, '$1') : key;
}
