import { PortolanError } from '../../shared/errors.js';
import type { Request } from '../../shared/wire/messages.js';
import type { OrganizationKeys } from '../anonymize/key.js';
import { PUBLIC_IDS } from '../anonymize/public-ids.js';
import { Publisher, senderOf } from '../anonymize/publisher.js';
import type { Origin } from '../uplink/connection.js';
import { egressLog } from '../uplink/egress-log.js';
import { dryRun, exportTo } from '../uplink/offline.js';
import type { Route } from '../uplink/route.js';
import type { Outcome } from '../uplink/synchronize.js';
import { Uplink } from '../uplink/uplink.js';
import { follow } from '../watch/follow.js';
import type { FollowOptions } from '../watch/options.js';
import { logOutcome, logUplink } from './log.js';

interface BrokerOptions extends Omit<FollowOptions, 'once' | 'link'> {
  keys: OrganizationKeys;
  /** In megabytes. */
  egressLogSize?: number;
  dryRun?: boolean;
}

/** The result of one run. */
export interface Report {
  outcomes: Outcome[];
  /** How many repositories or folders could not be scanned. */
  failed: number;
  /** During a key rotation, how many of the organization's repositories have yet to move. */
  unrotated?: number;
}

/** Joins the scanner to a way out: an aggregator, a file or the screen. */
export class Broker {
  readonly publisher: Publisher;
  private readonly origin: Origin;
  private readonly options: Omit<FollowOptions, 'once' | 'link'>;

  constructor({ keys, egressLogSize, dryRun, ...options }: BrokerOptions) {
    const { state, config } = options;
    this.options = options;
    this.publisher = new Publisher({ state, keys, reveal: config.reveal, dryRun });
    const sender = senderOf(this.publisher.outbox.broker, keys);
    const egress = egressLog(state, egressLogSize === undefined ? undefined : egressLogSize * 1024 * 1024);
    this.origin = { sender, publicIds: PUBLIC_IDS, egress };
    if (config.reveal.length > 0)
      options.log.warn({ reveal: config.reveal }, 'these kinds of name are sent in the clear');
  }

  /** Gives up on a failure that may pass after `patienceMs` without progress. */
  async once(route: () => Route, patienceMs: number): Promise<Report> {
    const { signal } = this.options;
    const uplink = this.uplink(route);
    // A wrong token or key should not wait for a long scan.
    await uplink.probe(patienceMs, signal);
    const failed = await this.scan();
    const outcomes = new Map<string, Outcome>();
    uplink.on('outcome', (outcome) => {
      // After a reconnection, what was sent before it is reported again as unchanged.
      if (outcome.result !== 'unchanged' || !outcomes.has(outcome.key)) outcomes.set(outcome.key, outcome);
    });
    await uplink.flush(patienceMs, signal);
    const welcome = this.origin.sender.previousKeyId && (await uplink.probe(patienceMs, signal));
    return { outcomes: [...outcomes.values()], failed, unrotated: welcome?.unrotated };
  }

  /** Runs until the signal. */
  async watch(route: () => Route): Promise<void> {
    const ended = new AbortController();
    const uplink = this.uplink(route);
    this.publisher.on('changed', (key) => uplink.changed(key));
    const sending = uplink.run(ended.signal);
    try {
      await follow({ ...this.options, link: uplink }, this.publisher);
    } finally {
      ended.abort();
      await sending;
    }
  }

  async export(file: string): Promise<Report> {
    const failed = await this.scan();
    const outcomes = await exportTo(file, this.publisher.outbox, this.origin);
    for (const outcome of outcomes) logOutcome(outcome, this.publisher, this.options.log);
    return { outcomes, failed };
  }

  async dryRun(show: (request: Request) => void): Promise<Report> {
    const failed = await this.scan();
    return { outcomes: await dryRun(this.publisher.outbox, this.origin, show), failed };
  }

  close(): void {
    this.publisher.close();
  }

  private uplink(route: () => Route): Uplink {
    const uplink = new Uplink(this.publisher.outbox, this.origin, route);
    logUplink(uplink, this.publisher, this.options.log);
    return uplink;
  }

  private async scan(): Promise<number> {
    const { failed } = await follow({ ...this.options, once: true }, this.publisher);
    if (this.options.signal.aborted) throw new PortolanError('Stopped before the scan ended.');
    return failed;
  }
}
