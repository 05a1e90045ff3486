// Real repositories for tests, and a short form of what a scan finds in them.
import { execFileSync } from 'node:child_process';
import { devNull } from 'node:os';
import type { LocalFinding, LocalInventory } from '../../shared/inventory/local.js';
import { writeFiles, type Files } from './folders.js';

const ENVIRONMENT = {
  PATH: process.env.PATH,
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
};

export function git(folder: string, ...words: string[]): string {
  const settings = ['-c', 'protocol.file.allow=always', '-c', 'init.defaultBranch=main', '-c', 'gc.auto=0'];
  return execFileSync('git', [...settings, ...words], {
    cwd: folder,
    env: ENVIRONMENT,
    stdio: 'pipe',
    maxBuffer: Infinity,
  })
    .toString()
    .trim();
}

export function commit(folder: string, files: Files = {}): string {
  git(writeFiles(folder, files), 'add', '--all');
  // The message keeps the first commits of two repositories apart.
  git(folder, 'commit', '--allow-empty', '--message', folder);
  return git(folder, 'rev-parse', 'HEAD');
}

export function checkout(folder: string, files: Files): string {
  git(writeFiles(folder, {}), 'init');
  commit(folder, files);
  return folder;
}

export function mirror(origin: string, folder: string): string {
  git(origin, 'clone', '--mirror', '--no-hardlinks', '.', folder);
  return folder;
}

/** Code that sends a request to `api.NAME-labs.com`. */
export const calling = (name: string) => `fetch('https://api.${name}-labs.com/v1');\n`;

const nameOf = (domain: string) => domain.replace('-labs.com', '');

/** Each third party, with the places that use it. */
export function vendorsOf({ components }: LocalInventory): string[] {
  return components
    .filter(({ kind }) => kind === 'third_party')
    .flatMap(({ name, evidence }) => evidence.map(({ file, line }) => `${nameOf(name)} ${file}:${line}`))
    .sort();
}

export function calledIn(findings: LocalFinding[]): string[] {
  const names = findings.flatMap((each) => ('to' in each && each.to.kind === 'domain' ? nameOf(each.to.domain) : []));
  return [...new Set(names)].sort();
}
