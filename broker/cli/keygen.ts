import type { Command } from 'commander';
import { generateKey } from '../anonymize/key.js';

export function define(command: Command): void {
  command
    .addHelpText(
      'after',
      '\nGive the one key to all your brokers as PORTOLAN_KEY or PORTOLAN_KEY_FILE, and never to the aggregator.',
    )
    .action(() => void process.stdout.write(`${generateKey()}\n`));
}
