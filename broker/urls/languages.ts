import { createRequire } from 'node:module';
import { basename, extname, resolve } from 'node:path';
import type Parser from 'tree-sitter';
import { messageOf } from '../../shared/errors.js';
import { GRAMMAR_NAMES, GRAMMARS, type GrammarName } from '../syntax/grammar-list.js';
import { getLanguage } from '../syntax/grammars.js';
import { NullLogger, type Logger } from './logger.js';

export interface LanguageConfig {
  name: string;
  displayName?: string;
  /** A bundled grammar's package, or a module to load from the current folder. */
  module: string;
  extensions: string[];
  /** The export that holds the grammar, where the module has several. */
  subLanguage?: string;
  filenames?: string[];
}

/** url-detector's table. Other files are searched as plain text, even where the scanner has a grammar for them. */
const TABLE: [GrammarName, string, string][] = [
  ['javascript', 'JavaScript', '.js .mjs'],
  ['typescript', 'TypeScript', '.ts .tsx'],
  ['java', 'Java', '.java'],
  ['c', 'C', '.c .h'],
  ['cpp', 'C++', '.cpp .cc .cxx .hpp .hh .hxx'],
  ['csharp', 'C#', '.cs'],
  ['html', 'HTML', '.html .htm'],
  ['css', 'CSS', '.css'],
  ['python', 'Python', '.py .pyw'],
  ['php', 'PHP', '.php .phtml'],
  ['ruby', 'Ruby', '.rb .rake .gemspec'],
  ['go', 'Go', '.go'],
  ['json', 'JSON', '.json .jsonc'],
  ['toml', 'TOML', '.toml'],
  ['xml', 'XML', '.xml .xsd .xsl .xslt'],
  ['bash', 'Bash', '.sh .bash .zsh .fish'],
  ['swift', 'Swift', '.swift'],
  ['kotlin', 'Kotlin', '.kt .kts'],
  ['scala', 'Scala', '.scala .sc'],
  ['yaml', 'YAML', '.yaml .yml'],
];

function bundledGrammar({ name, module, subLanguage = name }: LanguageConfig, path: string): GrammarName | undefined {
  const offered = GRAMMAR_NAMES.filter((each) => GRAMMARS[each].package === module);
  const wanted = path.toLowerCase().endsWith('.tsx') ? 'tsx' : subLanguage;
  return offered.find((each) => each === wanted) ?? offered.at(-1);
}

/** Knows which grammar reads which file. A grammar loads when it is first needed. */
export class LanguageManager {
  private configs: LanguageConfig[];
  /** The modules that did not load. Each is reported once. */
  private readonly failed = new Set<string>();

  /** `customLanguages` take the place of the usual ones. `addLanguage` adds to them. */
  constructor(
    private readonly logger: Logger = NullLogger,
    customLanguages?: LanguageConfig[],
  ) {
    this.configs =
      customLanguages?.slice() ??
      TABLE.map(([name, displayName, ends]) => ({
        name,
        displayName,
        module: GRAMMARS[name].package,
        extensions: ends.split(' '),
      }));
  }

  addLanguage(config: LanguageConfig): void {
    if (!this.updateLanguage(config.name, config)) this.configs.push(config);
  }

  updateLanguage(name: string, config: LanguageConfig): boolean {
    const index = this.configs.findIndex((each) => each.name === name);
    if (index >= 0) this.configs[index] = { ...config, name };
    return index >= 0;
  }

  removeLanguage(name: string): boolean {
    const before = this.configs.length;
    this.configs = this.configs.filter((each) => each.name !== name);
    return this.configs.length < before;
  }

  getLanguageConfigs(): LanguageConfig[] {
    return [...this.configs];
  }

  getLanguageConfig(name: string): LanguageConfig | undefined {
    return this.configs.find((each) => each.name.toLowerCase() === name.toLowerCase());
  }

  getSupportedLanguages(): string[] {
    return this.configs.map(({ name }) => name);
  }

  getSupportedLanguageDisplayNames(): string[] {
    return this.configs.map(({ name, displayName }) => displayName ?? name);
  }

  /** The name of a file's language, or `unknown`. */
  detectLanguageFromPath(path: string): string {
    return this.configOfFile(extname(path), basename(path))?.name ?? 'unknown';
  }

  /** The Tree-sitter language for a name, an extension or a file name. */
  getLanguage(key: string): Parser.Language | undefined {
    const grammar = this.grammarFor(key, key);
    return typeof grammar === 'string' ? getLanguage(grammar) : grammar;
  }

  /** Like `getLanguage`, but a bundled grammar is only named, as many files need no parse. */
  grammarFor(key: string, path: string): GrammarName | Parser.Language | undefined {
    const config = this.getLanguageConfig(key) ?? this.configOfFile(key, key);
    if (!config || this.failed.has(config.module)) return undefined;
    const bundled = bundledGrammar(config, path);
    if (bundled) return bundled;
    try {
      const loaded = createRequire(resolve('index.js'))(config.module) as Record<string, unknown>;
      return (loaded[config.subLanguage ?? config.name] ?? loaded) as Parser.Language;
    } catch (error) {
      this.failed.add(config.module);
      this.logger.warn(`Failed to load ${config.name} parser: ${messageOf(error).split('\n')[0]}`);
      return undefined;
    }
  }

  private configOfFile(extension: string, name: string): LanguageConfig | undefined {
    const [end, whole] = [extension.toLowerCase(), name.toLowerCase()];
    return this.configs.find(
      ({ extensions, filenames }) =>
        extensions.some((each) => each.toLowerCase() === end) ||
        filenames?.some((each) => each.toLowerCase() === whole),
    );
  }
}
