import { readFileSync } from 'node:fs';
import { loadAll } from 'js-yaml';
import { causeOf, PortolanError } from '../../shared/errors.js';
import { packagePath } from '../../shared/package-path.js';
import { decode } from '../discover/decode.js';
import { type OwnGrammar } from './grammar-list.js';

/** By grammar and name. */
type Table = Map<string, Map<string, string>>;

const ADVICE = 'docs/syntax.md describes the file.';
let bundled: Table | undefined;

function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function readTable(file: string): Table {
  let document: unknown;
  try {
    document = loadAll(decode(readFileSync(file)) ?? '')[0] ?? {};
  } catch (error) {
    const cause = causeOf(error).split('\n')[0];
    throw new PortolanError(`Cannot read the queries in ${file}: ${cause}.`, ADVICE);
  }
  const refuse = (problem: string): never => {
    throw new PortolanError(`${file}: ${problem}.`, ADVICE);
  };
  const { version = 1, ...sections } = isMap(document) ? document : refuse('it must map languages to their queries');
  if (version !== 1) refuse('version must be 1, the only one that this release reads');
  const table: Table = new Map();
  for (const [heading, section] of Object.entries(sections)) {
    const queries = isMap(section) ? section : refuse(`${heading} must map names to queries`);
    for (const language of heading.replace(/_queries$/, '').split(/, */)) {
      const own = table.get(language) ?? new Map<string, string>();
      table.set(language, own);
      for (const [name, source] of Object.entries(queries)) {
        const text = typeof source === 'string' ? source : refuse(`the query ${name} must be text`);
        own.set(name, own.has(name) ? `${own.get(name)}\n${text}` : text);
      }
    }
  }
  return table;
}

/** The bundled queries and those of some YAML files. A later file replaces an earlier query of the same name. */
export class NamedQueries {
  private readonly tables: Table[];

  constructor(files: readonly string[] = []) {
    this.tables = [(bundled ??= readTable(packagePath('dist/queries.yaml'))), ...files.map(readTable)];
  }

  sourceOf(language: string | OwnGrammar, name: string): string | undefined {
    return this.sectionsOf(language)
      .findLast((section) => section.has(name))
      ?.get(name);
  }

  namesFor(language: string | OwnGrammar): string[] {
    return [...new Set(this.sectionsOf(language).flatMap((section) => [...section.keys()]))].sort();
  }

  /** The languages that have a query of this name. */
  languagesWith(name: string): string[] {
    const languages = this.tables.flatMap((table) => [...table].filter(([, section]) => section.has(name)));
    return [...new Set(languages.map(([language]) => language))];
  }

  private sectionsOf(language: string | OwnGrammar): Map<string, string>[] {
    return this.tables.flatMap((table) => table.get(typeof language === 'string' ? language : language.name) ?? []);
  }
}
