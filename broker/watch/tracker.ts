import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { messageOf, PortolanError } from '../../shared/errors.js';
import type { LocalFinding } from '../../shared/inventory/local.js';
import type { KnownRepository } from '../anonymize/dictionary.js';
import { refSignature } from '../discover/git-folder.js';
import { Scanner, type RepositoryScan } from '../scan/scanner.js';
import { deviceOf } from './absence.js';
import { Census, type Count, type Present } from './census.js';
import type { FollowOptions, Sink } from './options.js';
import { Sightings } from './sightings.js';

/** How long a scan stands although one of its failures may pass. */
const UNSETTLED_MS = 10 * 60_000;

export interface Tracked {
  repository: Present;
  /** Why its last scan failed. */
  failure?: string;
  /** What was last published: the refs and files that it was made from, and a hash of it. */
  last?: { refs?: string; files?: string; digest: string; expires: number; skipped: number };
}

/** Keeps a sink equal to the repositories under the roots. It decides what to do; the caller decides when. */
export class Tracker {
  /** This shard's repositories, by their folder. */
  readonly tracked = new Map<string, Tracked>();
  /** What is wrong with the places and known repositories that are not tracked, by folder. */
  troubles = new Map<string, string>();
  readonly totals = { published: 0, failed: 0, parsed: 0, seconds: 0 };
  private readonly scanner: Scanner;
  private readonly sightings: Sightings;
  private readonly census: Census;
  /** Known repositories whose folder now holds another. Each goes once its successor is published. */
  private replaced: KnownRepository[] = [];
  /** The keys that this run has marked stale. */
  private readonly stale = new Set<string>();

  constructor(
    private readonly options: FollowOptions,
    private readonly sink: Sink,
  ) {
    const onWarning = (message: string): void => options.log.warn(message);
    this.scanner = new Scanner({ ...options, onWarning }, { keepSkipped: true, resident: !options.once });
    this.sightings = new Sightings(options.state);
    this.census = new Census(options.paths, this.sightings, options.shard);
  }

  get failed(): number {
    return this.troubles.size + [...this.tracked.values()].filter(({ failure }) => failure !== undefined).length;
  }

  /** A PATH that does not exist and never did is a mistake, and not a lost mount. */
  checkPaths(): void {
    const known = this.sink.repositories();
    for (const path of this.options.paths.filter((each) => !existsSync(each))) {
      const census = new Census([path], this.sightings);
      if (!known.some((each) => census.rootOf(each))) throw new PortolanError(`${path} does not exist.`);
    }
  }

  /** Notices the repositories that came, moved or went. Gives the folders where more could appear. */
  async survey(): Promise<string[]> {
    const count = await this.census.take(this.sink.repositories());
    const ours = new Map(count.present.filter(({ ours }) => ours).map((each) => [each.source.path, each]));
    for (const [path, tracked] of this.tracked) {
      if (JSON.stringify(tracked.repository) !== JSON.stringify(ours.get(path))) this.tracked.delete(path);
    }
    for (const [path, repository] of ours) if (!this.tracked.has(path)) this.tracked.set(path, { repository });
    this.settleAbsent(count);
    return count.groups;
  }

  /** Scans a repository if it has changed. It never throws: a failure marks the repository stale. */
  async update(tracked: Tracked): Promise<void> {
    const { repository } = tracked;
    try {
      await this.refresh(tracked);
      if (tracked.failure !== undefined) this.options.log.info({ repository: repository.name }, 'readable again');
      tracked.failure = undefined;
    } catch (error) {
      if (!this.isCurrent(tracked)) return;
      const advice = error instanceof PortolanError ? error.advice : undefined;
      if (tracked.failure !== messageOf(error)) {
        const fields = { repository: repository.name, cause: messageOf(error), advice };
        this.options.log.error(fields, 'scan failed; its last good inventory is kept, marked stale');
      }
      Object.assign(tracked, { failure: messageOf(error), last: undefined });
      this.totals.failed++;
      const { key, name, source } = repository;
      const earlier = this.replaced.find(({ location }) => location === source.path);
      this.markStale(earlier ?? { key, name, location: source.path });
    }
  }

  /** Makes the scans under way fail at once. */
  interrupt(): void {
    this.scanner.close();
  }

  close(): void {
    this.scanner.close();
    this.sightings.close();
  }

  private isCurrent(tracked: Tracked): boolean {
    return !this.options.signal.aborted && this.tracked.get(tracked.repository.source.path) === tracked;
  }

  private async refresh(tracked: Tracked): Promise<void> {
    const { repository } = tracked;
    const { source } = repository;
    const last = tracked.last && tracked.last.expires > Date.now() ? tracked.last : undefined;
    // Taken first, so that a push during the scan is seen as a change afterwards.
    const refs = source.kind === 'mirror' ? refSignature(source.gitDir, this.options.branch) : undefined;
    if (refs !== undefined && refs === last?.refs) return;
    const started = performance.now();
    const device = deviceOf(source.path);
    const snapshot = await this.scanner.snapshot(repository);
    const files = snapshot.fingerprint && `${snapshot.listing.commit} ${snapshot.fingerprint}`;
    if (files !== undefined && files === last?.files) return void (last.refs = refs);
    if (snapshot.paths.length === 0 && snapshot.listing.commit === undefined && !this.acceptsEmpty(repository)) return;

    const scan = await this.scanner.scan(repository, { snapshot });
    // Files that vanish with their mount are skipped one by one, and must not pass for a scan.
    if (deviceOf(source.path) !== device) throw new PortolanError(`${source.path} changed during the scan.`);
    if (!this.isCurrent(tracked)) return;
    const findings = this.withEarlierFindings(scan);
    const { commit, skipped, stats } = scan;
    const digest = createHash('sha256')
      .update(JSON.stringify([commit, findings, skipped, stats.files]))
      .digest('hex');
    if (digest !== tracked.last?.digest) this.publish(repository, { ...scan, findings }, device, started);
    const expires = scan.settled ? Infinity : Date.now() + UNSETTLED_MS;
    tracked.last = { refs, files, digest, expires, skipped: skipped.length };
  }

  /** Whether to publish a place with no commit and no files. Throws when it used to have findings. */
  private acceptsEmpty({ key, source }: Present): boolean {
    const keys = [key, ...this.replaced.filter(({ location }) => location === source.path).map((each) => each.key)];
    const hadFindings = keys.some((each) => this.sightings.findings(each).length > 0);
    if (hadFindings && !this.options.removeMissing) {
      const advice = 'If that is meant, run once with --remove-missing.';
      throw new PortolanError(`${source.path} has become empty, as after a lost mount.`, advice);
    }
    // An empty folder is only waiting for repositories.
    return hadFindings || (source.kind !== 'folder' && !(source.kind === 'checkout' && source.prefix));
  }

  /** Where the cache had no earlier facts of a skipped file, its earlier findings themselves are carried over. */
  private withEarlierFindings({ key, findings, unknown }: RepositoryScan): LocalFinding[] {
    if (unknown.length === 0) return findings;
    const files = new Set(unknown);
    const folders = unknown.filter((path) => path.endsWith('/'));
    const carried = this.sightings
      .findings(key)
      .filter(({ place: { file } }) => files.has(file) || folders.some((folder) => file.startsWith(folder)));
    return [...new Map([...findings, ...carried].map((finding) => [JSON.stringify(finding), finding])).values()];
  }

  private publish({ root, source }: Present, scan: RepositoryScan, device: string, started: number): void {
    const { log } = this.options;
    const { key, name, commit, findings, skipped, stats, warnings } = scan;
    this.sightings.record(key, { root, device }, findings);
    this.sink.publish({ repository: { key, name, commit, findings }, location: source.path, skipped, stats });
    this.stale.delete(key);
    for (const earlier of this.replaced) if (earlier.location === source.path) this.remove(earlier);
    this.replaced = this.replaced.filter(({ location }) => location !== source.path);

    const ms = Math.round(performance.now() - started);
    this.totals.published++;
    this.totals.parsed += stats.parsed;
    this.totals.seconds += ms / 1000;
    log.info({ repository: name, ...stats, skipped: skipped.length, findings: findings.length, ms }, 'scanned');
    for (const warning of warnings) log.warn({ repository: name }, warning);
    for (const each of skipped) log.debug(each, 'skipped');
  }

  private settleAbsent({ absent, problems }: Count): void {
    const { log, removeMissing } = this.options;
    const before = this.troubles;
    this.troubles = new Map(problems.map(({ path, error }) => [path, error.message]));
    for (const [path, cause] of this.troubles) if (before.get(path) !== cause) log.error({ cause }, 'cannot read');
    this.replaced = [];
    for (const { doubt, ...known } of absent) {
      const successor = this.tracked.get(known.location);
      if (successor && !successor.last) this.replaced.push(known);
      else if (doubt === undefined || removeMissing) this.remove(known);
      else {
        const advice = 'If it was deleted, run once with --remove-missing.';
        const fields = { repository: known.name, cause: doubt, advice };
        if (!this.stale.has(known.key)) log.error(fields, 'not found; its last good inventory is kept, marked stale');
        if (!this.troubles.has(known.location)) this.troubles.set(known.location, doubt);
        this.markStale(known);
      }
    }
  }

  private markStale(known: KnownRepository): void {
    if (this.stale.has(known.key)) return;
    try {
      this.sink.markStale(known);
      this.stale.add(known.key);
    } catch (error) {
      this.options.log.error({ repository: known.name, cause: messageOf(error) }, 'cannot record that it is stale');
    }
  }

  private remove({ key, name }: KnownRepository): void {
    this.sink.remove(key);
    this.sightings.forget(key);
    this.stale.delete(key);
    this.options.log.info({ repository: name }, 'removed');
  }
}
