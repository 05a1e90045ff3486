import type { Fact, FactOf } from '../extract/facts.js';
import { dependency } from '../formats/manifests/manifest.js';

type Files = ReadonlyMap<string, readonly Fact[]>;

const folderOf = (file: string): string => file.slice(0, file.lastIndexOf('/') + 1);

/** Completes Gradle's facts from each other: catalog aliases become dependencies, and projects get their root. */
export function completeGradleBuilds(files: Files): Files {
  const scripts = [...files.keys()].filter((file) => /\.(?:gradle|gradle\.kts|versions\.toml)$/.test(file)).sort();
  if (scripts.length === 0) return files;

  // Each is keyed by the folder of its build, since a repository may hold several builds.
  const aliases = new Map<string, FactOf<'gradle-alias'>>();
  const rootNames = new Map<string, string>();
  const parents = new Set<string>();
  for (const file of scripts) {
    const folder = folderOf(file);
    for (const fact of files.get(file) ?? []) {
      if (fact.kind === 'gradle-alias') aliases.set(folder.replace(/(?<=^|\/)gradle\/$/, '') + fact.alias, fact);
      if (fact.kind === 'gradle-root' && fact.name) rootNames.set(folder, `:${fact.name}`);
      if (fact.kind === 'manifest' && fact.builds === 'parent') parents.add(folder);
    }
  }
  const nameOf = (folder: string): string => rootNames.get(folder) ?? `:${folder.split('/').at(-2) ?? ''}`;

  const completed = new Map(files);
  for (const file of scripts) {
    const folders = foldersAbove(file);
    const [own = '', ...above] = folders;
    const entryOf = (alias: string): FactOf<'gradle-alias'> | undefined =>
      folders.map((folder) => aliases.get(folder + alias)).find(Boolean);
    const complete = (fact: Fact): Fact | Fact[] => {
      if (fact.kind === 'manifest') {
        const parent = above.find((folder) => parents.has(folder));
        const isNamed = rootNames.has(own) || parents.has(own);
        return {
          ...fact,
          ...(isNamed && { name: nameOf(own) }),
          ...(parent !== undefined && { parent: nameOf(parent) }),
        };
      }
      if (fact.kind !== 'gradle-alias-use') return fact;
      const libraries = (entryOf(fact.alias)?.members ?? [fact.alias]).flatMap(
        (alias) => entryOf(alias)?.library ?? [],
      );
      return libraries.map((library) => dependency('maven', library, fact.scope, fact.line));
    };
    completed.set(file, (files.get(file) ?? []).flatMap(complete));
  }
  return completed;
}

/** The file's own folder first, and the root last. */
function foldersAbove(file: string): string[] {
  const folder = folderOf(file);
  return folder === '' ? [''] : [folder, ...foldersAbove(folder.slice(0, -1))];
}
