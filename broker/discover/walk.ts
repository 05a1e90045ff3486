import { readdirSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { gitDirOf, isBare, readSmallFile } from './git-folder.js';

interface IgnoreFile {
  prefix: string;
  rules: Ignore;
}

/** The nearest file with an opinion decides, as in git. */
function isIgnored(path: string, files: readonly IgnoreFile[]): boolean {
  for (const { prefix, rules } of files) {
    const { ignored, unignored } = rules.test(path.slice(prefix.length));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** Lists the regular files below a folder, honouring `.gitignore`. It enters no link and no other repository. */
export function walk(root: string): { paths: string[]; unreadable: string[] } {
  const paths: string[] = [];
  const unreadable: string[] = [];
  const visit = (prefix: string, inherited: readonly IgnoreFile[]): void => {
    const folder = join(root, prefix);
    let entries: Dirent[];
    let files = inherited;
    try {
      entries = readdirSync(folder, { withFileTypes: true });
      const holds = (name: string): boolean => entries.some((entry) => entry.name === name);
      if (prefix && ((holds('.git') && gitDirOf(folder)) || (holds('objects') && isBare(folder)))) return;
      if (entries.some((entry) => entry.name === '.gitignore' && entry.isFile())) {
        const rules = ignore({ ignorecase: false, allowRelativePaths: true });
        files = [{ prefix, rules: rules.add(readSmallFile(join(folder, '.gitignore')) ?? '') }, ...inherited];
      }
    } catch (error) {
      if (!prefix) throw error;
      unreadable.push(prefix);
      return;
    }
    for (const entry of entries) {
      const path = prefix + entry.name;
      if (entry.isFile() && !isIgnored(path, files)) paths.push(path);
      else if (entry.isDirectory() && !isIgnored(`${path}/`, files)) visit(`${path}/`, files);
    }
  };
  visit('', []);
  return { paths, unreadable };
}
