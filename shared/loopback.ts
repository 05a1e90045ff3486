import { isIP } from 'node:net';

/** Whether traffic to this host stays on the machine. A name such as `127.example.com` may lead anywhere. */
export function isLoopbackHost(host: string): boolean {
  return host === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));
}
