import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext, rootCertificates } from 'node:tls';
import { messageOf, PortolanError } from '../../shared/errors.js';
import { readSecret, savedText } from '../../shared/secret.js';
import { parseAggregatorUrl, proxyFor } from './address.js';

/** How to reach the aggregator. */
export interface Route {
  url: URL;
  proxy?: URL;
  token: string;
  /** PEM texts. */
  tls: { ca?: string[]; cert?: string; key?: string };
  transport: 'auto' | 'websocket' | 'https';
  /** How long to wait for any one answer. */
  timeoutMs: number;
}

/** The flags that describe a route. */
export interface RouteFlags {
  aggregator?: string;
  allowHttp?: boolean;
  ca?: string;
  clientCert?: string;
  clientKey?: string;
  transport: Route['transport'];
  timeout: number;
}

/** Reads the token and the certificates afresh. */
export function routeOf(flags: RouteFlags, env: NodeJS.ProcessEnv = process.env): Route {
  const url = aggregatorUrl(flags);
  return {
    url,
    proxy: proxyFor(url, env),
    token: readToken(env),
    tls: readTls(flags, env),
    transport: flags.transport,
    timeoutMs: flags.timeout * 1000,
  };
}

export function aggregatorUrl({ aggregator, allowHttp = false }: RouteFlags): URL {
  if (aggregator) return parseAggregatorUrl(aggregator, allowHttp);
  throw new PortolanError('No aggregator is given.', 'Pass --aggregator URL, or set PORTOLAN_AGGREGATOR.');
}

export function readToken(env: NodeJS.ProcessEnv): string {
  const advice = 'Get one from `portolan-aggregator token create --role broker`.';
  const token = readSecret('PORTOLAN_TOKEN', env);
  if (!token) throw new PortolanError('Neither PORTOLAN_TOKEN nor PORTOLAN_TOKEN_FILE is set.', advice);
  // With the two secrets swapped, the key would travel to the aggregator in a header.
  if (/^[0-9a-f]{64}$/i.test(token.text)) {
    throw new PortolanError(`${token.source} holds an organization key, which must never be sent.`, advice);
  }
  if (!/^[!-~]+$/.test(token.text)) throw new PortolanError(`${token.source} does not hold a token alone.`, advice);
  return token.text;
}

export function readTls({ ca, clientCert, clientKey }: RouteFlags, env: NodeJS.ProcessEnv): Route['tls'] {
  if (!clientCert !== !clientKey) throw new PortolanError('--client-cert and --client-key go together.');
  const tls: Route['tls'] = {};
  if (ca) {
    // Naming any authority turns off all that Node.js would trust by itself.
    const extra = env.NODE_EXTRA_CA_CERTS ? [readCertificates('NODE_EXTRA_CA_CERTS', env.NODE_EXTRA_CA_CERTS)] : [];
    tls.ca = [...rootCertificates, ...extra, readCertificates('--ca', ca)];
  }
  if (clientCert && clientKey) {
    tls.cert = readCertificates('--client-cert', clientCert);
    try {
      tls.key = savedText(readFileSync(clientKey));
      createSecureContext({ cert: tls.cert, key: tls.key });
    } catch (error) {
      throw new PortolanError(
        `Cannot use --client-key ${clientKey}: ${messageOf(error)}`,
        'It must be an unencrypted PEM key that matches --client-cert.',
      );
    }
  }
  return tls;
}

/** Takes PEM, or one certificate in the binary form that Windows exports. */
function readCertificates(setting: string, file: string): string {
  try {
    const bytes = readFileSync(file);
    const text = savedText(bytes);
    if (!text.includes('-----BEGIN')) return new X509Certificate(bytes).toString();
    // OpenSSL would take any text as an empty list of authorities.
    new X509Certificate(text);
    return text;
  } catch (error) {
    throw new PortolanError(`Cannot use ${setting} ${file}: ${messageOf(error)}`, 'It must hold PEM certificates.');
  }
}
