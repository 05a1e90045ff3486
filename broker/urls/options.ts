import { PortolanError } from '../../shared/errors.js';
import type { LanguageManager } from './languages.js';
import type { Logger } from './logger.js';

const FORMATS = ['json', 'csv', 'table'] as const;
export type OutputFormat = (typeof FORMATS)[number];

/** A list may also be one text with commas. docs/urls.md describes each option. */
export interface DetectorOptionsConfig {
  scan?: string[] | string;
  exclude?: string[] | string;
  ignoreDomains?: string[] | string;
  protocol?: string[] | string;
  includeComments?: boolean;
  includeNonFqdn?: boolean;
  unique?: boolean;
  resolve?: boolean;
  format?: OutputFormat;
  output?: string | null;
  quiet?: boolean;
  resultsOnly?: boolean;
  failOnError?: boolean;
  concurrency?: number;
  maxDepth?: number;
  fallbackRegex?: boolean;
  context?: number;
  logger?: Logger;
  languageManager?: LanguageManager;
}

function listOf(value: string[] | string = []): string[] {
  // A comma inside braces belongs to a glob.
  const items = typeof value === 'string' ? (value.match(/(?:\{[^{}]*\}|[^,])+/g) ?? []) : value;
  return items.map((item) => item.trim()).filter(Boolean);
}

/** The options, checked and with their defaults. */
export class DetectorOptions {
  readonly scan: string[];
  readonly exclude: string[];
  readonly ignoreDomains: string[];
  readonly protocol: string[];
  readonly includeComments: boolean;
  readonly includeNonFqdn: boolean;
  readonly unique: boolean;
  readonly resolve: boolean;
  readonly format: OutputFormat;
  readonly outputFile: string | null;
  readonly quiet: boolean;
  readonly resultsOnly: boolean;
  readonly failOnError: boolean;
  readonly concurrency: number;
  readonly maxDepth: number;
  readonly fallbackRegex: boolean;
  readonly context: number;

  constructor(config: DetectorOptionsConfig = {}) {
    this.scan = listOf(config.scan ?? '**/*');
    this.exclude = listOf(config.exclude);
    this.ignoreDomains = listOf(config.ignoreDomains);
    this.protocol = listOf(config.protocol);
    this.includeComments = config.includeComments ?? false;
    this.includeNonFqdn = config.includeNonFqdn ?? false;
    this.unique = config.unique ?? false;
    this.resolve = config.resolve ?? false;
    this.format = config.format ?? 'table';
    this.outputFile = config.output || null;
    this.quiet = config.quiet ?? false;
    this.resultsOnly = config.resultsOnly ?? false;
    this.failOnError = config.failOnError ?? false;
    this.concurrency = config.concurrency ?? 10;
    this.maxDepth = config.maxDepth ?? Infinity;
    this.fallbackRegex = config.fallbackRegex ?? true;
    this.context = config.context ?? 0;

    if (!FORMATS.includes(this.format))
      throw new PortolanError(`Invalid output format: ${this.format}. Valid formats: ${FORMATS.join(', ')}`);
    if (!(this.concurrency >= 1)) throw new PortolanError('Concurrency must be >= 1');
    if (!(this.maxDepth >= 0)) throw new PortolanError('Max depth must be >= 0');
    if (!(this.context >= 0)) throw new PortolanError('Context must be >= 0');
  }
}
