import { destination, pino, stdTimeFunctions, type Logger } from 'pino';
import { messageOf, PortolanError } from '../../shared/errors.js';
import type { Publisher } from '../anonymize/publisher.js';
import type { Outcome } from '../uplink/synchronize.js';
import type { Uplink } from '../uplink/uplink.js';
import type { FollowOptions } from '../watch/options.js';

type Log = FollowOptions['log'];

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** JSON lines on standard error. They stay on the premises, and may hold real names but never a secret. */
export function createLog(level: LogLevel): Logger {
  const stream = destination({ fd: 2, sync: true });
  // A full disk under the log must not stop the broker.
  stream.on('error', () => undefined);
  const formatters = { level: (label: string) => ({ level: label }) };
  return pino({ level, base: null, timestamp: stdTimeFunctions.isoTime, formatters }, stream);
}

export function logUplink(uplink: Uplink, publisher: Publisher, log: Log): void {
  uplink.on('connected', ({ transport, fallback, welcome }) => {
    log.info({ transport: transport.name, ...(fallback && { websocketFailure: fallback }) }, 'connected');
    if (welcome.unrotated > 0) log.info({ repositories: welcome.unrotated }, 'still under the previous key');
  });
  uplink.on('outcome', (outcome) => logOutcome(outcome, publisher, log));
  uplink.on('retrying', (error, delayMs) => log.warn({ ...problemOf(error), delayMs }, 'will connect again'));
}

export function logOutcome({ key, ...outcome }: Outcome, publisher: Publisher, log: Log): void {
  const repository = publisher.nameOf(key);
  if (outcome.result === 'refused') log.error({ repository, ...problemOf(outcome.error) }, 'not accepted');
  else log[outcome.result === 'unchanged' ? 'debug' : 'info']({ repository, ...outcome }, 'synchronized');
}

/** Only the words: an error object may carry a request with its headers. */
function problemOf(error: unknown): { problem: string; advice?: string } {
  return { problem: messageOf(error), advice: error instanceof PortolanError ? error.advice : undefined };
}
