// The parts of a git repository that lie elsewhere: submodules, and what a sparse checkout leaves out.
import { lstatSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { git } from './git.js';
import { gitDirOf } from './git-folder.js';
import type { Source } from './repositories.js';
import { resolveCommit, SUBMODULE_MODE } from './revision.js';
import { pathFilter, type Selection } from './selection.js';

type GitSource = Extract<Source, { gitDir: string }>;

const prefixOf = (source: GitSource): string => (source.kind === 'checkout' ? source.prefix : '');

/** Each entry of a listing as its fields and its path within the source. */
async function entriesOf(source: GitSource, commit: string | undefined): Promise<{ fields: string[]; path: string }[]> {
  const prefix = prefixOf(source);
  const only = prefix ? ['--', prefix] : [];
  const { output } = await (commit === undefined
    ? git(source, ['ls-files', '-z', '-t', '--stage', ...only])
    : git({ gitDir: source.gitDir }, ['ls-tree', '-r', '-z', '--full-tree', commit, ...only]));
  return output.split('\0').map((entry) => {
    const tab = entry.indexOf('\t');
    return { fields: entry.slice(0, tab).split(' '), path: entry.slice(tab + 1 + prefix.length) };
  });
}

/** The checkout that holds this one, if both are being scanned. */
export function parentOf(source: Source, sources: readonly Source[]): GitSource | undefined {
  const around = sources.filter((each) => each.kind === 'checkout' && source.path.startsWith(each.path + sep));
  const isWhole = source.kind === 'checkout' && source.prefix === '';
  return isWhole ? (around.sort((a, b) => b.path.length - a.path.length)[0] as GitSource | undefined) : undefined;
}

/** For a submodule, a revision means the commit that its parent pins there. Nothing when the parent has none. */
export async function revisionIn(
  source: Source,
  sources: readonly Source[],
  revision: string,
): Promise<string | undefined> {
  const parent = parentOf(source, sources);
  if (!parent) return revision;
  const outer = await revisionIn(parent, sources, revision);
  const commit = outer && (await resolveCommit(parent.gitDir, outer));
  if (!commit) return undefined;
  const inner = relative(parent.path, source.path).split(sep).join('/');
  const entries = await entriesOf(parent, commit);
  return entries.find(({ fields, path }) => fields[0] === SUBMODULE_MODE && path === inner)?.fields[2];
}

/** Nothing for a submodule that is scanned as a repository of its own. */
export function whySubmoduleIsUnread(source: Source, folder: string): string | undefined {
  if (source.kind !== 'checkout') return 'A mirror does not hold it: scan a mirror of its own.';
  return gitDirOf(join(source.path, folder)) ? undefined : 'Run git submodule update --init.';
}

/** What git tracks and a scan would want, but which is not here. `commit` is absent for a work tree. */
export async function absentParts(
  source: Source,
  sources: readonly Source[],
  commit: string | undefined,
  selection: Selection,
): Promise<{ file: string; detail: string }[]> {
  if (!('gitDir' in source) || (source.kind === 'mirror' && commit === undefined)) return [];
  const isLeftOut = pathFilter(selection);
  return (await entriesOf(source, commit)).flatMap(({ fields, path }) => {
    const place = join(source.path, path);
    if (fields.includes(SUBMODULE_MODE)) {
      const covered = isLeftOut(`${path}/file`) ?? sources.find((each) => each.path === place);
      return covered ? [] : { file: path, detail: 'the submodule is not checked out' };
    }
    const sparse = fields[0] === 'S' && !isLeftOut(path) && !lstatSync(place, { throwIfNoEntry: false });
    return sparse ? { file: path, detail: 'the sparse checkout leaves it out' } : [];
  });
}
