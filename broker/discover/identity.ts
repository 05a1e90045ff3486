import { existsSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { git } from './git.js';
import { commonDirOf, configValues, gitDirOf, isBare } from './git-folder.js';
import { resolveCommit } from './revision.js';

const MAX_CLONE_CHAIN = 4;

/** One spelling for the HTTPS, SSH and scp forms of a remote, without credentials. Nothing for a local path. */
function normalizeRemote(url: string): string | undefined {
  if (url.startsWith('file:') || isAbsolute(url)) return undefined;
  const match = /^[a-z+]+:\/\/([^/]+)\/(.*)$/i.exec(url) ?? /^([^/:]{2,}):(.*)$/.exec(url);
  if (!match) return undefined;
  const [, authority = '', path = ''] = match;
  const host = authority.slice(authority.lastIndexOf('@') + 1).replace(/:\d*$/, '');
  const segments = (path.split('?')[0] ?? '').split('/').filter(Boolean);
  return [host, ...segments]
    .join('/')
    .replace(/\.git$/, '')
    .toLowerCase();
}

/** The network address that a repository was cloned from, through any local clones in between. */
function upstreamOf(gitDir: string, depth = 0): string | undefined {
  const remotes = configValues(join(commonDirOf(gitDir), 'config'), 'remote', 'url');
  const url = remotes.get('origin') ?? [...remotes.values()][0];
  if (url === undefined) return undefined;
  const remote = normalizeRemote(url);
  if (remote !== undefined || depth === MAX_CLONE_CHAIN) return remote;
  const source = localSourceOf(gitDir);
  return source === undefined ? undefined : upstreamOf(source, depth + 1);
}

function localSourceOf(gitDir: string): string | undefined {
  const url = configValues(join(commonDirOf(gitDir), 'config'), 'remote', 'url').get('origin');
  if (url === undefined) return undefined;
  const folder = resolve(gitDir, url.replace(/^file:\/\//, ''));
  return gitDirOf(folder) ?? (isBare(folder) ? folder : undefined);
}

async function firstCommitOf(gitDir: string): Promise<string | undefined> {
  const head = await resolveCommit(gitDir, 'HEAD');
  const start = head ?? '--branches';
  const { output } = await git({ gitDir }, ['rev-list', '--first-parent', '--max-parents=0', start, '--']);
  return output.trim().split('\n').at(-1) || undefined;
}

/**
 * What a git repository is known by, wherever it lies: its upstream address, which tells forks apart, or else its
 * first commit. An empty repository with no upstream has neither.
 */
export async function identityOf(gitDir: string): Promise<string | undefined> {
  const upstream = upstreamOf(gitDir);
  if (upstream !== undefined) return `remote:${upstream}`;
  // A shallow clone lacks the first commit, but the repository that it was cloned from may be at hand.
  const source = isShallow(gitDir) ? localSourceOf(gitDir) : undefined;
  const first = await firstCommitOf(source ?? gitDir);
  return first && `commit:${first}`;
}

function isShallow(gitDir: string): boolean {
  return existsSync(join(commonDirOf(gitDir), 'shallow'));
}
