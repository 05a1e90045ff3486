import { createRequire } from 'node:module';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, PortolanError } from '../../../shared/errors.js';
import { isFatal } from './messages.js';
import type { Batch, FromHost, NumberedJob, NumberedOutcome, Outcome, Task, WorkerSetup } from './messages.js';

const { task: taskPath, settings, current } = workerData as WorkerSetup;

function send(message: FromHost): void {
  parentPort?.postMessage(message);
}

function giveUp(error: unknown): void {
  if (error instanceof PortolanError) send({ kind: 'fatal', message: error.message, advice: error.advice });
  else send({ kind: 'fatal', message: `The scanner does not load: ${messageOf(error)}`, advice: 'Install it again.' });
}

async function runJob(task: Task<unknown, unknown, unknown>, job: unknown): Promise<Outcome<unknown>> {
  try {
    return { kind: 'done', result: await task.run(job, settings) };
  } catch (error) {
    if (isFatal(error)) throw error;
    return { kind: 'failed', reason: 'crashed', detail: messageOf(error) };
  }
}

async function runBatch(task: Task<unknown, unknown, unknown>, { worker, jobs }: Batch): Promise<void> {
  const outcomes: NumberedOutcome<unknown>[] = [];
  for (const { id, job } of deserialize(jobs) as NumberedJob[]) {
    Atomics.store(current, 0, id);
    outcomes.push({ id, outcome: await runJob(task, job) });
    Atomics.store(current, 0, 0);
  }
  // Native trees are freed only when the event loop turns.
  await nextTurn();
  send({ kind: 'outcomes', worker, outcomes: serialize(outcomes) });
}

try {
  const task = createRequire(import.meta.url)(taskPath) as Task<unknown, unknown, unknown>;
  let queue = Promise.resolve();
  parentPort?.on('message', (batch: Batch) => {
    queue = queue.then(() => runBatch(task, batch)).catch(giveUp);
  });
  send({ kind: 'ready' });
} catch (error) {
  giveUp(error);
}
