import { Option, type Command } from 'commander';
import { numberBetween } from '../../shared/number-flags.js';

/** The flags that say how to reach the aggregator. */
export function addAddressOptions(command: Command): Command {
  return command
    .addOption(new Option('--aggregator <url>', "the aggregator's base address").env('PORTOLAN_AGGREGATOR'))
    .option('--allow-http', 'allow plain HTTP to another machine')
    .addOption(new Option('--ca <file>', 'further certificate authorities to trust').env('PORTOLAN_CA'))
    .addOption(new Option('--client-cert <file>', 'a client certificate').env('PORTOLAN_CLIENT_CERT'))
    .addOption(new Option('--client-key <file>', "the client certificate's key").env('PORTOLAN_CLIENT_KEY'))
    .option('--timeout <seconds>', 'how long to wait for one answer', numberBetween(0.1, 3600), 60);
}

/** The flags of `RouteFlags`, and the help on the variables that go with them. */
export function addRouteOptions(command: Command): Command {
  return addAddressOptions(command)
    .addOption(
      new Option('--transport <name>', 'auto uses HTTPS requests where websockets are refused')
        .choices(['auto', 'websocket', 'https'])
        .default('auto'),
    )
    .addHelpText(
      'after',
      `
Environment (the first three also as NAME_FILE, naming a file):
  PORTOLAN_TOKEN         a token with the broker role
  PORTOLAN_KEY           the organization's key, from \`portolan keygen\`
  PORTOLAN_PREVIOUS_KEY  the key that it replaces, during a rotation
  HTTPS_PROXY, NO_PROXY  a proxy to tunnel through, and the hosts that need none`,
    );
}
