import { existsSync, realpathSync, statSync } from 'node:fs';
import { messageOf } from '../../shared/errors.js';
import { gitDirOf, isBare } from '../discover/git-folder.js';
import { REPOSITORIES_AT_ONCE } from '../scan/options.js';
import { Debouncer } from './debouncer.js';
import { groupTarget, Hints, targetsOf, type Target } from './hints.js';
import { DEFAULT_DEBOUNCE_MS, DEFAULT_POLL_SECONDS, DEFAULT_RECONCILE_SECONDS, type FollowOptions } from './options.js';
import type { Tracked, Tracker } from './tracker.js';
import { WorkQueue } from './work-queue.js';

/** A repository to look at, or the search for repositories. */
type Task = Tracked | 'survey';

interface Watch {
  hints: Hints;
  /** A folder that was replaced or mounted again needs new watches. */
  inode: string;
}

function inodeOf(path: string): string {
  try {
    const { dev, ino, birthtimeMs } = statSync(path);
    return `${dev} ${ino} ${birthtimeMs}`;
  } catch {
    return '';
  }
}

/** Decides when the tracker looks: soon after an event, often where there are no events, and everywhere now and then. */
export class Watcher {
  /** Whether every repository has been looked at once. */
  ready = false;
  private readonly queue = new WorkQueue<Task>(REPOSITORIES_AT_ONCE, (task) => this.perform(task));
  private readonly debouncer: Debouncer<Task>;
  /** By repository, and by folder of repositories. */
  private readonly watches = new Map<Tracked | string, Watch>();
  private readonly unseen = new Set<Task>(['survey']);
  private readonly deafCauses = new Set<string>();
  private surveyFailure: string | undefined;
  private reconciling = false;

  constructor(
    private readonly options: FollowOptions,
    private readonly tracker: Tracker,
  ) {
    const delay = options.debounce ?? DEFAULT_DEBOUNCE_MS;
    this.debouncer = new Debouncer(delay, (task) => this.queue.add(task, !this.unseen.has(task)));
  }

  get queued(): number {
    return this.queue.size;
  }

  get polled(): number {
    return [...this.tracker.tracked.values()].filter((tracked) => this.isDeaf(tracked)).length;
  }

  /** Ends when the signal says so. */
  async run(): Promise<void> {
    const { signal, poll = DEFAULT_POLL_SECONDS, reconcile = DEFAULT_RECONCILE_SECONDS } = this.options;
    if (signal.aborted) return;
    const timers = [setInterval(() => this.poll(), poll * 1000), setInterval(() => this.reconcile(), reconcile * 1000)];
    this.reconcile();
    await new Promise((resolve) => signal.addEventListener('abort', resolve, { once: true }));
    timers.forEach(clearInterval);
    this.debouncer.clear();
    this.queue.clear();
    await Promise.all([...[...this.watches.values()].map(({ hints }) => hints.close()), this.queue.drained()]);
  }

  private isDeaf(subject: Tracked | string): boolean {
    return this.options.events === false || this.watches.get(subject)?.hints.deaf !== undefined;
  }

  private reconcile(): void {
    this.reconciling = true;
    this.queue.add('survey', true);
  }

  private poll(): void {
    const deafGroup = [...this.watches.keys()].some((subject) => typeof subject === 'string' && this.isDeaf(subject));
    const troubled = this.surveyFailure !== undefined || this.tracker.troubles.size > 0;
    if (deafGroup || troubled) this.queue.add('survey', true);
    for (const tracked of this.tracker.tracked.values()) {
      if (tracked.failure !== undefined || this.isDeaf(tracked)) this.queue.add(tracked);
    }
  }

  private async perform(task: Task): Promise<void> {
    await (task === 'survey' ? this.survey() : this.update(task));
    this.unseen.delete(task);
    if (this.ready || this.unseen.size > 0 || this.options.signal.aborted) return;
    this.ready = true;
    this.options.log.info({ repositories: this.tracker.tracked.size }, 'watching');
    this.options.onReady?.();
  }

  private async update(tracked: Tracked): Promise<void> {
    const { source } = tracked.repository;
    if (this.tracker.tracked.get(source.path) !== tracked) return;
    const failedBefore = tracked.failure !== undefined;
    // What went away is for the survey to judge.
    const changedKind = !existsSync(source.path) || this.hasBecomeGit(tracked);
    if (!changedKind) await this.tracker.update(tracked);
    // An empty repository is known only by its place, until its first commit.
    const unnamed = 'gitDir' in source && tracked.repository.key.startsWith('path:');
    const failedNow = tracked.failure !== undefined && !failedBefore;
    if ((changedKind || failedNow || unnamed) && !this.options.signal.aborted) this.debouncer.poke('survey');
  }

  private hasBecomeGit({ repository: { source } }: Tracked): boolean {
    try {
      return source.kind === 'folder' && (gitDirOf(source.path) !== undefined || isBare(source.path));
    } catch {
      return true;
    }
  }

  private async survey(): Promise<void> {
    const everything = this.reconciling;
    this.reconciling = false;
    let groups = [...this.watches.keys()].filter((subject) => typeof subject === 'string');
    try {
      groups = await this.tracker.survey();
      this.surveyFailure = undefined;
    } catch (error) {
      const cause = messageOf(error);
      if (cause !== this.surveyFailure)
        this.options.log.error({ cause }, 'cannot bring the list of repositories up to date');
      this.surveyFailure = cause;
    }
    if (this.options.signal.aborted) return;
    const subjects = new Set([...groups, ...this.tracker.tracked.values()]);
    for (const [subject, { hints, inode }] of this.watches) {
      if (subjects.has(subject) && inode === inodeOf(folderOf(subject))) continue;
      this.watches.delete(subject);
      await hints.close();
    }
    for (const subject of this.options.signal.aborted ? [] : subjects) {
      const isNew = !this.watches.has(subject);
      if (isNew) this.watches.set(subject, { inode: inodeOf(folderOf(subject)), hints: this.listenTo(subject) });
      if (typeof subject === 'string' || !(isNew || everything)) continue;
      if (isNew && !this.ready) this.unseen.add(subject);
      this.queue.add(subject);
    }
  }

  private listenTo(subject: Tracked | string): Hints {
    const { config, include, state, events, log } = this.options;
    const targets = (): Target[] => {
      if (events === false) return [];
      if (typeof subject === 'string') return [groupTarget(subject)];
      return targetsOf(subject.repository.source, { exclude: config.exclude, include }, realpathSync(state));
    };
    const task = typeof subject === 'string' ? 'survey' : subject;
    return new Hints(
      targets,
      () => this.debouncer.poke(task),
      (cause) => {
        const level = this.deafCauses.has(cause) ? 'debug' : 'warn';
        log[level]({ folder: folderOf(subject), cause }, 'no file system events here; polling instead');
        this.deafCauses.add(cause);
      },
    );
  }
}

function folderOf(subject: Tracked | string): string {
  return typeof subject === 'string' ? subject : subject.repository.source.path;
}
