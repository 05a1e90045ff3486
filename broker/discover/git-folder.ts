// What can be learned from a git folder's own files, without the cost of starting git.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { codeOf } from '../../shared/errors.js';

const MAX_BYTES = 1 << 20;

/** The text of a small regular file, or nothing where there is none. */
export function readSmallFile(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size <= MAX_BYTES ? readFileSync(path, 'utf8') : undefined;
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** The git folder of a checkout. In a linked worktree or a submodule, `.git` is a file that points to it. */
export function gitDirOf(workTree: string): string | undefined {
  const dotGit = join(workTree, '.git');
  if (!existsSync(dotGit)) return undefined;
  const pointer = readSmallFile(dotGit);
  return pointer?.startsWith('gitdir:') ? resolve(workTree, pointer.slice('gitdir:'.length).trim()) : dotGit;
}

/** A mirror that has lost a part still counts, so that it is reported as broken and not as gone. */
export function isBare(folder: string): boolean {
  const has = (name: string): boolean => existsSync(join(folder, name));
  if (folder.endsWith('.git')) return has('HEAD') || has('objects') || has('refs');
  return has('objects') && (has('HEAD') ? has('refs') || has('config') : has('refs') && has('config'));
}

/** The folder with the refs and configuration, which linked worktrees share. */
export function commonDirOf(gitDir: string): string {
  return resolve(gitDir, readSmallFile(join(gitDir, 'commondir'))?.trim() ?? '.');
}

/** The ref that HEAD names, such as `refs/heads/main`; nothing when it is detached. */
export function headRefOf(gitDir: string): string | undefined {
  return /^ref: (refs\/\S+)/.exec(readSmallFile(join(gitDir, 'HEAD')) ?? '')?.[1];
}

/** `git init --bare` points HEAD at a branch that may never be pushed. */
export const USUAL_BRANCHES = ['main', 'master'];

/** Differs whenever a commit that could be scanned, or the remotes, may have changed. */
export function refSignature(gitDir: string, branch?: string): string {
  const common = commonDirOf(gitDir);
  const heads = [...(branch === undefined ? [] : [branch]), ...USUAL_BRANCHES].map((name) => `refs/heads/${name}`);
  const head = headRefOf(gitDir);
  const names = new Set([head ?? 'HEAD', ...heads, 'packed-refs', 'reftable/tables.list', 'config', 'shallow']);
  const stamps = [join(gitDir, 'HEAD'), ...[...names].map((name) => `${common}/${name}`)].map((file) => {
    try {
      const stats = statSync(file, { throwIfNoEntry: false });
      return stats && `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
    } catch (error) {
      return codeOf(error);
    }
  });
  return stamps.join();
}

/** The values of one key in a git configuration file, by the name of their subsection. Includes are not followed. */
export function configValues(file: string, section: string, key: string): Map<string, string> {
  const values = new Map<string, string>();
  let name: string | undefined;
  for (const line of (readSmallFile(file) ?? '').split('\n').map((text) => text.trim())) {
    if (line.startsWith('[')) name = line.startsWith(`[${section} "`) ? line.split('"')[1] : undefined;
    const equals = line.indexOf('=');
    if (name === undefined || values.has(name) || equals < 0) continue;
    if (line.slice(0, equals).trim().toLowerCase() !== key) continue;
    const value = line.slice(equals + 1).trim();
    values.set(name, value.replace(/^"(.*)"$/, '$1'));
  }
  return values;
}
