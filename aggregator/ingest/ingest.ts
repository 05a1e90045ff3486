import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from 'pino';
import { WireError, type Response, type ResponseBody } from '../../shared/wire/messages.js';
import type { Caller } from '../auth/tokens.js';
import { WAITING_BYTES, type Limits } from '../limits.js';
import type { Linker } from '../link/linker.js';
import type { Metrics } from '../server/metrics.js';
import { rateLimit, type RateLimit } from '../server/rate-limit.js';
import type { Database } from '../store/database.js';
import { RequestError } from '../store/errors.js';
import { applyArrivals } from './apply.js';
import { readArrival, refusal, type Arrival } from './arrival.js';

const BATCH_BYTES = 2 * 1024 * 1024;
const BATCH_REQUESTS = 1000;
const RETRY_SECONDS = 2;

interface Waiting {
  arrival: Arrival;
  resolve(answer: ResponseBody): void;
}

interface Queue {
  waiting: Waiting[];
  bytes: number;
  drained: Promise<void>;
}

/**
 * Answers brokers' requests, however they travelled. An organization's requests that arrive while its last
 * transaction commits share the next one, so the cost of a commit is spread under load and nothing waits when idle.
 */
export class Ingest {
  private readonly queues = new Map<string, Queue>();
  private readonly rate: RateLimit;
  private closing = false;

  constructor(
    private readonly database: Database,
    private readonly linker: Linker,
    private readonly limits: Limits,
    private readonly metrics: Metrics,
    private readonly log: Logger,
  ) {
    this.rate = rateLimit(limits.uplinkRate);
  }

  /** Never rejects: every failure is a refusal. */
  async answer(caller: Caller, bytes: Uint8Array): Promise<Response> {
    const wait = this.rate(caller.token);
    let arrival: Arrival;
    try {
      arrival = readArrival(bytes, caller.token);
    } catch (error) {
      const fault = error instanceof WireError ? error : new WireError('malformed', 'the bytes are not a Request');
      this.metrics.uplinkRequests.inc({ kind: 'unreadable', outcome: fault.refusal });
      if (!wait) this.log.warn({ ...caller, reason: fault.refusal, problem: fault.message }, 'refused a request');
      return { id: fault.requestId, ...refusal(fault.refusal) };
    }
    const { id, kind, sender } = arrival.request;
    const answer = wait ? refusal('busy', wait) : await this.store(caller.organization, arrival);
    this.metrics.uplinkRequests.inc({ kind, outcome: answer.kind === 'refused' ? answer.reason : 'accepted' });
    this.metrics.uplinkBytes.inc(bytes.length);
    if (answer.kind === 'refused' && !wait) {
      this.log.warn({ ...caller, broker: sender.broker, kind, reason: answer.reason }, 'refused a request');
    }
    return { id, ...answer };
  }

  /** Finishes what is waiting, and refuses the rest. */
  async close(): Promise<void> {
    this.closing = true;
    await Promise.all([...this.queues.values()].map((queue) => queue.drained));
    // Lets the last answers reach their sockets.
    await nextTurn();
  }

  private store(organization: string, arrival: Arrival): Promise<ResponseBody> {
    const { kind } = arrival.request;
    if (kind === 'hello' || kind === 'offer') return this.enqueue(organization, arrival);
    return this.linker.after(organization, () => this.enqueue(organization, arrival));
  }

  private async enqueue(organization: string, arrival: Arrival): Promise<ResponseBody> {
    if (this.closing) return refusal('unavailable', RETRY_SECONDS);
    let queue = this.queues.get(organization);
    if (!queue) {
      const started: Queue = {
        waiting: [],
        bytes: 0,
        drained: nextTurn().then(() => this.drain(organization, started)),
      };
      this.queues.set(organization, (queue = started));
    }
    if (queue.bytes + arrival.size > WAITING_BYTES) return refusal('busy', RETRY_SECONDS);
    queue.bytes += arrival.size;
    const { waiting } = queue;
    return new Promise((resolve) => waiting.push({ arrival, resolve }));
  }

  private async drain(organization: string, queue: Queue): Promise<void> {
    while (queue.waiting.length > 0) {
      let count = 0;
      let bytes = 0;
      for (const { arrival } of queue.waiting) {
        if (bytes >= BATCH_BYTES || count === BATCH_REQUESTS) break;
        bytes += arrival.size;
        count++;
      }
      await this.commit(organization, queue.waiting.splice(0, count));
      queue.bytes -= bytes;
      // SQLite never yields by itself, and readers need their turn.
      await nextTurn();
    }
    this.queues.delete(organization);
  }

  private async commit(organization: string, batch: Waiting[]): Promise<void> {
    const stopTimer = this.metrics.commitSeconds.startTimer();
    const arrivals = batch.map(({ arrival }) => arrival);
    try {
      const answers = await applyArrivals(this.database, organization, arrivals, this.limits.snapshotBytes);
      stopTimer();
      answers.forEach((answer, index) => batch[index]?.resolve(answer));
    } catch (error) {
      const deleted = error instanceof RequestError && error.status === 401;
      if (!deleted && batch.length > 1 && (await this.isReachable())) {
        // One request may be at fault. It must not take the others with it.
        const half = batch.length >> 1;
        await this.commit(organization, batch.slice(0, half));
        return this.commit(organization, batch.slice(half));
      }
      if (!deleted) this.log.error({ organization, err: error }, 'could not store');
      for (const waiting of batch)
        waiting.resolve(deleted ? refusal('unauthorized') : refusal('unavailable', RETRY_SECONDS));
    }
  }

  private isReachable(): Promise<boolean> {
    return this.database.write([], () => Promise.resolve(true)).catch(() => false);
  }
}
