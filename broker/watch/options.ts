import type { Logger } from 'pino';
import type { Publisher } from '../anonymize/publisher.js';
import type { ScannerOptions } from '../scan/options.js';
import type { Shard } from './shard.js';

export const DEFAULT_DEBOUNCE_MS = 250;
export const DEFAULT_POLL_SECONDS = 10;
export const DEFAULT_RECONCILE_SECONDS = 60;
export const DEFAULT_STATUS_ADDRESS = { host: '127.0.0.1', port: 9464 };

export interface WatchSettings {
  shard?: Shard;
  /** Counts every repository that is not found as deleted, even where that looks like a lost mount. */
  removeMissing?: boolean;
  /** Milliseconds of quiet before a change is scanned. */
  debounce?: number;
  /** False polls everything. */
  events?: boolean;
  /** Seconds between looks at what gives no events, and at what has failed. */
  poll?: number;
  /** Seconds between looks at everything. */
  reconcile?: number;
  /** Where health and metrics are served. */
  listen?: { host: string; port: number } | 'off';
}

export interface FollowOptions extends ScannerOptions, WatchSettings {
  paths: readonly string[];
  state: string;
  log: Pick<Logger, 'debug' | 'info' | 'warn' | 'error'>;
  signal: AbortSignal;
  /** Scans everything once, and returns. */
  once?: boolean;
  /** The connection to the aggregator, for readiness and metrics. */
  link?: { readonly connected: boolean; readonly pending: number };
  /** Called when every repository has been looked at for the first time. */
  onReady?: () => void;
}

/** Where scans go. Each call is durable when it returns, and harmless to repeat. */
export type Sink = Pick<Publisher, 'repositories' | 'publish' | 'markStale' | 'remove'>;
