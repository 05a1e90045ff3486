// Finds the folders that may hold the source of a service.
import { posix } from 'node:path';
import { groupBy } from '../../../shared/group-by.js';
import type { SourcePlace } from '../../../shared/inventory/local.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { ManifestFact, SettingFact } from '../../extract/facts.js';
import type { DockerfileFact } from '../../formats/deployment/facts.js';
import { grammarOf } from '../../syntax/grammar-list.js';
import type { Located, RepositoryFacts } from '../repository-facts.js';
import type { Container } from './containers.js';
import { folderOf, nearest } from './folders.js';
import { folderName, NameIndex } from './names.js';
import { textOf } from './placeholders.js';
import { type Project, shortName } from './projects.js';

/** A project, or a part of one that is deployed by itself. */
export interface Source {
  folder: string;
  /** The project at or above its folder. */
  project?: Project;
  manifests: ManifestFact[];
  place: SourcePlace;
  /** Its own code files, relative to its folder. */
  code: string[];
  /** The sources in its subfolders. */
  below: Source[];
  /** The name that it gives itself in its settings. */
  applicationName?: string;
  /** Its own settings, as far as they tell its name and port. */
  identity: SettingFact[];
  /** An application class or a Procfile shows that it runs. */
  starts: boolean;
  dockerfiles: Located<DockerfileFact>[];
  containers: Container[];
}

export const BUILD_FOLDER =
  /(?:^|\/)(?:\.?docker(?:files?)?|build|deploy(?:ments?)?|dev|ci|target|dist|packaging|containers?|src\/main\/docker\/.*)$/i;
export const WEB_SERVERS: ReadonlySet<string> = new Set(['nginx', 'apache-httpd', 'caddy']);

const READ_CODE = /\.(?:[cm]?[jt]sx?|java|kts?|scala|go|py|rb|cs|php|rs|swift|c|cc|cpp|vue|svelte|html?|ipynb)$/;
const UNREAD_CODE = /\.(?:groovy|fs|vb|exs?|erl|clj|dart|hs)$/;
const TOOLING =
  /(?:^|\/)(?:[^/]*\.(?:conf|config|gradle)\.\w+|(?:gulp|grunt)file\.\w+|setup\.py|index\.html?)$|(?:^|\/)(?:\.|(?:scripts?|node_modules|deps|tests?)\/)/i;
const ENTRY =
  /^(?:(?:src|app|cmd(?:\/[^/]+)?|public|bin)\/)?(?:(?:main|server|app|manage|wsgi|asgi|application|worker)\.\w+|index\.(?:php|js|ts)|Program\.cs)$|^config\/application\.rb$/;
const PART = /^(?:[^/]+\/)*?(?:cmd|apps?|services?|microservices)\/[^/]+(?=\/)/;
const IDENTITY_KEY =
  /^(?:(?:spring|quarkus|micronaut|dubbo)\.application\.name|eureka\.instance\.(?:appname|hostname)|(?:server|quarkus\.http|micronaut\.server)\.port|PORT|profiles\.[^.]+\.applicationUrl)$/;
const OWN_SETTINGS = /(?:^|\/)(?:(?:application|bootstrap)[^/]*|\.env[^/]*|launchSettings\.json)$/;
/** A workspace's root has a few scripts beside its packages. */
const MIN_OWN_SHARE = 0.1;

export function emptySource(folder: string, place: SourcePlace, project?: Project): Source {
  const manifests = project?.folder === folder ? project.manifests.map(({ fact }) => fact) : [];
  return {
    folder,
    project,
    manifests,
    place,
    code: [],
    below: [],
    identity: [],
    starts: false,
    dockerfiles: [],
    containers: [],
  };
}

export function findSources(
  repository: RepositoryFacts,
  projects: ReadonlyMap<string, Project>,
  containers: Container[],
  catalog: Catalog,
): Map<string, Source> {
  const sources = new Map<string, Source>();
  const add = (folder: string, file: string, line = 1): void => {
    if (sources.has(folder)) return;
    const project = nearest(projects, folder);
    // A root `package.json` that only lists the repository's tools is not the project of the code below it.
    const isOwn =
      project?.folder === folder ||
      project?.declared.length ||
      project?.manifests.some(({ fact }) => fact.ecosystem !== 'npm');
    sources.set(folder, emptySource(folder, { file, line }, isOwn ? project : undefined));
  };
  const matched = new Set(repository.all('custom').map(({ file }) => file));
  const isCode = (path: string): boolean =>
    READ_CODE.test(path) ? repository.has(path) : UNREAD_CODE.test(path) || (matched.has(path) && !grammarOf(path));
  const code = repository.paths.filter((path) => isCode(path) && !TOOLING.test(path)).sort();
  const codeFolders = new Set<string>();
  for (const path of code)
    for (let folder = folderOf(path); !codeFolders.has(folder); folder = folderOf(folder)) codeFolders.add(folder);

  for (const [folder, { manifests, declared }] of projects) {
    const first = manifests[0] ?? declared[0];
    if (first) add(folder, first.file, first.fact.line);
  }
  for (const { file, fact } of repository.all('dockerfile')) {
    const folder = folderOf(file);
    // A database's image holds scripts that fill it, and no program.
    const product = catalog.byImage(fact.base);
    const holdsProgram = !product || WEB_SERVERS.has(product.id);
    if (holdsProgram && codeFolders.has(folder) && !BUILD_FOLDER.test(folder)) add(folder, file, fact.line);
  }
  // A Gradle module needs no build file of its own.
  for (const { file, fact } of repository.all('program'))
    if (file.includes('/src/main/')) add(file.slice(0, file.indexOf('/src/main/')), file, fact.line);
  if (code[0] !== undefined) add('', code[0]);
  for (const [folder, file] of deployedParts(code, containers)) {
    if (!projects.has(`${folder}/src`) && folderName(nearest(sources, file)?.folder ?? '') !== folderName(folder))
      add(folder, file);
  }

  for (const source of sources.values())
    if (source.folder !== '') nearest(sources, folderOf(source.folder))?.below.push(source);
  for (const path of code) {
    const source = nearest(sources, path);
    source?.code.push(source.folder === '' ? path : path.slice(source.folder.length + 1));
  }
  for (const { file } of repository.all('program')) {
    const source = nearest(sources, file);
    // A generator leaves an application class in the parent module, where it is never built.
    if (source && !(isParent(source) && source.below.length > 0 && file.includes('src/main/'))) source.starts = true;
  }
  for (const setting of repository.all('setting'))
    if (IDENTITY_KEY.test(setting.fact.key)) addIdentity(setting, sources);
  return sources;
}

/** Programs that share a manifest, as `cmd/orders` and `cmd/billing` do, are told apart by being deployed apart. */
function deployedParts(code: string[], containers: Container[]): [folder: string, file: string][] {
  const parts = groupBy(
    code.filter((path) => !/\.(?:java|kt|scala|cs|rb|php)$/.test(path)),
    (path) => PART.exec(path)?.[0],
  );
  const names = new NameIndex<string>();
  // Where both exist, `cmd/orders` is the program and `services/orders` its library.
  const commands = [...parts.keys()].filter((folder) => folder !== undefined && /(?:^|\/)cmd\/[^/]+$/.test(folder));
  for (const folder of commands.length > 1 ? commands : parts.keys())
    if (folder !== undefined) names.add(folder, [posix.basename(folder)]);
  const deployed = new Set(
    containers.filter(({ product }) => !product).flatMap(({ fact }) => names.similar(fact.name) ?? []),
  );
  return deployed.size < 2 ? [] : [...deployed].map((folder) => [folder, parts.get(folder)?.[0] ?? folder]);
}

function addIdentity({ file, fact }: Located<SettingFact>, sources: ReadonlyMap<string, Source>): void {
  const source = nearest(sources, file);
  // Deeper files under `resources` are those that a config server hands to others.
  if (!source || !OWN_SETTINGS.test(file) || /resources\/(?!config\/)[^/]+\//.test(file)) return;
  source.identity.push(fact);
  const name = textOf(fact.value).trim().toLowerCase();
  if (fact.key.endsWith('application.name') && /^[\w.-]+$/.test(name) && (!fact.profile || !source.applicationName))
    source.applicationName = name;
}

export function namesOf(source: Source, repository: RepositoryFacts): string[] {
  const declared = source.manifests.flatMap(({ name }) => (name ? shortName(name) : []));
  return [source.applicationName ?? [], folderName(source.folder) ?? repository.name, declared].flat();
}

const isParent = ({ manifests }: Source): boolean =>
  manifests.length > 0 && manifests.every(({ builds }) => builds === 'parent');

export const hasEntry = ({ code }: Source): boolean => code.some((path) => ENTRY.test(path));

export const codeSize = ({ code, below }: Source): number =>
  below.reduce((sum, source) => sum + codeSize(source), code.length);

/** Whether the folder holds a program's code, and does not only gather other folders. */
export function canRun(source: Source): boolean {
  const { code, manifests, below, starts } = source;
  if (starts) return true;
  if (isParent(source)) return false;
  if (below.length === 0) return code.length > 0 || manifests.some(({ builds }) => builds === 'program');
  const isProject = manifests.length > 0 || below.length === 1;
  return hasEntry(source)
    ? isProject || source.folder !== ''
    : isProject && code.length >= MIN_OWN_SHARE * codeSize(source) && code.length > 0;
}
