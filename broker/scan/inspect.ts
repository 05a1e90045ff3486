// Runs the analysis over the files that were read, and accounts for those that were not.
import type { SkippedFile } from '../../shared/inventory/document.js';
import type { Config } from '../config/config.js';
import type { LeftOut } from '../discover/selection.js';
import type { Fact } from '../extract/facts.js';
import { RepositoryFacts } from '../resolve/repository-facts.js';
import { analyze, type Analysis } from './analyze.js';
import type { Demand } from './context.js';
import type { Reading } from './extract-task.js';
import { mayPass, type Contents, type Entry, type Extraction } from './extraction.js';
import { Mentions } from './mentions.js';
import type { Memory } from './reuse.js';
import type { Result } from './scanner.js';
import type { Snapshot } from './snapshot.js';

export interface Inspection {
  result: Result;
  facts: RepositoryFacts;
  analysis: Analysis;
  /** Files that git ignores are not listed at all. */
  leftOut: ReadonlyMap<string, LeftOut>;
}

function unreadableFolders({ listing }: Snapshot): string[] {
  return listing.kind === 'disk' ? listing.unreadable : [];
}

/** The earlier contents of the files that are there but cannot be scanned now. */
function lostContents(snapshot: Snapshot, { entries }: Extraction, kept: Contents | undefined): [string, string][] {
  const folders = unreadableFolders(snapshot);
  const isLost = (path: string): boolean => {
    const entry = entries.get(path);
    return entry ? entry.reading.kind === 'skipped' : folders.some((folder) => path.startsWith(folder));
  };
  return [...(kept ?? [])].filter(([path]) => isLost(path)).map(([path, [, content]]) => [path, content]);
}

/** The contents to remember for the next scan. A skipped file stays with the last one that could be read. */
export function contentsOf(snapshot: Snapshot, extraction: Extraction, kept: Contents | undefined): Contents {
  const contents: Contents = new Map();
  for (const { path, stamp } of snapshot.chosen) {
    const entry = extraction.entries.get(path);
    if (entry?.content && entry.reading.kind !== 'skipped') contents.set(path, [stamp ?? null, entry.content]);
  }
  for (const [path, content] of lostContents(snapshot, extraction, kept)) contents.set(path, [null, content]);
  return contents;
}

/** The skipped files of one scan, each with its first cause. */
class Skips {
  private readonly byFile = new Map<string, SkippedFile>();
  readonly unknown = new Set<string>();
  settled = true;

  constructor(private readonly repository: string) {}

  add(file: string, reason: SkippedFile['reason'], detail?: string): void {
    if (this.byFile.has(file)) return;
    this.byFile.set(file, { repository: this.repository, file, reason, ...(detail && { detail }) });
  }

  note(file: string, reading: Reading): void {
    if (mayPass(reading)) this.settled = false;
    if (reading.kind === 'skipped') {
      this.add(file, reading.reason, reading.detail);
      this.unknown.add(file);
    }
    for (const fact of reading.kind === 'facts' ? reading.facts : []) {
      if (fact.kind === 'cut-short') this.add(file, 'cut-short', `line ${fact.line}: ${fact.what}`);
    }
  }

  list(): SkippedFile[] {
    return [...this.byFile.values()].sort((a, b) => (a.file < b.file ? -1 : 1));
  }
}

function demandOf(extraction: Extraction, standIns: ReadonlyMap<string, Entry>, skips: Skips): Demand {
  return async (paths, detail) => {
    await extraction.readDetail(paths, detail);
    const found = new Map<string, Fact[]>();
    for (const path of paths) {
      const standIn = standIns.get(path);
      const reading = standIn
        ? extraction.load(path, standIn.content, detail)?.reading
        : extraction.entries.get(path)?.details?.get(detail)?.reading;
      if (reading) skips.note(path, reading);
      else if (standIn) skips.unknown.add(path);
      if (reading?.kind === 'facts') found.set(path, reading.facts);
    }
    return found;
  };
}

/** `kept` holds the contents to go back to for files that cannot be scanned now. */
export async function inspect(
  name: string,
  snapshot: Snapshot,
  extraction: Extraction,
  config: Config,
  { kept, memory }: { kept?: Contents; memory?: Memory },
): Promise<Inspection> {
  const skips = new Skips(name);
  const leftOut = new Map(snapshot.leftOut);
  const stats = { files: 0, parsed: 0, cached: 0 };
  for (const folder of unreadableFolders(snapshot)) {
    skips.note(folder, { kind: 'skipped', reason: 'unreadable', detail: 'the folder cannot be listed', passing: true });
  }
  for (const [path, { reading }] of extraction.entries) {
    skips.note(path, reading);
    if (reading.kind === 'left-out') leftOut.set(path, { why: 'role', role: reading.role });
    else if (reading.kind === 'no-reader') leftOut.set(path, { why: 'no-reader' });
    else stats.files++;
    if (reading.kind === 'facts') stats[extraction.fresh.has(path) ? 'parsed' : 'cached']++;
  }

  const standIns = new Map<string, Entry>();
  for (const [path, content] of lostContents(snapshot, extraction, kept)) {
    const entry = extraction.load(path, content);
    if (!entry) continue;
    standIns.set(path, entry);
    skips.unknown.delete(path);
  }
  const paths = standIns.size > 0 ? [...new Set([...snapshot.paths, ...standIns.keys()])].sort() : snapshot.paths;
  const files = new Map<string, Fact[]>();
  const filters = new Map<string, Uint8Array>();
  for (const path of paths) {
    const entry = standIns.get(path) ?? extraction.entries.get(path);
    if (entry?.reading.kind === 'facts') files.set(path, entry.reading.facts);
    if (entry?.words) filters.set(path, entry.words);
  }

  const mentions = new Mentions(filters, memory?.get('mentions') as Mentions | undefined);
  memory?.set('mentions', mentions);
  const facts = new RepositoryFacts(name, paths, files);
  const analysis = await analyze({
    repository: facts,
    config,
    demand: demandOf(extraction, standIns, skips),
    mentioning: (word) => mentions.of(word),
    memory,
  });
  for (const { file, what } of analysis.cutShort) skips.add(file, 'cut-short', what);
  const used = new Set(analysis.suppressed.flatMap(({ by }) => by));
  const usedSuppressions = config.suppress.flatMap((rule, index) => (used.has(rule) ? index : []));
  const gaps = { skipped: skips.list(), unknown: [...skips.unknown].sort(), settled: skips.settled };
  return { result: { findings: analysis.findings, ...gaps, stats, usedSuppressions }, facts, analysis, leftOut };
}
