// Decides which sources are services, and which are libraries or parts of another.
import type { RepositoryFacts } from '../repository-facts.js';
import { nearest } from './folders.js';
import { canRun, hasEntry, type Source } from './sources.js';

export function programsAmong(sources: ReadonlyMap<string, Source>, repository: RepositoryFacts): Source[] {
  const marksPrograms = repository.all('program').some(({ fact }) => fact.from === 'code');
  // An Aspire application host only starts the others.
  const launchers = new Set(
    repository
      .all('container')
      .flatMap(({ file, fact }) => (fact.platform === 'aspire' ? [nearest(sources, file)] : [])),
  );
  const found = new Map<string, Source>();
  for (const source of [...sources.values()].sort((a, b) => a.folder.length - b.folder.length)) {
    if (!launchers.has(source) && isProgram(source, nearest(found, source.folder), marksPrograms))
      found.set(source.folder, source);
  }
  return [...found.values()];
}

/** With `marksPrograms`, the repository's applications have a marked class, so a build plugin alone says little. */
function isProgram(source: Source, outer: Source | undefined, marksPrograms: boolean): boolean {
  const { project, manifests, code, dockerfiles, identity } = source;
  if (source.containers.length > 0) return true;
  const isUsed = manifests.length > 0 && (project?.usedBy.size ?? 0) > 0;
  if (source.starts) return !isUsed || identity.length + dockerfiles.length > 0;
  if (!canRun(source)) return false;
  // Code beside the programs that are deployed from one project is theirs in common.
  if (source.below.filter((part) => part.project === project && part.containers.length > 0).length > 1) return false;
  if (dockerfiles.length > 0) return true;
  // A module with no code that depends on others only packs them.
  if (isUsed || (code.length === 0 && project?.uses.size)) return false;
  const declared = manifests.filter(({ builds }) => builds === 'program').map(({ ecosystem }) => ecosystem);
  // A front end inside an application is served by it.
  if (outer) return declared.includes('nuget') || (declared.includes('maven') && !marksPrograms);
  if (declared.some((ecosystem) => ecosystem !== 'maven') || source.applicationName !== undefined) return true;
  if (declared.length > 0)
    return !marksPrograms || identity.length > 0 || code.some((path) => /(?:Application|Main|App)\.\w+$/.test(path));
  return manifests.some(({ builds }) => builds === 'unknown') && hasEntry(source);
}
