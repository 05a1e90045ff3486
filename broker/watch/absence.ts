// Tells a repository that was deleted from one that is only out of reach. In doubt, it is out of reach.
import { readdirSync, statSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { codeOf } from '../../shared/errors.js';

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

export function deviceOf(path: string): string {
  return String(statSync(path, { bigint: true }).dev);
}

/** The deepest folder on the way to `path` that exists. Throws where one cannot be read. */
function nearestFolder(path: string): { folder: string; empty: boolean } {
  try {
    return { folder: path, empty: readdirSync(path).every((name) => name === 'lost+found') };
  } catch (error) {
    if (!['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '') || path === dirname(path)) throw error;
    return nearestFolder(dirname(path));
  }
}

interface Absentee {
  location: string;
  device?: string;
}

/** Why a repository that is not found may still exist. Nothing when it was deleted. `all` holds every absent one. */
export function doubtAbout({ location, device }: Absentee, all: readonly Absentee[]): string | undefined {
  try {
    const { folder, empty } = nearestFolder(location);
    if (device !== undefined && deviceOf(folder) !== device) return `the file system that held it has left ${folder}`;
    const lost = all.filter((other) => isWithin(other.location, folder)).length;
    return empty && (folder === location || lost > 1) ? `${folder} is empty, as after a lost mount` : undefined;
  } catch (error) {
    return `its folder cannot be read (${codeOf(error)})`;
  }
}
