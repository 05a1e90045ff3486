// Decides which folders hold the source of a service, and which of them a container runs.
import { posix } from 'node:path';
import type { SourcePlace } from '../../../shared/inventory/local.js';
import type { SettingFact } from '../../extract/facts.js';
import type { DockerfileFact } from '../../formats/deployment/facts.js';
import type { Located, RepositoryFacts } from '../repository-facts.js';
import type { Container } from './containers.js';
import { folderOf, isInside, nearest, pathFrom } from './folders.js';
import { folderName, imageName, NameIndex } from './names.js';
import { textOf } from './placeholders.js';
import { type Project, shortName } from './projects.js';

/** A folder that may hold a service: a project, or a part of one that is deployed by itself. */
export interface Source {
  folder: string;
  project?: Project;
  place: SourcePlace;
  /** Its own code files, without those of the sources below it. */
  code: string[];
  /** The name that it gives itself in its settings. */
  applicationName?: string;
  /** Its own settings, as far as they tell its name and port. */
  identity: SettingFact[];
  dockerfiles: Located<DockerfileFact>[];
  /** An application class or a Procfile shows that it runs. */
  starts: boolean;
  containers: Container[];
}

const CODE =
  /\.(?:[cm]?[jt]sx?|java|kts?|scala|groovy|go|py|rb|cs|fs|vb|php|rs|swift|c|cc|cpp|exs?|erl|clj|dart|lua|pl|vue|svelte|html?|ipynb)$/;
const TOOLING =
  /(?:^|\/)(?:\.[^/]*|[^/]*\.(?:conf|config|gradle)\.\w+|(?:gulp|grunt)file\.\w+|setup\.py|index\.html?)$|(?:^|\/)(?:\.\w+|scripts?)\//i;
const ENTRY =
  /^(?:(?:src|app|cmd(?:\/[^/]+)?|public|bin)\/)?(?:(?:main|server|app|manage|wsgi|asgi|application|worker)\.\w+|index\.(?:php|js|ts)|Program\.cs)$|^config\/application\.rb$/;
const IDENTITY_KEY =
  /^(?:spring\.application\.name|(?:quarkus|micronaut|dubbo)\.application\.name|eureka\.instance\.(?:appname|hostname)|(?:server|quarkus\.http|micronaut\.server)\.port|PORT|profiles\.[^.]+\.applicationUrl)$/;
const OWN_SETTINGS = /(?:^|\/)(?:(?:application|bootstrap)[^/]*|\.env[^/]*|launchSettings\.json)$/;
const BUILD_FOLDER = /^(?:\.?docker(?:files?)?|build|deploy(?:ments?)?|ci|target|dist|packaging|containers?)$/i;

export class Sources {
  readonly byFolder = new Map<string, Source>();
  private readonly names = new NameIndex<Source>();
  /** Folders with code, by name, for programs that share one manifest. */
  private readonly parts = new NameIndex<string>();

  constructor(
    private readonly repository: RepositoryFacts,
    private readonly projects: ReadonlyMap<string, Project>,
    containers: Container[],
  ) {
    const code = repository.paths.filter(
      (path) => CODE.test(path) && !TOOLING.test(path) && !/(?:^|\/)(?:node_modules|vendor|tests?)\//.test(path),
    );
    const codeFolders = new Set<string>();
    for (const path of code)
      for (let folder = folderOf(path); !codeFolders.has(folder); folder = folderOf(folder)) codeFolders.add(folder);

    for (const [folder, { manifests, declared }] of projects) {
      const first = manifests[0] ?? declared[0];
      if (first) this.add(folder, { file: first.file, line: first.fact.line });
    }
    for (const { file, fact } of repository.all('dockerfile')) {
      const folder = folderOf(file);
      if (codeFolders.has(folder) && !BUILD_FOLDER.test(posix.basename(folder)) && !/(?:^|\/)src\/main\//.test(file))
        this.add(folder, { file, line: fact.line });
    }
    const [firstFile] = code;
    if (firstFile !== undefined) this.add('', { file: firstFile, line: 1 });
    this.addDeployedParts(code, containers);

    for (const path of code) nearest(this.byFolder, path)?.code.push(path);
    for (const { file } of repository.all('program')) {
      const source = nearest(this.byFolder, file);
      if (source) source.starts = true;
    }
    this.readIdentities();
    for (const source of this.byFolder.values()) if (this.canRun(source)) this.names.add(source, this.namesOf(source));
    for (const dockerfile of repository.all('dockerfile')) this.builtBy(dockerfile)?.dockerfiles.push(dockerfile);
  }

  namesOf(source: Source): string[] {
    const manifests = source.project?.folder === source.folder ? source.project.manifests : [];
    const declared = manifests.flatMap(({ fact }) => (fact.name ? shortName(fact.name) : []));
    return [source.applicationName ?? [], folderName(source.folder) ?? this.repository.name, declared].flat();
  }

  /** The source that a container runs. With `exactly`, a name that is only similar does not count. */
  runBy({ fact, context, dockerfile }: Container, exactly: boolean): Source | undefined {
    const built = dockerfile && this.builtBy(dockerfile, context);
    const inContext = context === undefined || context.startsWith('..') ? undefined : nearest(this.byFolder, context);
    if (built && built.folder !== '' && !this.hasRunnableBelow(built)) return built;
    const isOutput =
      context !== undefined && /(?:^|\/)(?:target|build|dist|docker)(?:\/|$)/.test(context) && !dockerfile;
    if (
      inContext &&
      inContext.folder !== '' &&
      this.canRun(inContext) &&
      (inContext.folder === context || isOutput) &&
      !this.hasRunnableBelow(inContext)
    )
      return inContext;

    const hints = (fact.build?.hints ?? []).flatMap((hint) => hint.split('/'));
    const names = [fact.project ?? [], fact.name, imageName(fact.image ?? ''), hints, fact.aliases]
      .flat()
      .filter(Boolean);
    const find = (how: 'exact' | 'similar'): Source | undefined =>
      names.map((name) => this.names[how](name)).find((source) => source && source.folder !== '');
    const named = find('exact') ?? (exactly ? undefined : find('similar'));
    if (named) return named;
    if (exactly)
      return built?.dockerfiles.some(({ fact: own }) => own.copies.length > 0) && context === built.folder
        ? built
        : undefined;
    const root = this.byFolder.get('');
    const isRoot = names.some((name) => this.names.similar(name) === root);
    return (
      built ??
      (inContext?.folder === context && inContext && this.canRun(inContext) ? inContext : isRoot ? root : undefined)
    );
  }

  /** The whole repository as one source. */
  root(place: SourcePlace): Source {
    return this.add('', place);
  }

  /** The sources that are services. */
  services(): Source[] {
    const found = new Map<string, Source>();
    for (const source of [...this.byFolder.values()].sort((a, b) => a.folder.length - b.folder.length)) {
      if (this.isService(source, nearest(found, source.folder))) found.set(source.folder, source);
    }
    const root = this.byFolder.get('');
    if (found.size > 0) return [...found.values()];
    return root
      ? [root]
      : [...this.byFolder.values()].filter((source) => this.canRun(source) && !source.project?.usedBy.size);
  }

  private isService(source: Source, outer: Source | undefined): boolean {
    if (source.containers.length > 0 || source.starts) return true;
    if (!this.canRun(source)) return false;
    const { project, folder, code, dockerfiles } = source;
    if (dockerfiles.length > 0 && (folder !== '' || !this.hasRunnableBelow(source))) return true;
    if (project?.folder !== folder || project.usedBy.size > 0) return false;
    const declared = project.manifests.filter(({ fact }) => fact.builds === 'program');
    // A front end inside an application is served by it.
    if (outer)
      return (
        declared.some(({ fact }) => fact.ecosystem === 'maven' || fact.ecosystem === 'nuget') &&
        !this.hasMarkedPrograms()
      );
    if (declared.length > 0)
      return (
        declared.some(({ fact }) => fact.ecosystem !== 'maven') ||
        source.identity.length > 0 ||
        !this.hasMarkedPrograms() ||
        code.some((path) => /(?:Application|Main|App)\.\w+$/.test(path))
      );
    const start = folder === '' ? 0 : folder.length + 1;
    return (
      source.applicationName !== undefined ||
      (project.manifests.some(({ fact }) => fact.builds === 'unknown') &&
        code.some((path) => ENTRY.test(path.slice(start))))
    );
  }

  private hasMarkedPrograms(): boolean {
    return this.repository.all('program').some(({ fact }) => fact.from === 'code');
  }

  private canRun({ code, project, folder, starts }: Source): boolean {
    const manifests = project?.folder === folder ? project.manifests : [];
    if (starts) return true;
    if (manifests.length > 0 && manifests.every(({ fact }) => fact.builds === 'parent')) return false;
    return (
      code.length > 0 || (manifests.some(({ fact }) => fact.builds === 'program') && !this.hasBelow(folder, () => true))
    );
  }

  private hasRunnableBelow({ folder }: Source): boolean {
    return this.hasBelow(
      folder,
      (other) =>
        other.starts ||
        other.project?.folder !== other.folder ||
        other.project.manifests.some(({ fact }) => fact.builds === 'program' && fact.ecosystem !== 'npm'),
    );
  }

  private hasBelow(folder: string, fits: (source: Source) => boolean): boolean {
    for (const other of this.byFolder.values())
      if (other.folder !== folder && isInside(other.folder, folder) && fits(other)) return true;
    return false;
  }

  /** The source that a Dockerfile packs: the one beside it, the one it is named after, or the one it copies. */
  private builtBy({ file, fact }: Located<DockerfileFact>, context?: string): Source | undefined {
    const folder = folderOf(file);
    const around = nearest(this.byFolder, folder);
    const runnable = around && this.canRun(around) ? around : undefined;
    const variant = posix.basename(file).replace(/[._-]?(?:docker|container)file[._-]?/i, '');
    const called = [variant, around?.folder === folder ? '' : posix.basename(folder)]
      .filter(Boolean)
      .map((name) => this.names.exact(name))
      .find(Boolean);
    if (called && isInside(called.folder, around?.folder ?? '')) return called;
    const isOwn =
      runnable &&
      (runnable.folder === folder ||
        BUILD_FOLDER.test(posix.basename(folder)) ||
        /(?:^|\/)src\/main\/docker/.test(file));
    if (isOwn && (runnable.folder !== '' || !this.hasRunnableBelow(runnable))) return runnable;
    const copied = new Set(
      fact.copies
        .map((path) => nearest(this.byFolder, pathFrom(context ?? around?.folder ?? '', path)))
        .filter((source) => source && source.folder !== '' && this.canRun(source) && !source.project?.usedBy.size),
    );
    if (copied.size === 1) return [...copied][0];
    // A file in a folder of its own builds the program around it only if it takes in that program's files.
    return isOwn || (runnable && context === runnable.folder) ? runnable : undefined;
  }

  /** Programs that share a manifest, as in `cmd/orders` and `cmd/billing`, are told apart by being deployed apart. */
  private addDeployedParts(code: string[], containers: Container[]): void {
    const entries = code.filter((path) => /\/(?:main|__main__|server|app)\.(?:go|py|rs|ts|js)$/.test(path));
    const folders = new Map(entries.map((path) => [folderOf(path).replace(/\/(?:src|cmd)$/, ''), path]));
    for (const folder of folders.keys()) {
      const name = folderName(folder);
      if (name !== undefined && /(?:^|\/)(?:cmd|apps?|services?|microservices)\//.test(folder))
        this.parts.add(folder, [name]);
    }
    const deployed = new Set(containers.flatMap(({ fact }) => this.parts.similar(fact.name) ?? []));
    if (deployed.size < 2) return;
    for (const folder of deployed) {
      if (folderName(nearest(this.byFolder, folder)?.folder ?? '') !== folderName(folder))
        this.add(folder, { file: folders.get(folder) ?? folder, line: 1 });
    }
  }

  private readIdentities(): void {
    for (const { file, fact } of this.repository.all('setting')) {
      if (!IDENTITY_KEY.test(fact.key) || !OWN_SETTINGS.test(file) || /resources\/(?!config\/)[^/]+\//.test(file))
        continue;
      const source = nearest(this.byFolder, file);
      source?.identity.push(fact);
      const name = textOf(fact.value).trim().toLowerCase();
      if (
        source &&
        fact.key.endsWith('application.name') &&
        /^[\w.-]+$/.test(name) &&
        (!fact.profile || !source.applicationName)
      )
        source.applicationName = name;
    }
  }

  private add(folder: string, place: SourcePlace): Source {
    const project = nearest(this.projects, folder);
    const source = this.byFolder.get(folder) ?? {
      folder,
      project,
      place,
      code: [],
      identity: [],
      dockerfiles: [],
      starts: false,
      containers: [],
    };
    this.byFolder.set(folder, source);
    return source;
  }
}
