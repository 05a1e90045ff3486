// The checks of the way to the aggregator. They send one probe, which it does not store.
import { randomBytes } from 'node:crypto';
import { PROTOCOL_VERSION, type BrokerId } from '../../shared/wire/messages.js';
import { keysFromEnvironment } from '../anonymize/key.js';
import { PUBLIC_IDS } from '../anonymize/public-ids.js';
import { senderOf } from '../anonymize/publisher.js';
import { proxyFor } from '../uplink/address.js';
import { connect, type Connection } from '../uplink/connection.js';
import { dial } from '../uplink/dial.js';
import { egressLog } from '../uplink/egress-log.js';
import { UplinkError, type Step } from '../uplink/failure.js';
import { aggregatorUrl, readTls, readToken, type Route, type RouteFlags } from '../uplink/route.js';
import { failed, skipped, type Check } from './check.js';

/** In the order in which a connection passes them. */
const NAMES = ['proxy', 'network', 'TLS', 'aggregator', 'token', 'protocol', 'key id'] as const;
type Name = (typeof NAMES)[number];

const NAME_OF: Record<Step, Name> = {
  proxy: 'proxy',
  network: 'network',
  tls: 'TLS',
  connection: 'aggregator',
  aggregator: 'aggregator',
  token: 'token',
  protocol: 'protocol',
  key: 'key id',
};

export async function checkConnection(flags: RouteFlags & { state?: string }): Promise<Check[]> {
  if (!flags.aggregator) return [skipped('aggregator', 'Pass --aggregator to check the way to it.')];
  const found = new Map<Name, string>();
  let failure: Check | undefined;
  // The check that a mistake in the settings belongs to.
  let reading: Name = 'aggregator';
  const never = new AbortController().signal;
  try {
    const url = aggregatorUrl(flags);
    reading = 'proxy';
    const proxy = proxyFor(url, process.env);
    reading = 'TLS';
    const tls = readTls(flags, process.env);
    const route: Route = { url, proxy, tls, token: '', transport: flags.transport, timeoutMs: flags.timeout * 1000 };
    const passed = new Map<Name, string>([
      ['proxy', proxy ? `${proxy.host} opens a tunnel` : 'none is used for this address'],
      ['network', `${url.host} is reachable`],
      ['TLS', url.protocol === 'https:' ? 'the certificate is trusted' : 'not in use: the address is plain HTTP'],
      ['aggregator', 'it answers'],
      ['token', 'accepted, with the broker role'],
      ['protocol', `both speak version ${PROTOCOL_VERSION}`],
    ]);
    const passUntil = (end: Name): void => {
      for (const name of NAMES.slice(0, NAMES.indexOf(end))) found.set(name, passed.get(name) ?? '');
    };
    try {
      // First without the secrets, so that a missing one does not hide the state of the network.
      (await dial(route, never)).destroy();
      passUntil('aggregator');
      reading = 'token';
      route.token = readToken(process.env);
      reading = 'key id';
      const sender = senderOf(randomBytes(16).toString('hex') as BrokerId, keysFromEnvironment());
      reading = 'aggregator';
      const egress = flags.state === undefined ? () => undefined : egressLog(flags.state, Infinity);
      const connection = await connect(route, { sender, publicIds: PUBLIC_IDS, egress }, never, true);
      connection.transport.close();
      passUntil('key id');
      for (const [name, detail] of describe(connection)) found.set(name, detail);
    } catch (error) {
      if (error instanceof UplinkError) passUntil((reading = NAME_OF[error.failure.step]));
      throw error;
    }
  } catch (error) {
    failure = failed(reading, error);
  }
  return NAMES.map((name): Check => {
    if (name === failure?.name) return failure;
    const detail = found.get(name);
    return detail ? { name, result: 'ok', detail } : skipped(name, 'Mend the failure first.');
  });
}

function describe({ transport, fallback, welcome: { version, unrotated } }: Connection): [Name, string][] {
  const way = transport.name === 'websocket' ? 'by websocket' : 'by plain requests';
  const why = fallback ? `. Websockets do not get through: ${fallback}` : '';
  return [
    ['aggregator', `version ${version.major}.${version.minor}.${version.patch} answers ${way}${why}`],
    ['key id', unrotated > 0 ? `accepted; repositories still under the previous key: ${unrotated}` : 'accepted'],
  ];
}
