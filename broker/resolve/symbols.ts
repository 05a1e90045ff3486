import { posix } from 'node:path';
import { addToGroup } from '../../shared/group-by.js';
import type { Reference } from '../extract/value.js';
import { languageOf } from '../languages/registry.js';
import type { RepositoryFacts } from './repository-facts.js';

/** A file that may define something, and its name from the top of that file. */
export interface Home {
  file: string;
  path: string[];
}

/** How many files are tried for a name that no import or file name places. */
const MAX_GUESSES = 6;
const FOLDER_FILE = /\/(?:index|__init__|mod)$/;
const LIKELY_HOME = /const|conf|setting|env|default|url|endpoint|global|initializer|\.h(?:pp)?$/i;

const stemOf = (file: string): string =>
  file.replace(/(?:\.d)?\.(?:[cm]?[jt]sx?|json|py|rb|php|java|kts?|scala|cs|rs|swift|go)$/i, '');
const keyOf = (name: string): string => name.replace(/[_-]/g, '').toLowerCase();

/** Finds the files that define what another file names, from paths and manifests, with no parse. */
export class Symbols {
  /** By the last name of the module that each is. */
  private readonly byName = new Map<string, string[]>();
  private readonly byFolder = new Map<string, string[]>();
  private readonly packages = new Map<string, string>();

  constructor(
    repository: RepositoryFacts,
    private readonly mentioning: (word: string) => string[],
  ) {
    for (const file of [...repository.paths].sort()) {
      if (!repository.has(file) || !(languageOf(file) ?? file.endsWith('.json'))) continue;
      const stem = stemOf(file);
      for (const name of new Set([stem, stem.replace(FOLDER_FILE, '')]))
        addToGroup(this.byName, keyOf(posix.basename(name)), file);
      addToGroup(this.byFolder, posix.dirname(file), file);
    }
    for (const { file, fact } of repository.all('manifest')) {
      if (fact.name) this.packages.set(`${fact.ecosystem} ${fact.name}`, posix.dirname(file));
    }
  }

  /** The files that an import leads to: one, or a Go package's. None for a package from outside. */
  filesOfImport(module: string, from: string): string[] {
    if (from.endsWith('.go')) return this.goPackage(module);
    return this.imported(module, [], from).map(({ file }) => file);
  }

  /** The files likely to declare a name that `from` uses with no import, the likeliest first. */
  filesDeclaring(name: string, from: string): string[] {
    return this.visible([name], from);
  }

  /** Where a reference may be defined, the likeliest first. */
  homesOf({ module, path, wildcards }: Reference, from: string): Home[] {
    if (module !== undefined) return this.imported(module, path, from);
    // Rust's `mod users;` needs no import.
    const child = from.endsWith('.rs') && path.length > 1 ? this.qualified(['self', ...path], from).slice(0, 1) : [];
    if (child.length > 0) return child;
    const opened = wildcards?.flatMap((wildcard) => this.imported(wildcard, path, from)) ?? [];
    // In Rust, `urls::BASE` needs no import.
    const sibling =
      from.endsWith('.rs') && path.length > 1 && /^[a-z]/.test(path[0] ?? '')
        ? this.nearest(path[0] ?? '', from)
        : undefined;
    if (sibling) opened.push({ file: sibling, path: path.slice(1) });
    return [...opened, ...this.visible(path, from).map((file) => ({ file, path }))];
  }

  /** The nearest file of a module, named by the end of its path. */
  nearest(ending: string, from: string): string | undefined {
    const wanted = keyOf(`/${ending}`);
    const files = (this.byName.get(keyOf(posix.basename(ending))) ?? []).filter((file) => {
      const stem = `/${stemOf(file)}`;
      return isKin(file, from) && [stem, stem.replace(FOLDER_FILE, '')].some((one) => keyOf(one).endsWith(wanted));
    });
    return byNearness(files, from)[0];
  }

  private imported(module: string, path: string[], from: string): Home[] {
    const homes = (files: (string | undefined)[], inside = path): Home[] =>
      files.flatMap((file) => (file === undefined ? [] : [{ file, path: inside }]));
    switch (languageOf(from)?.ecosystem ?? 'npm') {
      case 'npm':
        return homes([this.script(module, from)]);
      case 'go':
        return homes(this.likeliest(this.goPackage(module), path, from));
      case 'pypi':
        if (module !== 'django.conf') return this.python(module, path, from);
        return homes(
          this.likeliest(
            this.mentioning(path[1] ?? '').filter((file) => /settings.*\.py$/.test(file)),
            [],
            from,
          ),
          path.slice(1),
        );
      default:
        return this.qualified([...module.split('.'), ...path], from);
    }
  }

  private exactly(stem: string, from: string): string | undefined {
    const isIt = (file: string): boolean => isKin(file, from) && stemOf(file) === stem;
    const files = this.byName.get(keyOf(posix.basename(stem))) ?? [];
    const inside = (): string | undefined =>
      this.byFolder.get(stem)?.find((file) => isKin(file, from) && FOLDER_FILE.test(`/${stemOf(file)}`));
    return files.find(isIt) ?? inside();
  }

  private script(module: string, from: string): string | undefined {
    const stem = stemOf(module).replace(/\/$/, '');
    if (module.startsWith('.')) {
      const folder = posix.dirname(from);
      // NodeBB's `require.main.require` and its like start from the program's folder.
      return this.exactly(posix.join(folder, stem), from) ?? this.exactly(posix.normalize(stem), from);
    }
    const segments = stem.split('/');
    const length = stem.startsWith('@') ? 2 : 1;
    const root = this.packages.get(`npm ${segments.slice(0, length).join('/')}`);
    if (root !== undefined) {
      const inside = ['.', 'src', 'lib'].map((folder) => posix.join(root, folder, ...segments.slice(length)));
      return inside.map((one) => this.exactly(one, from)).find(Boolean);
    }
    // An alias from the compiler's or bundler's settings: `@/config`, `~/config`, `@server/env`, `src/config`.
    if (/^[@~#$]/.test(stem)) {
      const whole = stem.replace(/^[@~#$]\/?/, '');
      return (
        this.nearest(whole, from) ??
        (/^@(?:app|src|root)\//.test(stem) ? this.nearest(segments.slice(1).join('/'), from) : undefined)
      );
    }
    return segments.length > 1 ? this.nearest(stem, from) : undefined;
  }

  private goPackage(module: string): string[] {
    const segments = module.split('/');
    for (let length = segments.length; length > 0; length--) {
      const root = this.packages.get(`go ${segments.slice(0, length).join('/')}`);
      if (root === undefined) continue;
      return (this.byFolder.get(posix.join(root, ...segments.slice(length))) ?? []).filter((file) =>
        file.endsWith('.go'),
      );
    }
    return [];
  }

  private python(module: string, path: string[], from: string): Home[] {
    const dots = /^\.*/.exec(module)?.[0].length ?? 0;
    const names = [...module.split('.').filter(Boolean), ...path];
    const roots = dots > 0 ? [posix.join(posix.dirname(from), '../'.repeat(dots - 1), '.')] : ancestorsOf(from);
    for (let length = names.length; length >= names.length - path.length; length--) {
      const inside = names.slice(0, length).join('/');
      const file =
        roots.map((root) => this.exactly(posix.join(root, inside).replace(/\/$/, ''), from)).find(Boolean) ??
        (dots === 0 && length > 1 ? this.nearest(inside, from) : undefined);
      if (file && (file !== from || length < names.length)) return [{ file, path: names.slice(length) }];
    }
    return [];
  }

  /** A name that starts with its namespace, in a language whose files are usually named after their type or module. */
  private qualified(written: string[], from: string): Home[] {
    const isRust = from.endsWith('.rs');
    const names = written.filter((name) => !/^(?:crate|super|self)$/.test(name));
    const isOwn = names.length < written.length;
    for (let length = names.length; length > 0; length--) {
      if (length === 1 && !isOwn) break;
      const file = this.nearest(names.slice(Math.max(length - 2, 0), length).join('/'), from);
      if (file) return [{ file, path: names.slice(isRust ? length : length - 1) }];
    }
    if (from.endsWith('.java')) return [];
    // A declaration at the top of a file that is named otherwise.
    const start = isRust ? 0 : names.findIndex((name) => /^[A-Z]/.test(name));
    const path = names.slice(start);
    const files = this.mentioning(path[0] ?? '').filter(
      (file) => isKin(file, from) && (isOwn || posix.basename(posix.dirname(file)) === names.at(start - 1)),
    );
    return this.likeliest(files, path, from).map((file) => ({ file, path }));
  }

  private visible(path: string[], from: string): string[] {
    const [name = ''] = path;
    const sees = languageOf(from)?.sees ?? 'imports';
    if (sees === 'imports') return [];
    if (sees === 'folder') return this.likeliest(this.byFolder.get(posix.dirname(from)) ?? [], path, from);
    const named = (/^[A-Z]/.test(name) ? (this.byName.get(keyOf(name)) ?? []) : []).filter((file) => isKin(file, from));
    if (named.length > 0 || from.endsWith('.java'))
      return byNearness(named, from).slice(0, from.endsWith('.java') ? 1 : 2);
    const files = this.mentioning(name).filter((file) => isKin(file, from));
    return this.likeliest(
      files.length > MAX_GUESSES ? files.filter((file) => LIKELY_HOME.test(file)) : files,
      path,
      from,
    );
  }

  /** Those of the files that hold the path's first name, by how likely they are to define it. */
  private likeliest(files: string[], path: string[], from: string): string[] {
    if (files.length === 0) return [];
    const [first, second] = path.slice(0, 2).map((name) => new Set(this.mentioning(name)));
    const score = (file: string): number =>
      4 * Number(second?.has(file) ?? false) +
      2 * Number(keyOf(posix.basename(stemOf(file))) === keyOf(path[0] ?? '')) +
      Number(LIKELY_HOME.test(posix.basename(file)));
    return byNearness(
      files.filter((file) => file !== from && (first?.has(file) ?? true)),
      from,
    )
      .sort((a, b) => score(b) - score(a))
      .slice(0, MAX_GUESSES);
  }
}

/** Whether code in one file can name what the other defines. A page's scripts are JavaScript. */
function isKin(file: string, from: string): boolean {
  const ecosystem = (path: string): string | undefined => (languageOf(path) ?? { ecosystem: 'npm' }).ecosystem;
  return ecosystem(file) === ecosystem(from);
}

function ancestorsOf(file: string): string[] {
  const segments = file.split('/');
  return segments.map((_, at) => segments.slice(0, segments.length - 1 - at).join('/') || '.');
}

export function byNearness(files: string[], from: string): string[] {
  const own = from.split('/');
  const shared = (file: string): number => {
    const segments = file.split('/');
    const at = segments.findIndex((segment, index) => segment !== own[index]);
    return (at < 0 ? 0 : at) * 100 - segments.length;
  };
  return files.toSorted((a, b) => shared(b) - shared(a));
}
