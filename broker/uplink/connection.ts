import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../shared/errors.js';
import { decodeResponse, encodeRequest } from '../../shared/wire/codec.js';
import { PROTOCOL_VERSION } from '../../shared/wire/messages.js';
import type { RequestBody, Response, ResponseBody, Sender } from '../../shared/wire/messages.js';
import type { PublicIds } from '../../shared/wire/schema.js';
import type { EgressLog } from './egress-log.js';
import { connectionLost, refused, UplinkError } from './failure.js';
import type { Route } from './route.js';
import type { Transport } from './transport.js';

const ANSWERS = { hello: 'welcome', offer: 'holdings', update: 'ack', remove: 'ack' } as const;
const BUSY_RETRIES = 5;

type Answer<Body extends RequestBody> = Extract<ResponseBody, { kind: (typeof ANSWERS)[Body['kind']] }>;

/** Sends a request and returns its answer. A refusal is thrown as an `UplinkError`. */
export type Ask = <Body extends RequestBody>(body: Body) => Promise<Answer<Body>>;

/** What every message needs, whichever way it leaves. */
export interface Origin {
  sender: Sender;
  publicIds: PublicIds;
  egress: EgressLog;
}

export interface Connection {
  transport: Transport;
  welcome: Extract<ResponseBody, { kind: 'welcome' }>;
  /** Why websockets are not in use, if they were tried. */
  fallback?: string;
  ask: Ask;
}

/** The one place where a request becomes bytes. `deliver` gets only bytes that are in the egress log. */
export function asking(
  { sender, publicIds, egress }: Origin,
  destination: string,
  deliver: (bytes: Uint8Array, id: number, body: RequestBody) => Promise<ResponseBody>,
): Ask {
  let lastId = 0;
  return async <Body extends RequestBody>(body: Body) => {
    const id = (lastId = (lastId % 0xffff_ffff) + 1);
    const bytes = encodeRequest({ protocol: PROTOCOL_VERSION, id, sender, ...body }, publicIds);
    egress(destination, bytes);
    const response = await deliver(bytes, id, body);
    if (response.kind === 'refused') throw refused(response.reason, response.retryAfterSeconds);
    if (response.kind !== ANSWERS[body.kind]) throw notUnderstood('it is of the wrong kind');
    return response as Answer<Body>;
  };
}

function notUnderstood(cause: string): UplinkError {
  return new UplinkError({
    step: 'aggregator',
    message: `The answer is not that of an aggregator: ${cause}`,
    advice: "Check --aggregator, and that no proxy answers in the aggregator's place.",
  });
}

async function greet(
  transport: Transport,
  route: Route,
  origin: Origin,
  stop: AbortSignal,
  probe: boolean,
): Promise<Connection> {
  const askOnce = asking(origin, route.url.href, async (request, id) => {
    const bytes = await transport.exchange(request);
    let response: Response;
    try {
      response = decodeResponse(bytes);
    } catch (error) {
      throw notUnderstood(messageOf(error));
    }
    // Taking an answer to another request would acknowledge what was never stored.
    if (response.id !== id && response.kind !== 'refused') throw connectionLost('an answer came out of turn');
    return response;
  });
  // Waiting out a rate limit here keeps the chunks that were already sent.
  const ask: Ask = async (body) => {
    for (let attempt = 0; ; attempt++) {
      try {
        return await askOnce(body);
      } catch (error) {
        if (!(error instanceof UplinkError) || error.failure.refusal !== 'busy' || attempt === BUSY_RETRIES)
          throw error;
        await sleep(1000 * Math.min(error.failure.retryAfterSeconds || 1, 60), undefined, { signal: stop });
      }
    }
  };
  try {
    return { transport, ask, welcome: await ask({ kind: 'hello', probe }) };
  } catch (error) {
    transport.close();
    throw error;
  }
}

/** Connects and says hello: by websocket, or over HTTPS where that fails. A `probe` leaves no trace. */
export async function connect(route: Route, origin: Origin, stop: AbortSignal, probe = false): Promise<Connection> {
  let fallback: string | undefined;
  if (route.transport !== 'https') {
    const { openWebsocket } = await import('./websocket.js');
    try {
      return await greet(await openWebsocket(route, stop), route, origin, stop, probe);
    } catch (error) {
      // Proxies refuse upgrades in every way, status 403 included, so only the plain request tells what is wrong.
      if (route.transport === 'websocket' || !(error instanceof UplinkError) || !mayBeTheUpgrade(error)) throw error;
      fallback = error.message;
    }
  }
  const { openHttps } = await import('./https.js');
  return { ...(await greet(openHttps(route, stop), route, origin, stop, probe)), fallback };
}

function mayBeTheUpgrade({ failure }: UplinkError): boolean {
  return ['aggregator', 'connection'].includes(failure.step) || (failure.step === 'token' && !failure.refusal);
}
