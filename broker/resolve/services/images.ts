// Finds the source that a Dockerfile packs and that a container runs.
import { posix } from 'node:path';
import type { DockerfileFact } from '../../formats/deployment/facts.js';
import type { Located, RepositoryFacts } from '../repository-facts.js';
import type { Container } from './containers.js';
import { folderOf, isInside, nearest, pathFrom } from './folders.js';
import { imageName, NameIndex, stem } from './names.js';
import { programsAmong } from './programs.js';
import { BUILD_FOLDER, canRun, codeSize, namesOf, type Source } from './sources.js';

/** With more small programs beside the largest, the repository is a set of services and has no main one. */
const MAX_SIDE_PROGRAMS = 3;

export class Images {
  private readonly names = new NameIndex<Source>();
  private readonly rootNames: string[];
  /** What an image of the whole repository runs. */
  private readonly main: Source | undefined;

  constructor(
    private readonly sources: ReadonlyMap<string, Source>,
    repository: RepositoryFacts,
  ) {
    for (const source of sources.values())
      if (source.folder !== '' && canRun(source)) this.names.add(source, namesOf(source, repository));
    const root = sources.get('');
    this.rootNames = (root ? namesOf(root, repository) : [repository.name]).map(stem);
    const programs = programsAmong(sources, repository);
    const [largest, second] = programs.toSorted((a, b) => codeSize(b) - codeSize(a));
    const isDominant =
      largest && (!second || (programs.length <= MAX_SIDE_PROGRAMS + 1 && codeSize(largest) > 3 * codeSize(second)));
    this.main =
      root && canRun(root) && !programs.some(({ starts, folder }) => starts && folder !== '')
        ? root
        : isDominant
          ? largest
          : undefined;
  }

  /** The one beside the file, the one that it is named after, or the one that it copies. */
  packedBy({ file, fact }: Located<DockerfileFact>, context?: string): Source | undefined {
    const folder = folderOf(file);
    const around = nearest(this.sources, folder);
    const home = around?.folder ?? '';
    const variant = posix.basename(file).replace(/[._-]?(?:docker|container)file[._-]?/i, '');
    const called =
      this.names.exact(variant) ?? (home === folder ? undefined : this.names.exact(posix.basename(folder)));
    if (called && isInside(called.folder, home)) return called;

    const isOwn = home === folder || BUILD_FOLDER.test(folder);
    if (isOwn && around && home !== '' && canRun(around)) return around;
    const from = context ?? (isOwn ? home : folder);
    const paths = fact.copies.map((path) => pathFrom(from, path));
    const copied = new Set(paths.map((path) => nearest(this.sources, path)));
    const programs = [...copied].filter(
      (source) => source && source.folder !== '' && canRun(source) && !source.project?.usedBy.size,
    );
    const takesRoot = from === '' && paths.some((path) => path === '' || (!isOwn && !isInside(path, folder)));
    if (programs.length === 1 && !(this.main?.folder === '' && isOwn)) return programs[0];
    return home === '' && (takesRoot || (isOwn && paths.length > 0)) ? this.main : undefined;
  }

  runBy(container: Container): Source | undefined {
    const { file, fact, context, dockerfile, product } = container;
    const packed = dockerfile && this.packedBy(dockerfile, context);
    // A Dockerfile that several services share says less than the container's name.
    if (packed && packed !== this.main && packed.below.every((source) => !source.starts && source.manifests.length > 0))
      return packed;
    const around = context === undefined || context.startsWith('..') ? undefined : nearest(this.sources, context);
    const isOwnContext = around && (around.folder === context || BUILD_FOLDER.test(context ?? ''));
    if (isOwnContext && around.folder !== '' && canRun(around) && around.below.length === 0) return around;

    const hints = (fact.build?.hints ?? []).flatMap((hint) => hint.split('/'));
    const names = [fact.project ?? '', fact.name, imageName(fact.image ?? ''), ...hints, ...fact.aliases].filter(
      Boolean,
    );
    const named = (how: 'exact' | 'similar'): Source | undefined =>
      names.map((name) => this.names[how](name)).find(Boolean);
    // A public image runs the repository's code only where it is built with that code or has the same name.
    if (product) return named('exact') ?? (context === packed?.folder ? packed : undefined);
    const isMain = names.some((name) => this.rootNames.includes(stem(name)));
    const mounted = fact.mounts
      .map((path) => this.sources.get(pathFrom(folderOf(file), path)))
      .find((source) => source && canRun(source));
    const built =
      packed ?? (isOwnContext && canRun(around) && (!dockerfile || around.folder !== '') ? around : undefined);
    if (isMain && this.main?.folder === '') return this.main;
    return named('exact') ?? (isMain ? this.main : undefined) ?? named('similar') ?? built ?? mounted;
  }
}
