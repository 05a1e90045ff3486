import { existsSync, readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { codeOf, messageOf, PortolanError } from '../../shared/errors.js';
import { configValues, gitDirOf, isBare } from './git-folder.js';
import { identityOf } from './identity.js';
import { roleOfPath } from './path-roles.js';

/** Where a repository's files come from. `path` is absolute and has no links in it. */
export type Source =
  /** `prefix` is empty, or leads from the work tree to `path` and ends in a slash. */
  | { kind: 'checkout'; path: string; gitDir: string; workTree: string; prefix: string }
  | { kind: 'mirror'; path: string; gitDir: string }
  | { kind: 'folder'; path: string }
  | { kind: 'file'; path: string };

export interface Repository {
  /** Stays the same when the repository moves or another broker sees it. It holds real names. */
  key: string;
  /** Its folder's name, with the folders above where two repositories would share one. */
  name: string;
  source: Source;
}

/** A place that could not be read, so that what it holds is unknown. */
export interface Problem {
  path: string;
  error: PortolanError;
}

interface Survey {
  sources: Source[];
  /** The folders that were searched, where a new repository could appear. */
  groups: string[];
  problems: Problem[];
}

const MAX_GROUP_DEPTH = 20;

/** A folder that holds one of these is a project itself, whatever repositories lie inside it. */
const PROJECT_FILE =
  /^(?:package\.json|pom\.xml|go\.mod|Gemfile|Dockerfile|Cargo\.toml|pyproject\.toml|composer\.json)$|compose[\w.-]{0,40}\.ya?ml$|\.(?:gradle|kts|sln|csproj|go|java|[jt]sx?|py|rb|php|tf)$/;

export function problemAt(path: string, cause: unknown): Problem {
  if (cause instanceof PortolanError) return { path, error: cause };
  const message = codeOf(cause) === 'ENOENT' ? `${path} does not exist.` : `Cannot read ${path}: ${messageOf(cause)}`;
  return { path, error: new PortolanError(message, undefined, { cause }) };
}

/** A checkout and its initialized submodules, which are repositories of their own. */
function checkoutsAt(path: string, gitDir: string): Source[] {
  const found: Source[] = [{ kind: 'checkout', path, gitDir, workTree: path, prefix: '' }];
  for (const inner of configValues(join(path, '.gitmodules'), 'submodule', 'path').values()) {
    const folder = join(path, inner);
    const innerGitDir = gitDirOf(folder);
    if (!innerGitDir || !folder.startsWith(path + sep) || realpathSync(folder) !== folder) continue;
    if (roleOfPath(`${inner}/file`) === 'runtime') found.push(...checkoutsAt(folder, innerGitDir));
  }
  return found;
}

function gitSourcesAt(path: string): Source[] | undefined {
  const gitDir = gitDirOf(path);
  if (gitDir) return checkoutsAt(path, gitDir);
  return isBare(path) ? [{ kind: 'mirror', path, gitDir: path }] : undefined;
}

function mayHoldRepositories(entry: Dirent): boolean {
  return entry.isDirectory() && !entry.name.startsWith('.') && entry.name !== 'node_modules';
}

/** The repositories below a folder, with the plain projects that lie beside them. Empty when it holds no git. */
function searchGroup(folder: string, depth: number, survey: Survey): Source[] {
  const entries = readdirSync(folder, { withFileTypes: true });
  const isProject = entries.some((entry) => entry.isFile() && PROJECT_FILE.test(entry.name));
  const found: Source[] = [];
  const plain: Source[] = [];
  const problems: Problem[] = [];
  for (const { name } of entries.filter(mayHoldRepositories)) {
    const path = join(folder, name);
    if (isProject && roleOfPath(`${name}/file`) !== 'runtime') continue;
    try {
      const inside = gitSourcesAt(path) ?? (depth < MAX_GROUP_DEPTH ? searchGroup(path, depth + 1, survey) : []);
      found.push(...inside);
      if (inside.length === 0 && holdsFiles(path)) plain.push({ kind: 'folder', path });
    } catch (error) {
      problems.push(problemAt(path, error));
    }
  }
  if (found.length > 0 || entries.length === 0 || depth === 0) survey.groups.push(folder);
  // In a plain project, the walk reports what it cannot read.
  if (found.length === 0) return [];
  survey.problems.push(...problems);
  if (!isProject) return [...found, ...plain];
  return [{ kind: 'folder', path: folder }, ...found.filter((source) => source.kind !== 'folder')];
}

function holdsFiles(folder: string): boolean {
  return readdirSync(folder, { withFileTypes: true }).some(
    (entry) => entry.isFile() || (mayHoldRepositories(entry) && holdsFiles(join(folder, entry.name))),
  );
}

/** A folder as a part of the checkout that holds it. A checkout that somebody else put above it is not trusted. */
function partOfCheckout(path: string): Source | undefined {
  for (let workTree = dirname(path); workTree !== dirname(workTree); workTree = dirname(workTree)) {
    const gitDir = gitDirOf(workTree);
    if (!gitDir) continue;
    if (!existsSync(join(gitDir, 'HEAD')) || statSync(gitDir).uid !== statSync(path).uid) return undefined;
    return { kind: 'checkout', path, gitDir, workTree, prefix: `${relative(workTree, path).split(sep).join('/')}/` };
  }
  return undefined;
}

function sourcesAt(root: string, survey: Survey): Source[] {
  const path = realpathSync(root);
  if (statSync(path).isFile()) return [{ kind: 'file', path }];
  const found = gitSourcesAt(path) ?? searchGroup(path, 0, survey);
  return found.length > 0 ? found : [partOfCheckout(path) ?? { kind: 'folder', path }];
}

/** Finds what there is to scan under each root, without starting git. */
export function surveyRoots(roots: readonly string[]): Survey {
  const survey: Survey = { sources: [], groups: [], problems: [] };
  const byPath = new Map<string, Source>();
  for (const root of roots) {
    try {
      for (const source of sourcesAt(root, survey)) byPath.set(source.path, source);
    } catch (error) {
      survey.problems.push(problemAt(root, error));
    }
  }
  survey.sources = [...byPath.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  return survey;
}

/** What a source is known by. One with no history has only its place. */
export async function identify(source: Source): Promise<string> {
  const identity = 'gitDir' in source ? await identityOf(source.gitDir) : undefined;
  if (identity === undefined) return `path:${source.path}`;
  return source.kind === 'checkout' && source.prefix ? `${identity}//${source.prefix}` : identity;
}

function nameOf({ path }: Source, segments: number): string {
  const folder = basename(path) === '.git' ? dirname(path) : path.replace(/\.git$/, '');
  return folder.split(sep).filter(Boolean).slice(-segments).join('/') || 'root';
}

/** Gives every source a name and a key of its own. Further copies of one repository are told apart by name. */
export function nameRepositories(identities: ReadonlyMap<Source, string>): Repository[] {
  const repositories = [...identities].map(([source, key]) => ({ key, name: nameOf(source, 1), source }));
  for (let segments = 2; segments <= MAX_GROUP_DEPTH; segments++) {
    const uses = new Map<string, number>();
    for (const { name } of repositories) uses.set(name, (uses.get(name) ?? 0) + 1);
    if (uses.size === repositories.length) break;
    for (const repository of repositories.filter(({ name }) => uses.get(name) !== 1)) {
      const { source } = repository;
      // `shop` and `shop.git` side by side differ in nothing else.
      const twin = source.kind === 'mirror' && existsSync(source.path.replace(/\.git$/, ''));
      repository.name = twin ? `${nameOf(source, segments - 1)}.git` : nameOf(source, segments);
    }
  }
  const keys = new Set<string>();
  for (const repository of repositories) {
    if (keys.has(repository.key)) repository.key += `#${repository.name}`;
    keys.add(repository.key);
  }
  return repositories;
}

/** The repositories under each root: checkouts, parts of them, bare mirrors, plain folders, and folders of these. */
export async function findRepositories(
  roots: readonly string[],
): Promise<{ repositories: Repository[]; problems: Problem[] }> {
  const { sources, problems } = surveyRoots(roots);
  const identities = new Map<Source, string>();
  for (const source of sources) {
    try {
      identities.set(source, await identify(source));
    } catch (error) {
      problems.push(problemAt(source.path, error));
    }
  }
  return { repositories: nameRepositories(identities), problems };
}
