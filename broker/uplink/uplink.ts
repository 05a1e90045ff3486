import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Pseudonym } from '../../shared/wire/messages.js';
import { connect, type Connection, type Origin } from './connection.js';
import { UplinkError } from './failure.js';
import type { Outbox } from './outbox.js';
import type { Route } from './route.js';
import { synchronize, type Outcome } from './synchronize.js';

const TIMING = {
  /** Below the minute after which proxies commonly drop an idle connection. */
  heartbeatMs: 25_000,
  /** Offering everything again notices an aggregator that lost data while the connection stayed up. */
  reconcileMs: 600_000,
  firstRetryMs: 250,
  longestRetryMs: 30_000,
};

interface Events {
  connected: [Connection];
  outcome: [Outcome];
  /** The aggregator has answered for every change so far. */
  settled: [];
  retrying: [error: unknown, delayMs: number];
}

/** Keeps an aggregator equal to the outbox. */
export class Uplink extends EventEmitter<Events> {
  private readonly unsent = new Set<Pseudonym>();
  private sending = new Set<Pseudonym>();
  private connection: Connection | undefined;
  private failures = 0;
  private wake: (() => void) | undefined;

  /** `route` is called for each connection, so a renewed token or certificate needs no restart. */
  constructor(
    private readonly outbox: Outbox,
    private readonly origin: Origin,
    private readonly route: () => Route,
    private readonly timing = TIMING,
  ) {
    super();
  }

  get connected(): boolean {
    return this.connection !== undefined;
  }

  /** How many repositories have a change that the aggregator has not answered for. */
  get pending(): number {
    return this.unsent.size + this.sending.size;
  }

  changed(key: Pseudonym): void {
    this.unsent.add(key);
    this.wake?.();
  }

  /** Checks the address, token and key, and stores nothing. */
  probe(patienceMs: number, stop: AbortSignal): Promise<Connection['welcome']> {
    return this.persist(patienceMs, stop, async () => {
      const { transport, welcome } = await connect(this.route(), this.origin, stop, true);
      transport.close();
      return welcome;
    });
  }

  /** Sends everything once. Throws at a failure that will not pass, or after `patienceMs` without progress. */
  async flush(patienceMs: number, stop: AbortSignal): Promise<void> {
    await this.persist(patienceMs, stop, () => this.session(stop, () => Promise.resolve()));
  }

  /** Sends every change as it comes, and reconnects after every failure, until `stop`. */
  async run(stop: AbortSignal): Promise<void> {
    while (!stop.aborted) {
      try {
        await this.session(stop, (connection) => this.follow(connection, stop));
      } catch (error) {
        if (!stop.aborted) await this.backOff(error, stop);
      }
    }
  }

  private async persist<Result>(
    patienceMs: number,
    stop: AbortSignal,
    attempt: () => Promise<Result>,
  ): Promise<Result> {
    for (let since = 0; ;) {
      try {
        const result = await attempt();
        this.failures = 0;
        return result;
      } catch (error) {
        if (this.failures === 0) since = performance.now();
        const passing = error instanceof UplinkError && error.failure.passing;
        if (!passing || stop.aborted || performance.now() - since >= patienceMs) throw error;
        await this.backOff(error, stop);
      }
    }
  }

  private async backOff(error: unknown, stop: AbortSignal): Promise<void> {
    const { firstRetryMs, longestRetryMs } = this.timing;
    const asked = error instanceof UplinkError ? 1000 * (error.failure.retryAfterSeconds ?? 0) : 0;
    const ceiling = Math.min(longestRetryMs, firstRetryMs * 2 ** this.failures++);
    // The random half keeps brokers that lost the aggregator together from coming back together.
    const delay = Math.round(Math.min(asked, longestRetryMs) + (ceiling * (1 + Math.random())) / 2);
    this.emit('retrying', error, delay);
    await sleep(delay, undefined, { signal: stop }).catch(() => undefined);
  }

  private async session(stop: AbortSignal, then: (connection: Connection) => Promise<void>): Promise<void> {
    const connection = await connect(this.route(), this.origin, stop);
    try {
      this.connection = connection;
      this.emit('connected', connection);
      this.outbox.dropOtherKeys();
      await this.send(connection, this.outbox.keys());
      await then(connection);
    } finally {
      this.connection = undefined;
      connection.transport.close();
    }
  }

  private async follow(connection: Connection, stop: AbortSignal): Promise<void> {
    let lost: Error | undefined;
    connection.transport.onLost((error) => {
      lost = error;
      this.wake?.();
    });
    let reconciledAt = performance.now();
    while (!stop.aborted) {
      if (this.unsent.size === 0 && !lost) await this.idle(stop);
      if (stop.aborted) return;
      if (lost) throw lost;
      if (performance.now() - reconciledAt >= this.timing.reconcileMs) {
        await this.send(connection, this.outbox.keys());
        reconciledAt = performance.now();
      } else if (this.unsent.size > 0) {
        await this.send(connection, []);
      } else {
        await connection.ask({ kind: 'hello', probe: false });
      }
    }
  }

  /** Waits for a change, a lost connection, the next heartbeat or `stop`. */
  private idle(stop: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        stop.removeEventListener('abort', wake);
        this.wake = undefined;
        resolve();
      };
      const timer = setTimeout(wake, this.timing.heartbeatMs);
      stop.addEventListener('abort', wake);
      this.wake = wake;
    });
  }

  /** Sends the changed repositories and `also` these. A change that arrives meanwhile waits for the next turn. */
  private async send(connection: Connection, also: Pseudonym[]): Promise<void> {
    this.sending = new Set(this.unsent);
    this.unsent.clear();
    try {
      for await (const outcome of synchronize([...new Set([...this.sending, ...also])], this.outbox, connection.ask)) {
        this.sending.delete(outcome.key);
        if (['snapshot', 'delta', 'removed'].includes(outcome.result)) this.failures = 0;
        this.emit('outcome', outcome);
      }
    } catch (error) {
      for (const key of this.sending) this.unsent.add(key);
      throw error;
    } finally {
      this.sending.clear();
    }
    this.failures = 0;
    if (this.unsent.size === 0) this.emit('settled');
  }
}
