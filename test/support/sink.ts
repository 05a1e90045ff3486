import { pino } from 'pino';
import type { KnownRepository } from '../../broker/anonymize/dictionary.js';
import type { Publication } from '../../broker/anonymize/publisher.js';
import { DEFAULT_CONFIG } from '../../broker/config/config.js';
import type { FollowOptions, Sink } from '../../broker/watch/options.js';
import { temporaryFolder } from './folders.js';
import { calledIn } from './git.js';
import type { Owner } from './owner.js';

/** Keeps what it is given with its real names, for tests to read. */
export class RecordingSink implements Sink {
  readonly held = new Map<string, KnownRepository & { stale: boolean; last?: Publication }>();
  readonly calls: string[] = [];
  full = false;

  repositories() {
    return [...this.held.values()].map(({ key, name, location }) => ({ key, name, location }));
  }

  publish(last: Publication) {
    if (this.full) throw new Error('the disk is full');
    const { key, name } = last.repository;
    this.calls.push(`publish ${name}`);
    this.held.set(key, { key, name, location: last.location, stale: false, last });
  }

  markStale(known: KnownRepository) {
    this.calls.push(`stale ${known.name}`);
    this.held.set(known.key, { ...this.held.get(known.key), ...known, stale: true });
  }

  remove(key: string) {
    this.calls.push(`remove ${this.held.get(key)?.name}`);
    this.held.delete(key);
  }

  /** A line for each repository: its name, whom it calls, and what is amiss. */
  summary(): string[] {
    return [...this.held.values()]
      .map(({ name, stale, last }) => {
        const skipped = last?.skipped.map(({ file }) => `(${file} skipped)`) ?? [];
        return [`${name}:`, ...calledIn(last?.repository.findings ?? []), ...skipped, ...(stale ? ['(stale)'] : [])];
      })
      .map((words) => words.join(' '))
      .sort();
  }
}

export function followOptions(owner: Owner, paths: string[], more: Partial<FollowOptions> = {}): FollowOptions {
  const fixed = { config: DEFAULT_CONFIG, workers: 1, log: pino({ level: 'silent' }), listen: 'off' } as const;
  return { ...fixed, paths, state: temporaryFolder(owner), signal: new AbortController().signal, ...more };
}
