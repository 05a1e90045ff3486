// Folders are relative to the repository, and the root is `''`.
import { posix } from 'node:path';

export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

export function isInside(path: string, folder: string): boolean {
  return folder === '' || path === folder || path.startsWith(`${folder}/`);
}

/** A path that a file in `folder` gives. It starts with `..` when it leaves the repository. */
export function pathFrom(folder: string, written: string): string {
  const relative = written.replaceAll('\\', '/').replace(/^\$\{?PWD\}?/, '.');
  if (/^[/~]|:/.test(relative)) return '..';
  return posix.join(folder, relative).replace(/\/$/, '').replace(/^\.$/, '');
}

/** What the map holds for the path itself, or else for the closest folder above it. */
export function nearest<T>(byFolder: ReadonlyMap<string, T>, path: string): T | undefined {
  for (let folder = path; ; folder = folderOf(folder)) {
    const found = byFolder.get(folder);
    if (found !== undefined || folder === '') return found;
  }
}

/** Those that are declared closest to `from`, as the services of one example are in a repository of several. */
export function closestTo<T extends { place: { file: string } }>(from: T, others: readonly T[]): T[] {
  const own = folderOf(from.place.file).split('/');
  const shared = others.map(({ place }) => {
    const segments = place.file.split('/');
    const differing = own.findIndex((segment, index) => segment !== segments[index]);
    return differing < 0 ? own.length : differing;
  });
  const most = Math.max(...shared);
  return others.filter((_, index) => shared[index] === most);
}
