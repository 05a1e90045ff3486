import { once } from 'node:events';
import { Option, type Command } from 'commander';
import { PortolanError } from '../../shared/errors.js';
import { wholeNumber } from '../../shared/number-flags.js';
import { readSecret } from '../../shared/secret.js';
import { loadConfig } from '../config/config.js';
import { stopSignal } from '../run/stop-signal.js';
import { readApi, READER_ADVICE } from '../uplink/reader.js';
import { routeOf, type Route, type RouteFlags } from '../uplink/route.js';
import { startView } from '../view/server.js';
import { addAddressOptions } from './route-options.js';

interface Flags extends Omit<RouteFlags, 'transport'> {
  state: string[];
  port: number;
  config?: string;
}

async function run(flags: Flags): Promise<void> {
  if (!readSecret('PORTOLAN_TOKEN')) {
    throw new PortolanError('Neither PORTOLAN_TOKEN nor PORTOLAN_TOKEN_FILE is set.', READER_ADVICE);
  }
  const route = (): Route => routeOf({ ...flags, transport: 'https' });
  const stop = stopSignal();
  const view = await startView({ route, states: flags.state, own: await loadConfig(flags.config), port: flags.port });
  try {
    // A wrong address or token is best heard of here, and not in the browser.
    await (await readApi(route(), 'brokers?limit=1', stop)).dump();
    process.stdout.write(`${view.url}\n`);
    process.stderr.write('Open this address to see the map with real names. Press Ctrl-C to stop.\n');
    if (!stop.aborted) await once(stop, 'abort');
  } finally {
    view.close();
  }
}

export function define(command: Command): void {
  const states = new Option('--state <dir...>', "each broker's state folder, or a copy of it");
  command
    .addOption(states.env('PORTOLAN_STATE').makeOptionMandatory())
    .option('--port <number>', 'the port on 127.0.0.1; 0 picks a free one', wholeNumber(0, 65_535), 7421)
    .option('--config <file>', 'for the names of your own products and data types (default: $PORTOLAN_CONFIG)');
  addAddressOptions(command)
    .addHelpText(
      'after',
      `
Environment:
  PORTOLAN_TOKEN         a token with the reader role (or PORTOLAN_TOKEN_FILE)
  HTTPS_PROXY, NO_PROXY  a proxy to tunnel through, and the hosts that need none`,
    )
    .action(run);
}
