import { posix } from 'node:path';
import { languageOf } from '../../languages/registry.js';
import type { Symbols } from '../../resolve/symbols.js';

/** Of the files that mention an interface, how many are read to find what implements it. */
const MAX_IMPLEMENTATIONS = 6;

/** Which files may declare a name. It reads no file, so it decides which ones are worth parsing. */
export class Homes {
  private readonly known = new Map<string, readonly string[]>();

  constructor(
    private readonly symbols: Pick<Symbols, 'filesOfImport' | 'filesDeclaring'>,
    private readonly mentioning: (word: string) => readonly string[],
    /** Whether a module is known to come from outside, although a file of the project is named like it. */
    private readonly isLibrary: (module: string, from: string) => boolean = () => false,
  ) {}

  ofImport(module: string, from: string): readonly string[] {
    return this.once(`import ${module} ${posix.dirname(from)} ${posix.extname(from)}`, () =>
      this.isLibrary(module, from) ? [] : this.symbols.filesOfImport(module, from),
    );
  }

  /** For a name that `from` sees with no import. */
  ofName(name: string, from: string): readonly string[] {
    return this.once(`name ${name} ${from}`, () => {
      if (languageOf(from)?.sees !== 'folder') return this.symbols.filesDeclaring(name, from);
      const folder = posix.dirname(from);
      return this.withWord(name).filter((file) => posix.dirname(file) === folder);
    });
  }

  /** Those of a package's files that can declare a name. */
  among(paths: readonly string[], name: string): readonly string[] {
    return paths.length > 1 ? this.withWord(name).filter((file) => paths.includes(file)) : paths;
  }

  /** For the implementations of an interface's method. Files that are named after the interface come first. */
  ofImplementations(type: string, method: string, from: string): readonly string[] {
    return this.once(`implements ${type} ${method} ${from}`, () => {
      const language = languageOf(from);
      const withMethod = this.withWord(method).filter((file) => file !== from && languageOf(file) === language);
      // In Go, having the method is all it takes.
      if (language?.sees === 'folder') return withMethod.length > 2 * MAX_IMPLEMENTATIONS ? [] : withMethod;
      const withType = new Set(this.withWord(type));
      const files = withMethod.filter((file) => withType.has(file));
      const stem = type.replace(/^I(?=[A-Z])|Interface$/g, '').toLowerCase();
      const named = files.filter((file) => posix.basename(file).replace(/[_-]/g, '').toLowerCase().includes(stem));
      return (named.length > 0 ? named : files).slice(0, MAX_IMPLEMENTATIONS);
    });
  }

  private withWord(word: string): readonly string[] {
    return this.once(`word ${word}`, () => this.mentioning(word));
  }

  private once(key: string, find: () => readonly string[]): readonly string[] {
    let files = this.known.get(key);
    if (!files) this.known.set(key, (files = find()));
    return files;
  }
}
