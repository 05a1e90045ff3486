import type { ManifestFact } from '../../extract/facts.js';
import { documentOf } from '../documents/documents.js';
import { at, entriesAt, itemsAt, textAt, type Tree } from '../documents/tree.js';
import type { Reader } from '../reader.js';
import { dependency, manifest, named, scopeOfGroup } from './manifest.js';

const PROGRAM_PLUGIN = /^(?:spring-boot|quarkus|micronaut|jib|helidon|vertx)-maven-plugin$/;

export const maven: Reader = {
  name: 'maven',
  matches: named(/^pom\.xml$/),
  read(file) {
    const project = at(documentOf(file, 'xml'), 'project');
    if (!project) return [];
    const parentGroup = textAt(project, 'parent', 'groupId');
    const group = textAt(project, 'groupId') ?? parentGroup;
    const properties = new Map([
      ...entriesAt(project, 'properties').map(([name, value]) => [name, textAt(value)] as const),
      ['project.groupId', group],
      ['groupId', group],
      ['project.parent.groupId', parentGroup],
      ['project.artifactId', textAt(project, 'artifactId')],
    ]);
    const fill = (text: string): string =>
      text.replace(/\$\{([\w.-]{1,100})\}/g, (whole, name: string) => properties.get(name) ?? whole);
    const nameOf = (node: Tree | undefined): string =>
      fill(fill(`${textAt(node, 'groupId') ?? group ?? ''}:${textAt(node, 'artifactId') ?? ''}`));

    const sections = [project, ...itemsAt(project, 'profiles', 'profile')];
    const dependencies = sections.flatMap((section) =>
      itemsAt(section, 'dependencies', 'dependency').map((node) => {
        const scope =
          textAt(node, 'scope') === 'test'
            ? 'development'
            : scopeOfGroup(section === project ? '' : (textAt(section, 'id') ?? ''));
        return dependency('maven', nameOf(node), scope, (at(node, 'artifactId') ?? node).line);
      }),
    );
    const parent = at(project, 'parent');
    const own = manifest('maven', builds(project, sections), nameOf(project), at(project, 'artifactId')?.line);
    return [parent ? { ...own, parent: nameOf(parent) } : own, ...dependencies];
  },
};

function builds(project: Tree, sections: Tree[]): ManifestFact['builds'] {
  const packaging = textAt(project, 'packaging');
  if (packaging === 'pom') return 'parent';
  if (packaging === 'war' || packaging === 'ear') return 'program';
  if (packaging === 'maven-plugin' || packaging === 'bundle') return 'library';
  const plugins = sections.flatMap((section) => itemsAt(section, 'build', 'plugins', 'plugin'));
  const packs = (plugin: Tree): boolean =>
    PROGRAM_PLUGIN.test(textAt(plugin, 'artifactId') ?? '') && textAt(plugin, 'configuration', 'skip') !== 'true';
  return plugins.some(packs) ? 'program' : 'unknown';
}
