// The flags of the commands that keep an aggregator current. They parse to `WatchSettings`.
import { InvalidArgumentError, type Command } from 'commander';
import { numberBetween } from '../../shared/number-flags.js';
import {
  DEFAULT_DEBOUNCE_MS,
  DEFAULT_POLL_SECONDS,
  DEFAULT_RECONCILE_SECONDS,
  DEFAULT_STATUS_ADDRESS,
  type WatchSettings,
} from '../watch/options.js';
import type { Shard } from '../watch/shard.js';

function parseShard(text: string): Shard {
  const [index = NaN, count = NaN] = /^\d{1,4}\/\d{1,4}$/.test(text) ? text.split('/').map(Number) : [];
  if (count >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Write I/N, with I from 0 to N-1 or from 1 to N, such as 2/4.');
}

function parseAddress(text: string): WatchSettings['listen'] {
  if (text === 'off') return text;
  const [, bracketed, plain, port] = /^(?:\[([^\]]+)\]:|([^:]+):)?(\d{1,5})$/.exec(text) ?? [];
  if (Number(port) < 2 ** 16) return { host: bracketed ?? plain ?? DEFAULT_STATUS_ADDRESS.host, port: Number(port) };
  throw new InvalidArgumentError('Write PORT, HOST:PORT or off.');
}

export function addWatchOptions(command: Command): Command {
  const { host, port } = DEFAULT_STATUS_ADDRESS;
  const seconds = numberBetween(0.05, 86_400);
  return command
    .option('--shard <i/n>', 'take only this share of the repositories', parseShard)
    .option('--remove-missing', 'count repositories that are not found as deleted, even if all are')
    .option('--debounce <ms>', 'quiet time before a change is scanned', numberBetween(0, 600_000), DEFAULT_DEBOUNCE_MS)
    .option('--no-events', 'poll everything instead of using file system events')
    .option('--poll <seconds>', 'time between looks at what gives no events', seconds, DEFAULT_POLL_SECONDS)
    .option('--reconcile <seconds>', 'time between looks at everything', seconds, DEFAULT_RECONCILE_SECONDS)
    .option(
      '--listen <address>',
      `health and metrics: PORT, HOST:PORT or off (default: ${host}:${port})`,
      parseAddress,
    );
}
