import { basename } from 'node:path';
import { PortolanError } from '../../shared/errors.js';
import type { Component, SkippedFile } from '../../shared/inventory/document.js';
import type { LocalInventory, SourcePlace } from '../../shared/inventory/local.js';
import { link } from '../../shared/link/index.js';
import { loadConfig, type Config } from '../config/config.js';
import { absentParts, revisionIn } from '../discover/parts.js';
import { findRepositories, problemAt, type Problem } from '../discover/repositories.js';
import { REPOSITORIES_AT_ONCE, type ScannerOptions } from './options.js';
import { Scanner, type RepositoryScan } from './scanner.js';

export interface Progress {
  repository: string;
  /** Files of this repository. */
  done: number;
  total: number;
  repositoriesDone: number;
  repositories: number;
}

export interface ScanOptions extends Omit<ScannerOptions, 'config'> {
  /** Settings, or the path of a config file. The default is the file that `PORTOLAN_CONFIG` names, if any. */
  config?: Config | string;
  /** A git revision to scan straight from each repository's objects. */
  revision?: string;
  /** Also list as skipped the submodules that are not checked out, and the files that a sparse checkout lacks. */
  listAbsent?: boolean;
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

interface Scans {
  scans: RepositoryScan[];
  /** The repositories and folders that could not be scanned at all. */
  problems: Problem[];
  config: Config;
}

function warnOfUnusedSuppressions(config: Config, scans: RepositoryScan[], warn: ScanOptions['onWarning']): void {
  const used = new Set(scans.flatMap((scan) => scan.usedSuppressions));
  config.suppress.forEach(({ line }, index) => {
    if (!used.has(index)) warn?.(`${config.path ?? 'config'}: line ${line}: this suppression matched nothing.`);
  });
}

/** Scans every repository under the paths. Throws when a path is unusable or nothing could be scanned. */
async function scanRepositories(paths: readonly string[], options: ScanOptions = {}): Promise<Scans> {
  const { signal } = options;
  if (paths.length === 0) throw new PortolanError('Name at least one path to scan.');
  const config = typeof options.config === 'object' ? options.config : await loadConfig(options.config);
  signal?.throwIfAborted();
  const scanner = new Scanner({ ...options, config });
  const stop = (): void => scanner.close();
  signal?.addEventListener('abort', stop);
  try {
    scanner.warmUp();
    return await scanWith(scanner, paths, { ...options, config });
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
}

async function scanWith(
  scanner: Scanner,
  paths: readonly string[],
  options: ScanOptions & { config: Config },
): Promise<Scans> {
  const { config, revision, signal, onProgress, onWarning } = options;
  const { repositories, problems } = await findRepositories(paths);
  const unusable = problems.find(({ path }) => paths.includes(path));
  if (unusable) throw unusable.error;

  const scans: RepositoryScan[] = [];
  const sources = repositories.map(({ source }) => source);
  const queue = repositories.values();
  const scanQueue = async (): Promise<void> => {
    for (const repository of queue) {
      const report = (done: number, total: number): void => {
        const overall = { repositoriesDone: scans.length, repositories: repositories.length };
        onProgress?.({ repository: repository.name, done, total, ...overall });
      };
      try {
        const { source, name } = repository;
        const own = revision && (await revisionIn(source, sources, revision));
        if (revision && own === undefined) continue;
        const scan = await scanner.scan(repository, { revision: own, onProgress: report });
        const commit = own !== undefined || source.kind === 'mirror' ? scan.commit : undefined;
        const selection = { exclude: config.exclude, include: options.include };
        const absent = options.listAbsent ? await absentParts(source, sources, commit, selection) : [];
        const skipped = absent.map((part): SkippedFile => ({ repository: name, reason: 'unreadable', ...part }));
        scans.push({ ...scan, skipped: [...scan.skipped, ...skipped] });
      } catch (error) {
        problems.push(problemAt(repository.source.path, error));
      }
      signal?.throwIfAborted();
    }
  };
  await Promise.all(Array.from({ length: REPOSITORIES_AT_ONCE }, scanQueue));

  scans.sort((a, b) => (a.name < b.name ? -1 : 1));
  problems.sort((a, b) => (a.path < b.path ? -1 : 1));
  if (scans.length === 0 && problems[0]) throw problems[0].error;
  for (const { error } of problems) onWarning?.(error.message);
  for (const { name, warnings } of scans) for (const warning of warnings) onWarning?.(`${name}: ${warning}`);
  warnOfUnusedSuppressions(config, scans, onWarning);
  return { scans, problems, config };
}

/** Links scans into the inventory document. A repository that failed is listed in `skipped`, as the file `.`. */
function inventoryOf({ scans, problems, config }: Scans): LocalInventory {
  const total = (name: keyof LocalInventory['stats']): number => scans.reduce((sum, { stats }) => sum + stats[name], 0);
  const failed = problems.map(({ path, error }): SkippedFile => ({
    repository: basename(path).replace(/\.git$/, ''),
    file: '.',
    reason: 'unreadable',
    detail: error.message,
  }));
  const graph = link(scans);
  // Linking knows only the public catalog, so it names the organization's own products by their ids.
  const described = (component: Component<SourcePlace>): Component<SourcePlace> => {
    const own = component.category === undefined && config.catalog.find(({ id }) => id === component.catalog);
    if (!own) return component;
    const { evidence, ...rest } = component;
    return { ...rest, name: rest.name === own.id ? own.name : rest.name, category: own.category, evidence };
  };
  return {
    schemaVersion: 1,
    repositories: scans.map(({ name, commit }) => ({ name, ...(commit && { commit }) })),
    ...graph,
    components: graph.components.map(described),
    skipped: [...failed, ...scans.flatMap((scan) => scan.skipped)],
    stats: { files: total('files'), parsed: total('parsed'), cached: total('cached') },
  };
}

/** The inventory of checkouts, bare mirrors, plain folders, or folders of these, with real names, files and lines. */
export async function scan(paths: string | readonly string[], options: ScanOptions = {}): Promise<LocalInventory> {
  return inventoryOf(await scanRepositories(typeof paths === 'string' ? [paths] : paths, options));
}
