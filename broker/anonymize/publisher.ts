import { EventEmitter } from 'node:events';
import type { SkippedFile, Stats } from '../../shared/inventory/document.js';
import type { LocalRepository } from '../../shared/inventory/local.js';
import { packageVersion } from '../../shared/program.js';
import { snapshotOf } from '../../shared/wire/chunks.js';
import { parseVersion, type BrokerId, type Pseudonym, type Sender } from '../../shared/wire/messages.js';
import type { Revealable } from '../config/config.js';
import { Outbox } from '../uplink/outbox.js';
import { anonymize, type Meanings } from './anonymize.js';
import { Dictionary, type KnownRepository } from './dictionary.js';
import type { OrganizationKeys } from './key.js';

/** One good scan of one repository. */
export interface Publication {
  repository: LocalRepository;
  /** Its folder, as an absolute path. */
  location: string;
  skipped: readonly Pick<SkippedFile, 'file' | 'reason'>[];
  stats: Stats;
}

interface PublisherOptions {
  state: string;
  keys: OrganizationKeys;
  reveal: readonly Revealable[];
  /** Leaves what a later run will send as it is. Names are still recorded, so that they can be looked up. */
  dryRun?: boolean;
}

export function senderOf(broker: BrokerId, { current, previous }: OrganizationKeys): Sender {
  const version = parseVersion(packageVersion());
  return { broker, version, keyId: current.id, ...(previous && { previousKeyId: previous.id }) };
}

/** Takes scans with real names. The meanings go to the dictionary, and the pseudonyms to the outbox. */
export class Publisher extends EventEmitter<{ changed: [key: Pseudonym] }> {
  readonly outbox: Outbox;
  private readonly dictionary: Dictionary;

  constructor(private readonly options: PublisherOptions) {
    super();
    const { state, keys, reveal, dryRun } = options;
    this.dictionary = Dictionary.open(state);
    this.outbox = new Outbox(state, {
      keyId: keys.current.id,
      previousKeyId: keys.previous?.id,
      labels: [...new Set(reveal)].sort().join(),
      access: dryRun ? 'copy' : 'write',
    });
  }

  /** The repositories that were published or marked stale, in this run or an earlier one, and not removed. */
  repositories(): KnownRepository[] {
    return this.dictionary.repositories();
  }

  /** Replaces what is known of a repository. If this throws, the last good scan stands. */
  publish({ repository, location, skipped, stats }: Publication): void {
    const { keys, reveal, dryRun } = this.options;
    const anonymized = anonymize(repository, skipped, keys.current, reveal);
    const { key, name, commit } = anonymized.repository;
    const snapshot = snapshotOf({ key, name, ...(commit && { commit }) }, anonymized.items);
    // First, so that no pseudonym is sent that cannot be looked up.
    this.dictionary.record({ key: repository.key, name: repository.name, location }, anonymized.meanings, !dryRun);
    this.outbox.put(snapshot, this.keysOf(repository.key).previous, stats);
    this.emit('changed', key);
  }

  /** A scan failed. The aggregator keeps the last good one, and marks it. */
  markStale(repository: KnownRepository): void {
    const keys = this.keysOf(repository.key);
    const names: Meanings['names'] = new Map([[keys.key, { kind: 'repository-key', text: repository.name }]]);
    this.dictionary.record(repository, { names, places: new Map() }, false);
    this.outbox.setStatus(keys, 'stale');
    this.emit('changed', keys.key);
  }

  /** The repository is certainly gone. */
  remove(key: string): void {
    const keys = this.keysOf(key);
    this.outbox.setStatus(keys, 'removed');
    if (!this.options.dryRun) this.dictionary.retire(key);
    this.emit('changed', keys.key);
  }

  /** The real name of a repository that the uplink speaks of. */
  nameOf(key: Pseudonym): string {
    const [meaning] = this.dictionary.find(key);
    return meaning && meaning.kind !== 'place' ? meaning.text : key;
  }

  close(): void {
    this.dictionary.close();
    this.outbox.close();
  }

  private keysOf(key: string): { key: Pseudonym; previous?: Pseudonym } {
    const { current, previous } = this.options.keys;
    return { key: current.pseudonym('repository-key', key), previous: previous?.pseudonym('repository-key', key) };
  }
}
