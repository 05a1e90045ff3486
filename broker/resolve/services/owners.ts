// Which services a file belongs to.
import { addToGroup } from '../../../shared/group-by.js';
import type { RepositoryFacts } from '../repository-facts.js';
import type { Service } from '../service-map.js';
import { folderOf, isInside, nearest } from './folders.js';
import { NameIndex } from './names.js';
import { type Project, withLibraries } from './projects.js';
import type { Source } from './sources.js';

interface Ownership {
  ownersOf(file: string): readonly Service[];
  /** The projects whose dependencies a service has. */
  projectsOf(service: Service): Set<Project>;
}

export function findOwnership(
  repository: RepositoryFacts,
  projects: ReadonlyMap<string, Project>,
  built: ReadonlyMap<Source, Service>,
): Ownership {
  const serviceAt = new Map([...built].map(([{ folder }, service]) => [folder, service]));
  const own = new Map([...built].map(([{ project }, service]) => [service, project ? [project] : []]));
  const used = withLibraries([...own.values()].flat());
  // A project that nothing is known to use is a part of the service around it.
  for (const project of projects.values()) {
    const around = nearest(serviceAt, project.folder);
    if (around && !used.has(project)) own.get(around)?.push(project);
  }
  const reached = new Map([...own].map(([service, list]) => [service, withLibraries(list)]));

  const owners = new Map<string, Service[]>([...projects.keys()].map((folder) => [folder, []]));
  for (const [service, list] of reached) {
    for (const project of list) {
      const isParent = project.manifests.length > 0 && project.manifests.every(({ fact }) => fact.builds === 'parent');
      if (!isParent) owners.get(project.folder)?.push(service);
    }
  }
  const sharing = new Map(
    [...built]
      .filter(([source]) => source.project && source.project.folder !== source.folder)
      .map(([source, service]) => [service, source]),
  );
  for (const [folder, service] of serviceAt) owners.set(folder, [service]);
  for (const [folder, services] of goPackages(repository, sharing))
    if (!serviceAt.has(folder)) owners.set(folder, services);

  const all = [...built.values()];
  const byName = new NameIndex<Service>();
  for (const service of all) byName.add(service, service.hosts);
  const known = new Map<string, readonly Service[]>();
  const ownersOfFolder = (folder: string): readonly Service[] => {
    const found = nearest(owners, folder) ?? [];
    if (found.length === 1) return found;
    if (all.length === 1) return all;
    const project = nearest(projects, folder);
    if (found.length > 0 && (project?.usedBy.size || owners.has(folder))) return found;
    // Outside every service, a folder such as `deploy/orders` or `internal/orders` belongs to the one it is named after.
    const segments = folder.slice(project?.folder.length).split('/');
    const named = segments.map((segment) => byName.exact(segment)).findLast(Boolean);
    return named ? [named] : found;
  };
  return {
    projectsOf: (service) => reached.get(service) ?? new Set(),
    ownersOf(file) {
      const folder = folderOf(file);
      let found = known.get(folder);
      if (!found) known.set(folder, (found = ownersOfFolder(folder)));
      return found;
    },
  };
}

/** In a Go module with several programs, a package belongs to those that import it. */
function goPackages(repository: RepositoryFacts, sharing: ReadonlyMap<Service, Source>): Map<string, Service[]> {
  const owners = new Map<string, Service[]>();
  if (sharing.size === 0) return owners;
  const modules = repository.all('manifest').filter(({ fact }) => fact.ecosystem === 'go' && fact.name);
  const imports = new Map<string, Set<string>>();
  for (const { file, fact } of repository.all('import')) {
    const home = fact.ecosystem === 'go' && modules.findLast((module) => isInside(fact.module, module.fact.name ?? ''));
    if (!home) continue;
    const folder = (folderOf(home.file) + fact.module.slice(home.fact.name?.length)).replace(/^\//, '');
    imports.set(folderOf(file), (imports.get(folderOf(file)) ?? new Set<string>()).add(folder));
  }
  for (const [service, source] of sharing) {
    const reached = new Set([...imports.keys()].filter((folder) => isInside(folder, source.folder)));
    for (const folder of reached) {
      for (const next of imports.get(folder) ?? []) reached.add(next);
      addToGroup(owners, folder, service);
    }
  }
  return owners;
}
