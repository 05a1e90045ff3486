import { join } from 'node:path';
import { messageOf, PortolanError } from '../../../shared/errors.js';
import { decode, withUnixLineEnds } from '../../discover/decode.js';
import { listFiles } from '../../discover/listing.js';
import { readRegularFile } from '../../discover/read.js';
import { surveyRoots } from '../../discover/repositories.js';
import type { Fact } from '../../extract/facts.js';
import { MANIFEST_READERS } from '../../formats/manifests/readers.js';
import { languageOf } from '../../languages/registry.js';
import { RepositoryFacts } from '../../resolve/repository-facts.js';
import { Symbols } from '../../resolve/symbols.js';
import { DEFAULT_MAX_FILE_MEGABYTES } from '../../scan/options.js';
import { Links } from './links.js';
import { SourceFile } from './source-file.js';
import type { FunctionStatement } from './statement.js';

/** The manifests that give a folder the name by which it is imported. */
const NAMES_A_PACKAGE = /(?:^|\/)(?:go\.mod|package\.json)$/;

/** A set of source files that may refer to each other. A file is read and parsed when it is first needed. */
export class Project {
  /** The files that could not be read, and why. Questions about the project are answered without them. */
  readonly unreadable = new Map<string, string>();
  private readonly byPath = new Map<string, SourceFile>();
  private readonly manifests = new Map<string, Fact[]>();
  private linked?: Links;

  private constructor(private readonly paths: readonly string[]) {}

  /** The code below a folder, without what git ignores. */
  static async open(folder: string): Promise<Project> {
    const { sources, problems } = surveyRoots([folder]);
    if (problems[0]) throw problems[0].error;
    const [source] = sources;
    if (!source || source.kind === 'mirror')
      throw new PortolanError(`${folder} holds no work tree.`, 'Name a checkout or a plain folder.');
    const isOne = sources.every(({ path }) => path.startsWith(source.path));
    const listing = await listFiles(isOne ? source : { kind: 'folder', path: folder });
    const root = listing.kind === 'disk' ? listing.root : folder;
    return Project.of(listing.paths, (path) => readText(join(root, path)));
  }

  /** A project of texts, by their paths. */
  static fromTexts(texts: Readonly<Record<string, string>>): Promise<Project> {
    return Project.of(Object.keys(texts).sort(), (path) => withUnixLineEnds(texts[path] ?? ''));
  }

  private static async of(paths: readonly string[], read: (path: string) => string): Promise<Project> {
    const project = new Project(paths);
    for (const path of paths) {
      const language = languageOf(path);
      if (language) project.byPath.set(path, new SourceFile(project, path, () => read(path), language));
      if (!NAMES_A_PACKAGE.test(path)) continue;
      try {
        const reader = MANIFEST_READERS.find((each) => each.matches(path));
        project.manifests.set(path, (await reader?.read({ path, text: read(path) })) ?? []);
      } catch (error) {
        project.unreadable.set(path, messageOf(error));
      }
    }
    return project;
  }

  /** The files in a language that has a statement graph, sorted by path. */
  get files(): SourceFile[] {
    return [...this.byPath.values()].filter((file) => this.isReadable(file));
  }

  /** Every function of every file. This parses them all. */
  get functions(): FunctionStatement[] {
    return this.files.flatMap((file) => file.functions);
  }

  /** By its path from the project's folder, with forward slashes. */
  file(path: string): SourceFile | undefined {
    const file = this.byPath.get(path);
    return file && this.isReadable(file) ? file : undefined;
  }

  /** @internal */
  get links(): Links {
    if (!this.linked) {
      const facts = new Map([
        ...[...this.byPath.keys()].map((path): [string, Fact[]] => [path, []]),
        ...this.manifests,
      ]);
      const mentioning = (word: string): string[] => {
        const pattern = new RegExp(`(?<!\\w)${word.replace(/\W/g, '\\$&')}(?!\\w)`);
        return this.files.filter(({ text }) => text.includes(word) && pattern.test(text)).map(({ path }) => path);
      };
      this.linked = new Links(this, new Symbols(new RepositoryFacts('', this.paths, facts), mentioning), mentioning);
    }
    return this.linked;
  }

  private isReadable(file: SourceFile): boolean {
    if (this.unreadable.has(file.path)) return false;
    try {
      void file.text;
      return true;
    } catch (error) {
      this.unreadable.set(file.path, messageOf(error));
      return false;
    }
  }
}

function readText(path: string): string {
  const bytes = readRegularFile(path, DEFAULT_MAX_FILE_MEGABYTES * 2 ** 20);
  if (!Buffer.isBuffer(bytes)) throw new Error(`it is larger than ${DEFAULT_MAX_FILE_MEGABYTES} MB`);
  const text = decode(bytes);
  if (text === undefined) throw new Error('it is not text');
  return withUnixLineEnds(text);
}
