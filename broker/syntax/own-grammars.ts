// Finds the grammars in the operator's parser directories, and picks among those and the bundled ones.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { codeOf, messageOf, PortolanError } from '../../shared/errors.js';
import { GRAMMARS, grammarOf, isBundled, isWrittenIn, type Grammar, type OwnGrammar } from './grammar-list.js';

const PREFIX = 'tree-sitter-';
const ALIASES = new Map([
  ['c_sharp', 'csharp'],
  ['c-sharp', 'csharp'],
  ['c#', 'csharp'],
  ['c++', 'cpp'],
  ['terraform', 'hcl'],
]);

/** One grammar of a `tree-sitter.json`, or of the `tree-sitter` key of an older `package.json`. */
interface Declared {
  name?: string;
  path?: string;
  'file-types'?: string[] | null;
  highlights?: string | string[];
}

function declaredIn(folder: string): Declared[] {
  const listIn = (file: string, key: string): Declared[] | undefined => {
    if (!existsSync(join(folder, file))) return undefined;
    const list = (JSON.parse(readFileSync(join(folder, file), 'utf8')) as Record<string, unknown>)[key];
    return Array.isArray(list) ? (list as Declared[]) : undefined;
  };
  return listIn('tree-sitter.json', 'grammars') ?? listIn('package.json', 'tree-sitter') ?? [{}];
}

function grammarsIn(folder: string): OwnGrammar[] {
  const ofFolder = basename(folder).slice(PREFIX.length);
  return declaredIn(folder).map(({ name = ofFolder, path, 'file-types': types, highlights }) => ({
    // A fork that keeps a bundled grammar's name goes by that of its folder.
    name: isBundled(name) ? ofFolder : name,
    folder,
    sourceFolder: join(folder, path ?? '.'),
    member: name,
    fileTypes: (types ?? []).map((type) => `.${type.replace(/^\./, '').toLowerCase()}`),
    highlights: [highlights ?? 'queries/highlights.scm'].flat().map((file) => join(folder, file)),
  }));
}

/** The grammars in the `tree-sitter-*` folders of these directories, built or not. None is loaded. */
export function findGrammars(
  directories: readonly string[],
  onWarning: (message: string) => void = () => undefined,
): OwnGrammar[] {
  const guarded = <Item>(path: string, read: () => Item[]): Item[] => {
    try {
      return read();
    } catch (error) {
      // Tree-sitter's own defaults list folders that most people lack.
      if (codeOf(error) !== 'ENOENT') onWarning(`Cannot read the grammars in ${path}: ${messageOf(error)}.`);
      return [];
    }
  };
  return directories
    .flatMap((directory) => guarded(directory, () => readdirSync(directory).map((name) => join(directory, name))))
    .filter((folder) => basename(folder).startsWith(PREFIX) && existsSync(`${folder}/`))
    .flatMap((folder) => guarded(folder, () => grammarsIn(folder)));
}

/** Takes a name or an extension. A bundled grammar comes first, as the scanner's rules are written for it. */
export function grammarNamed(written: string, own: readonly OwnGrammar[] = []): Grammar {
  const name = ALIASES.get(written.toLowerCase()) ?? written.toLowerCase();
  if (isBundled(name)) return name;
  const grammar = own.find((each) => each.name.toLowerCase() === name) ?? grammarOfFile(`.${name}`, own);
  if (grammar) return grammar;
  const known = [...Object.keys(GRAMMARS), ...own.map((each) => each.name)];
  throw new PortolanError(`There is no grammar named "${written}".`, `These are known: ${known.join(', ')}.`);
}

export function grammarOfFile(path: string, own: readonly OwnGrammar[] = []): Grammar | undefined {
  return grammarOf(path) ?? own.find((grammar) => isWrittenIn(path, grammar));
}
