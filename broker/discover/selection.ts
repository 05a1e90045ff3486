import picomatch from 'picomatch';
import { pathRoles } from './path-roles.js';
import type { LeftOutRole } from './roles.js';

export interface Selection {
  /** Globs, relative to the repository. One that matches a folder covers all below it. */
  exclude?: readonly string[];
  /** Roles to scan although they are left out by default. */
  include?: readonly LeftOutRole[];
}

/** Why a file that exists was not scanned, where that is no failure. */
export type LeftOut =
  | { why: 'role'; role: LeftOutRole }
  | { why: 'excluded'; glob: string }
  /** A symbolic link, or a file that git lists and the disk lacks. */
  | { why: 'not-a-file' }
  | { why: 'no-reader' };

/** As in `.gitignore`, a glob with no slash before its end matches at any depth. */
export function matcherOf(glob: string): (path: string) => boolean {
  const trimmed = glob.replace(/\/$/, '');
  const pattern = trimmed.includes('/') ? trimmed.replace(/^\.?\//, '') : `**/${trimmed}`;
  return picomatch([pattern, `${pattern}/**`].filter(Boolean), { dot: true });
}

/** Gives a function that says why a path is left out, or nothing when it is to be scanned. */
export function pathFilter({ exclude = [], include = [] }: Selection): (path: string) => LeftOut | undefined {
  const globs = exclude.map((glob) => ({ glob, matches: matcherOf(glob) }));
  const roleOf = pathRoles(include);
  return (path) => {
    const glob = globs.find(({ matches }) => matches(path))?.glob;
    if (glob !== undefined) return { why: 'excluded', glob };
    const role = roleOf(path);
    return role === 'runtime' ? undefined : { why: 'role', role };
  };
}
