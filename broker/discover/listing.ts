import { lstatSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { codeOf, PortolanError } from '../../shared/errors.js';
import { git } from './git.js';
import { configValues, headRefOf, USUAL_BRANCHES } from './git-folder.js';
import type { Source } from './repositories.js';
import { hasCommits, listTree, resolveCommit } from './revision.js';

/** A repository's files at one moment. Paths are relative, sorted, and use forward slashes. */
export type Listing = { paths: string[]; warnings: string[]; submodules?: string[] } & (
  | { kind: 'revision'; commit: string; gitDir: string; blobs: Map<string, string> }
  /** `unreadable` holds the folders that could not be listed, each ending in a slash. */
  | { kind: 'disk'; commit?: string; root: string; unreadable: string[] }
);

/** Which revision to read. With neither, a checkout is read as it is on disk and a mirror at its default branch. */
export interface RevisionChoice {
  /** Any git revision. It is an error if the repository lacks it. */
  revision?: string;
  /** For mirrors that have it, the branch to read instead of the default. */
  branch?: string;
}

type Checkout = Extract<Source, { kind: 'checkout' }>;

async function listFolder(root: string): Promise<Listing> {
  const { paths, unreadable } = (await import('./walk.js')).walk(root);
  return { kind: 'disk', root, paths: paths.sort(), unreadable, warnings: [] };
}

/** Drops what the index still lists although its folder is gone or has become a link. */
function inRealFolders(root: string, paths: Iterable<string>): string[] {
  const folders = new Map([['', true]]);
  const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));
  const isFolder = (folder: string): boolean => {
    try {
      return lstatSync(root + sep + folder).isDirectory();
    } catch (error) {
      // The files of a folder that cannot be looked at stay listed, and are reported as unreadable.
      return codeOf(error) !== 'ENOENT' || folder.includes('\ufffd');
    }
  };
  const isReal = (folder: string): boolean => {
    let real = folders.get(folder);
    if (real === undefined) folders.set(folder, (real = isReal(parentOf(folder)) && isFolder(folder)));
    return real;
  };
  return [...paths].filter((path) => isReal(parentOf(path)));
}

async function listCheckout(source: Checkout): Promise<Listing> {
  const { path: root, prefix } = source;
  const only = prefix ? ['--', prefix] : [];
  const [commit, { output, complaints }] = await Promise.all([
    resolveCommit(source.gitDir, 'HEAD'),
    git(source, ['ls-files', '-z', '-t', '--cached', '--others', '--exclude-standard', ...only]),
  ]);
  // The user named a folder that the checkout around it ignores.
  if (prefix && output === '') return listFolder(root);

  const paths = new Set<string>();
  const warnings: string[] = [];
  const declared = new Set(configValues(join(source.workTree, '.gitmodules'), 'submodule', 'path').values());
  const submodules: string[] = [];
  let sparse = 0;
  for (const entry of output.split('\0')) {
    const path = entry.slice('H '.length + prefix.length);
    if (path === '') continue;
    if (declared.has(prefix + path)) submodules.push(path);
    else if (path.endsWith('/')) warnings.push(`${path} is another repository. Name it as a PATH to scan it.`);
    else if (entry.startsWith('S') && !lstatSync(join(root, path), { throwIfNoEntry: false })) sparse++;
    else paths.add(path);
  }
  if (sparse > 0) warnings.push(`The checkout is sparse: ${sparse} files are not on disk and were not scanned.`);
  const unreadable = [...complaints.matchAll(/^warning: could not open directory '(.*)':/gm)].map(([, folder = '']) =>
    folder.slice(prefix.length),
  );
  return { kind: 'disk', commit, root, paths: inRealFolders(root, paths).sort(), unreadable, warnings, submodules };
}

async function listCommit(gitDir: string, commit: string, prefix: string, warnings: string[] = []): Promise<Listing> {
  const { blobs, submodules } = await listTree(gitDir, commit, prefix);
  return { kind: 'revision', commit, gitDir, blobs, paths: [...blobs.keys()].sort(), warnings, submodules };
}

async function listMirror(gitDir: string, branch: string | undefined): Promise<Listing> {
  const chosen = branch && (await resolveCommit(gitDir, `refs/heads/${branch}`));
  if (chosen) return listCommit(gitDir, chosen, '');
  const warnings = branch ? [`It has no branch ${branch}, so its default branch was read.`] : [];
  for (const revision of ['HEAD', ...USUAL_BRANCHES.map((name) => `refs/heads/${name}`)]) {
    const commit = await resolveCommit(gitDir, revision);
    if (commit) return listCommit(gitDir, commit, '', warnings);
  }
  if (!(await hasCommits(gitDir))) return { kind: 'disk', root: gitDir, paths: [], unreadable: [], warnings: [] };
  throw new PortolanError(
    `The default branch of ${gitDir}, ${headRefOf(gitDir) ?? 'HEAD'}, does not exist.`,
    'Choose a branch with --branch, or set the default with git symbolic-ref.',
  );
}

export async function listFiles(source: Source, { revision, branch }: RevisionChoice = {}): Promise<Listing> {
  if (revision !== undefined) {
    if (!('gitDir' in source)) throw new PortolanError(`${source.path} is not in git, so it has no revisions.`);
    const commit = await resolveCommit(source.gitDir, revision);
    if (!commit) throw new PortolanError(`${source.path} has no revision ${revision}.`, 'A shallow clone may lack it.');
    return listCommit(source.gitDir, commit, source.kind === 'checkout' ? source.prefix : '');
  }
  switch (source.kind) {
    case 'checkout':
      return listCheckout(source);
    case 'mirror':
      return listMirror(source.gitDir, branch);
    case 'folder':
      return listFolder(source.path);
    case 'file':
      return { kind: 'disk', root: dirname(source.path), paths: [basename(source.path)], unreadable: [], warnings: [] };
  }
}
