// Both transports get their sockets here, so proxies and certificates work alike for both.
import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import net, { type Socket } from 'node:net';
import { unescape } from 'node:querystring';
import tls from 'node:tls';
import type { buildConnector } from 'undici';
import { codeOf, messageOf } from '../../shared/errors.js';
import { hostOf, portOf } from './address.js';
import { UplinkError } from './failure.js';
import type { Route } from './route.js';

const CONNECT_TIMEOUT_MS = 20_000;

/** A socket to the aggregator, through the proxy and past the TLS handshake where those apply. */
export async function dial(route: Route, stop: AbortSignal): Promise<Socket> {
  stop.throwIfAborted();
  const attempt = new AbortController();
  const abort = (): void => attempt.abort();
  const timer = setTimeout(abort, Math.min(CONNECT_TIMEOUT_MS, route.timeoutMs));
  stop.addEventListener('abort', abort);
  try {
    const { url, proxy } = route;
    const socket = proxy ? await tunnel(route, proxy, attempt.signal) : await connect(url, 'network', attempt.signal);
    return url.protocol === 'https:' ? await secure(socket, url, 'tls', route.tls, attempt.signal) : socket;
  } finally {
    clearTimeout(timer);
    stop.removeEventListener('abort', abort);
  }
}

/** The same, in the form that an `undici` client takes. */
export function connectorOf(route: Route, stop: AbortSignal): buildConnector.connector {
  return (_, done) =>
    void dial(route, stop).then(
      (socket) => done(null, socket),
      (error: Error) => done(error, null),
    );
}

function causeOf(error: unknown): string {
  return codeOf(error) === 'ABORT_ERR' ? 'no answer in time' : messageOf(error).trim() || String(codeOf(error));
}

async function connect(url: URL, step: 'proxy' | 'network', signal: AbortSignal): Promise<Socket> {
  const socket = net.connect({ host: hostOf(url), port: portOf(url), noDelay: true });
  try {
    await once(socket, 'connect', { signal });
    return socket;
  } catch (error) {
    socket.destroy();
    throw new UplinkError({
      step,
      message: `Cannot reach the ${step === 'proxy' ? 'proxy' : 'aggregator'} at ${url.host}: ${causeOf(error)}`,
      advice:
        step === 'proxy'
          ? 'Check HTTPS_PROXY, or list the aggregator in NO_PROXY.'
          : 'Check --aggregator and that the aggregator runs. If this network needs a proxy, set HTTPS_PROXY.',
      passing: true,
    });
  }
}

async function tunnel(route: Route, proxy: URL, signal: AbortSignal): Promise<Socket> {
  let socket = await connect(proxy, 'proxy', signal);
  if (proxy.protocol === 'https:') socket = await secure(socket, proxy, 'proxy', { ca: route.tls.ca }, signal);
  const target = `${route.url.hostname}:${portOf(route.url)}`;
  const credentials = Buffer.from(`${unescape(proxy.username)}:${unescape(proxy.password)}`).toString('base64');
  const request = http.request({
    method: 'CONNECT',
    path: target,
    headers: { host: target, ...(proxy.username && { 'proxy-authorization': `Basic ${credentials}` }) },
    createConnection: () => socket,
  });
  let status = 0;
  let cause: string;
  try {
    const [response] = (await once(request.end(), 'connect', { signal })) as [IncomingMessage];
    status = response.statusCode ?? 0;
    if (status === 200) return socket;
    cause = `status ${status}`;
  } catch (error) {
    cause = causeOf(error);
  }
  request.on('error', () => undefined);
  socket.destroy();
  throw new UplinkError({
    step: 'proxy',
    message: `The proxy at ${proxy.host} did not open a tunnel to ${target}: ${cause}`,
    advice:
      status === 407 || status === 401
        ? 'It wants other credentials. Set HTTPS_PROXY to http://USER:PASSWORD@HOST:PORT.'
        : 'Check that it allows CONNECT to that host and port and can reach them, or list the host in NO_PROXY.',
    passing: status === 0 || status >= 500,
  });
}

async function secure(
  plain: Socket,
  url: URL,
  step: 'proxy' | 'tls',
  { ca, cert, key }: Route['tls'],
  signal: AbortSignal,
): Promise<Socket> {
  const host = hostOf(url);
  try {
    const socket = tls.connect({
      socket: plain,
      host,
      ...(!net.isIP(host) && { servername: host }),
      ...(ca && { ca }),
      cert,
      key,
      rejectUnauthorized: true,
    });
    await once(socket, 'secureConnect', { signal });
    return socket;
  } catch (error) {
    plain.destroy();
    const code = codeOf(error) ?? '';
    throw new UplinkError({
      step,
      message: `TLS with ${url.host} failed: ${causeOf(error)}`,
      advice: TLS_ADVICE.find(([pattern]) => pattern.test(code))?.[1] ?? 'See the log of the other side.',
      passing: ['ECONNRESET', 'EPIPE', 'ABORT_ERR'].includes(code),
    });
  }
}

const TLS_ADVICE: [RegExp, string][] = [
  [/ALTNAME/, 'Use the host name that the certificate is for.'],
  [/EXPIRED|NOT_YET_VALID/, "Renew the certificate, or correct this machine's clock."],
  [/SELF_SIGNED|UNABLE_TO/, 'Pass the certificate of its authority, or of an inspecting proxy, with --ca.'],
  [/WRONG_VERSION|PACKET_LENGTH/, 'That port does not speak TLS. Check the address.'],
  [/ALERT/, 'It may want a client certificate: pass --client-cert and --client-key.'],
];
