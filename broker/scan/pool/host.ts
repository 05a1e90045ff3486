// The process that holds the worker threads. Ending a thread in the middle of a native parse aborts its process, so
// this one only tells its parent what went wrong, and is then killed.
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../../shared/errors.js';
import { packagePath } from '../../../shared/package-path.js';
import { tuneEngine } from '../engine.js';
import type { FromHost, HostSetup, ToHost, WorkerSetup } from './messages.js';

const TICK_MS = 100;
/** A job that waits without using the processor, as on a dead mount, gets this many times the limit. */
const WAITING_FACTOR = 15;
const MEMORY_LIMIT_BYTES = { base: 2 ** 31, perWorker: 2 ** 28 };

interface Thread {
  worker: Worker;
  current: Int32Array;
  /** The job seen at the last tick, and the time charged to it. */
  job: number;
  chargedMs: number;
}

const threads: Thread[] = [];
/** It runs only while the threads hold batches, so that an idle host costs nothing. */
let supervisor: NodeJS.Timeout | undefined;
let batches = 0;
let starting = 0;
let isTuned = false;

/** Waits for the threads that the first work calls for, as changed flags keep a new one from using stored bytecode. */
function tuneOnce(): void {
  if (isTuned || starting > 0 || batches === 0) return;
  isTuned = true;
  tuneEngine();
}

function send(message: FromHost): void {
  process.send?.(message, undefined, undefined, () => undefined);
}

function startThread(setup: HostSetup): Thread {
  const current = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(packagePath('dist/pool-worker.cjs'), {
    workerData: { ...setup, current } satisfies WorkerSetup,
  });
  starting++;
  worker.on('message', (message: FromHost) => {
    if (message.kind === 'ready') starting--;
    tuneOnce();
    if (message.kind === 'outcomes' && --batches === 0) clearInterval(supervisor);
    send(message);
  });
  worker.on('error', (error) => send({ kind: 'broken', detail: messageOf(error) }));
  worker.on('exit', () => send({ kind: 'broken', detail: 'its thread ended' }));
  return { worker, current, job: 0, chargedMs: 0 };
}

function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Charges jobs for processor time and not time on the clock, so that a busy or suspended machine skips nothing. */
function supervise({ timeLimitMs, workers }: HostSetup): NodeJS.Timeout {
  let before = processorMs();
  return setInterval(() => {
    const now = processorMs();
    const busy = threads.filter(({ current }) => Atomics.load(current, 0) !== 0).length;
    const share = Math.max((now - before) / Math.max(busy, 1), TICK_MS / WAITING_FACTOR);
    before = now;
    for (const thread of threads) {
      const job = Atomics.load(thread.current, 0);
      thread.chargedMs = job !== 0 && job === thread.job ? thread.chargedMs + share : 0;
      thread.job = job;
      if (thread.chargedMs > timeLimitMs) send({ kind: 'stuck', id: job });
    }
    if (busy > 0 && process.memoryUsage.rss() > MEMORY_LIMIT_BYTES.base + workers * MEMORY_LIMIT_BYTES.perWorker) {
      send({ kind: 'broken', detail: 'it took too much memory' });
    }
  }, TICK_MS);
}

let setup: HostSetup | undefined;

process.on('message', (message: ToHost) => {
  if (message.kind === 'setup') {
    setup = message.setup;
    while (threads.length < message.start) threads.push(startThread(setup));
  } else if (setup) {
    while (threads.length <= message.worker) threads.push(startThread(setup));
    if (batches++ === 0) supervisor = supervise(setup);
    threads[message.worker]?.worker.postMessage(message);
    setImmediate(tuneOnce);
  }
});

// A signal to the whole process group is for the parent to act on, and must not look like a crash.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
// An orderly exit would wait for a thread that hangs.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
if (!process.connected) process.exit();
