// The pool has three levels: the caller's process, a host process that it can kill, and the host's worker threads.
import { codeOf, PortolanError } from '../../../shared/errors.js';

const LOAD_FAILURES = new Set(['ERR_DLOPEN_FAILED', 'ERR_MODULE_NOT_FOUND', 'MODULE_NOT_FOUND']);

/** Whether the installation or its settings are at fault, whichever file was in hand. */
export function isFatal(error: unknown): boolean {
  return error instanceof PortolanError || LOAD_FAILURES.has(codeOf(error) ?? '');
}

/** What a task's module exports. Jobs and results are copied between processes. */
export interface Task<Job, Result, Settings> {
  /** A `PortolanError` ends the whole run. Anything else that is thrown costs only this job. */
  run(job: Job, settings: Settings): Result | Promise<Result>;
}

export type Outcome<Result> =
  { kind: 'done'; result: Result } | { kind: 'failed'; reason: 'too-slow' | 'crashed'; detail: string };

export interface HostSetup {
  /** The absolute path of the task's module. */
  task: string;
  settings: unknown;
  workers: number;
  timeLimitMs: number;
}

/** Jobs and outcomes travel serialized, so that the host passes them on without reading them. */
export interface Batch {
  worker: number;
  /** `NumberedJob`s. */
  jobs: Uint8Array;
}

export interface NumberedJob {
  id: number;
  job: unknown;
}

export interface NumberedOutcome<Result> {
  id: number;
  outcome: Outcome<Result>;
}

export type ToHost = { kind: 'setup'; setup: HostSetup; start: number } | ({ kind: 'batch' } & Batch);

export type FromHost =
  | { kind: 'ready' }
  /** `NumberedOutcome`s. */
  | { kind: 'outcomes'; worker: number; outcomes: Uint8Array }
  | { kind: 'stuck'; id: number }
  | { kind: 'broken'; detail: string }
  | { kind: 'fatal'; message: string; advice?: string };

export interface WorkerSetup extends HostSetup {
  /** Shared with the host: the id of the job in hand, or 0. */
  current: Int32Array;
}
