// The folders that have a build manifest, and how they depend on each other.
import { posix } from 'node:path';
import { groupBy } from '../../../shared/group-by.js';
import type { DependencyFact, ManifestFact } from '../../extract/facts.js';
import type { Located, RepositoryFacts } from '../repository-facts.js';
import { folderOf, nearest } from './folders.js';

export interface Project {
  folder: string;
  manifests: Located<ManifestFact>[];
  /** Runtime ones only. */
  declared: Located<DependencyFact>[];
  /** The projects of this repository that it depends on. */
  uses: Set<Project>;
  usedBy: Set<Project>;
  parents: Set<Project>;
}

/** `group:artifact`, `@scope/name` and `example.com/name/v2` are known by their last part. */
export function shortName(name: string): string {
  return (
    name
      .replace(/\/v\d+$/, '')
      .split(/[:/]/)
      .at(-1) ?? name
  );
}

export function findProjects(repository: RepositoryFacts): Map<string, Project> {
  const projects = new Map<string, Project>();
  const projectAt = (folder: string): Project => {
    const project = projects.get(folder) ?? {
      folder,
      manifests: [],
      declared: [],
      uses: new Set(),
      usedBy: new Set(),
      parents: new Set(),
    };
    projects.set(folder, project);
    return project;
  };
  for (const manifest of repository.all('manifest')) projectAt(folderOf(manifest.file)).manifests.push(manifest);
  for (const dependency of repository.all('dependency')) {
    if (dependency.fact.scope === 'runtime')
      (nearest(projects, dependency.file) ?? projectAt('')).declared.push(dependency);
  }

  const named = groupBy(
    repository.all('manifest').filter(({ fact }) => fact.name),
    ({ fact }) => `${fact.ecosystem} ${fact.name ?? ''}`,
  );
  const find = (ecosystem: string, name: string, from: Project): Project | undefined => {
    // A Gradle project has no group here, and another build may refer to it by its published name.
    const found = named.get(`${ecosystem} ${name}`) ?? named.get(`${ecosystem} :${shortName(name)}`) ?? [];
    const distance = ({ file }: Located<ManifestFact>): number =>
      posix.relative(`/${from.folder}`, `/${file}`).split('/').length;
    const [closest] = found.toSorted((a, b) => distance(a) - distance(b));
    const project = closest && projects.get(folderOf(closest.file));
    return project === from ? undefined : project;
  };
  for (const project of projects.values()) {
    for (const { fact } of project.declared) {
      const used = find(fact.ecosystem, fact.name, project);
      if (!used) continue;
      project.uses.add(used);
      used.usedBy.add(project);
    }
    for (const { file, fact } of project.manifests) {
      const parent =
        fact.parent === undefined ? gradleParent(file, projects) : find(fact.ecosystem, fact.parent, project);
      if (parent) project.parents.add(parent);
    }
  }
  return projects;
}

/** A Gradle build gives its dependencies to the projects below it. */
function gradleParent(file: string, projects: ReadonlyMap<string, Project>): Project | undefined {
  if (!file.includes('.gradle') || !file.includes('/')) return undefined;
  const above = nearest(projects, folderOf(folderOf(file)));
  return above?.manifests.some(({ file, fact }) => file.includes('.gradle') && fact.builds === 'parent')
    ? above
    : undefined;
}

/** The projects with all that they inherit from or depend on. */
export function withLibraries(projects: Iterable<Project>): Set<Project> {
  const all = new Set(projects);
  for (const project of all) for (const other of [...project.uses, ...project.parents]) all.add(other);
  return all;
}
