import { fork, type ChildProcess } from 'node:child_process';
import { deserialize, serialize } from 'node:v8';
import { messageOf, PortolanError } from '../../../shared/errors.js';
import { packagePath } from '../../../shared/package-path.js';
import { DEFAULT_TIME_LIMIT_SECONDS } from '../options.js';
import { usableCores } from './cores.js';
import type { FromHost, HostSetup, NumberedJob, NumberedOutcome, Outcome, ToHost } from './messages.js';

const BATCH_JOBS = 96;
const BATCH_BYTES = 256 * 1024;
/** A worker holds a second batch, so that it never waits for the caller. */
const BATCHES_IN_HAND = 2;
const IDLE_MS = 60_000;
/** Threads never give memory back, so a pool that stays warm replaces them after this many jobs, at the next pause. */
const RENEWAL = { jobs: 500, pauseMs: 3000 };
/** After this many jobs a new start costs next to nothing, so any pause frees the threads' memory for the caller. */
const LONG_RUN_JOBS = 20_000;
const MAX_FAILED_STARTS = 3;
/** The process that parses untrusted text has no use for the token, the key, or certificates, which are slow to load. */
const WITHHELD = /^(?:PORTOLAN_(?:TOKEN|KEY)|NODE_EXTRA_CA_CERTS)/;

interface PoolOptions<Settings> {
  /** The absolute path of a JavaScript module that exports `run`, as `Task` describes. */
  task: string;
  settings: Settings;
  workers?: number;
  /** Processor time that one job may take. */
  timeLimitSeconds?: number;
  /** Keeps idle workers for the next job, instead of ending them after a minute. */
  keepWarm?: boolean;
}

interface Ticket<Job, Result> {
  job: Job;
  resolve(outcome: Outcome<Result>): void;
  reject(error: Error): void;
}

interface Host {
  process: ChildProcess;
  ready: boolean;
  /** The batches that each worker holds. */
  load: number[];
  jobs: number;
}

/** Runs jobs in worker threads, inside a child process that is replaced when a job hangs or crashes it. */
export class Pool<Job extends { size: number }, Result, Settings> {
  private readonly setup: HostSetup;
  /** Smallest first, and taken from the end. */
  private waiting: Ticket<Job, Result>[] = [];
  /** Jobs that were in hand at a crash. Each runs again alone, which shows the guilty one. */
  private suspects: Ticket<Job, Result>[] = [];
  private alone: Ticket<Job, Result> | undefined;
  private readonly running = new Map<number, Ticket<Job, Result>>();
  private host: Host | undefined;
  private lastId = 0;
  private failedStarts = 0;
  private idleTimer: NodeJS.Timeout | undefined;
  private closed = false;
  private readonly keepWarm: boolean;

  constructor({ task, settings, workers, timeLimitSeconds, keepWarm = false }: PoolOptions<Settings>) {
    this.keepWarm = keepWarm;
    const timeLimitMs = (timeLimitSeconds ?? DEFAULT_TIME_LIMIT_SECONDS) * 1000;
    this.setup = { task, settings, workers: workers ?? usableCores(), timeLimitMs };
  }

  /** Starts the workers ahead of their first job. */
  warmUp(): void {
    if (this.closed || this.host) return;
    this.startHost(Math.min(this.setup.workers, 2));
    this.dispatch();
  }

  /** Runs the jobs, largest first, and reports each as it ends. */
  run(jobs: readonly Job[], onOutcome: (job: Job, outcome: Outcome<Result>) => void): Promise<void> {
    return new Promise((done, reject) => {
      if (this.closed) return reject(new PortolanError('The scan was stopped.'));
      let left = jobs.length;
      if (left === 0) return done();
      for (const job of jobs) {
        const resolve = (outcome: Outcome<Result>): void => {
          try {
            onOutcome(job, outcome);
          } catch (error) {
            reject(error instanceof Error ? error : new Error(String(error)));
          }
          if (--left === 0) done();
        };
        this.waiting.push({ job, resolve, reject });
      }
      this.waiting.sort((a, b) => a.job.size - b.job.size);
      this.dispatch();
    });
  }

  /** Ends the workers. Runs that have not finished are rejected. */
  close(): void {
    this.closed = true;
    this.abandon(new PortolanError('The scan was stopped.'));
  }

  private dispatch(): void {
    clearTimeout(this.idleTimer);
    if (this.running.size + this.waiting.length + this.suspects.length === 0) return this.rest();
    const host = this.host ?? this.startHost(1);
    if (this.running.size === 0) {
      this.alone = this.suspects.pop();
      if (this.alone) this.send(host, 0, [this.alone]);
    }
    if (this.alone) return;
    for (let depth = 1; depth <= BATCHES_IN_HAND; depth++) {
      for (let worker = 0; worker < this.setup.workers && this.waiting.length > 0; worker++) {
        if ((host.load[worker] ?? 0) < depth) this.send(host, worker, this.takeBatch());
      }
    }
  }

  private rest(): void {
    const jobs = this.host?.jobs ?? 0;
    if (this.keepWarm) {
      if (jobs >= RENEWAL.jobs) this.idleTimer = setTimeout(() => this.renew(), RENEWAL.pauseMs).unref();
    } else if (jobs >= LONG_RUN_JOBS) {
      this.stopHost();
    } else {
      this.idleTimer = setTimeout(() => this.stopHost(), IDLE_MS).unref();
    }
  }

  private renew(): void {
    this.stopHost();
    this.startHost(1);
  }

  /** Batches shrink as the work runs out, so that the workers share a small run and finish a large one together. */
  private takeBatch(): Ticket<Job, Result>[] {
    const most = Math.min(BATCH_JOBS, Math.ceil(this.waiting.length / (2 * BATCHES_IN_HAND * this.setup.workers)));
    let count = 0;
    for (let bytes = 0; bytes < BATCH_BYTES && count < most; count++) {
      bytes += this.waiting.at(-1 - count)?.job.size ?? 0;
    }
    return this.waiting.splice(-count).reverse();
  }

  private send(host: Host, worker: number, tickets: Ticket<Job, Result>[]): void {
    const jobs = tickets.map((ticket): NumberedJob => {
      this.lastId = (this.lastId % 0x7fffffff) + 1;
      this.running.set(this.lastId, ticket);
      return { id: this.lastId, job: ticket.job };
    });
    host.load[worker] = (host.load[worker] ?? 0) + 1;
    host.jobs += jobs.length;
    host.process.send({ kind: 'batch', worker, jobs: serialize(jobs) } satisfies ToHost);
  }

  private startHost(start: number): Host {
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !WITHHELD.test(name)));
    const child = fork(packagePath('dist/pool-host.cjs'), {
      env,
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', process.env.PORTOLAN_DEBUG ? 'inherit' : 'ignore', 'ipc'],
    });
    const host: Host = { process: child, ready: false, load: [], jobs: 0 };
    const whileCurrent = (act: () => void): void => {
      if (this.host === host) act();
    };
    child.on('message', (message: FromHost) => whileCurrent(() => this.receive(host, message)));
    child.on('error', (error) => whileCurrent(() => this.recover(host, messageOf(error))));
    child.on('exit', (code, signal) => whileCurrent(() => this.recover(host, `it ended with ${signal ?? code}`)));
    child.send({ kind: 'setup', setup: this.setup, start } satisfies ToHost);
    return (this.host = host);
  }

  private receive(host: Host, message: FromHost): void {
    switch (message.kind) {
      case 'ready':
        host.ready = true;
        this.failedStarts = 0;
        return;
      case 'outcomes':
        host.load[message.worker] = (host.load[message.worker] ?? 1) - 1;
        for (const { id, outcome } of deserialize(message.outcomes) as NumberedOutcome<Result>[])
          this.settle(id, outcome);
        return this.dispatch();
      case 'stuck': {
        const detail = `it took more than ${this.setup.timeLimitMs / 1000} s of processor time`;
        this.settle(message.id, { kind: 'failed', reason: 'too-slow', detail });
        this.waiting = this.waiting.concat(this.stopHost());
        return this.dispatch();
      }
      case 'broken':
        return this.recover(host, message.detail);
      case 'fatal':
        return this.abandon(new PortolanError(message.message, message.advice));
    }
  }

  private settle(id: number, outcome: Outcome<Result>): void {
    const ticket = this.running.get(id);
    this.running.delete(id);
    ticket?.resolve(outcome);
  }

  private recover(host: Host, detail: string): void {
    if (!host.ready && ++this.failedStarts >= MAX_FAILED_STARTS) {
      this.failedStarts = 0;
      return this.abandon(new PortolanError(`The scanner's workers do not start: ${detail}.`));
    }
    const inHand = this.stopHost();
    if (host.ready && this.alone && inHand.includes(this.alone)) {
      this.alone.resolve({ kind: 'failed', reason: 'crashed', detail: `the parser crashed: ${detail}` });
    } else {
      this.suspects.push(...inHand);
    }
    this.dispatch();
  }

  /** Kills the host, and gives back the jobs that it held. */
  private stopHost(): Ticket<Job, Result>[] {
    clearTimeout(this.idleTimer);
    this.host?.process.kill('SIGKILL');
    this.host = undefined;
    const inHand = [...this.running.values()];
    this.running.clear();
    return inHand;
  }

  private abandon(error: Error): void {
    for (const ticket of [...this.stopHost(), ...this.suspects, ...this.waiting]) ticket.reject(error);
    this.suspects = [];
    this.waiting = [];
  }
}
