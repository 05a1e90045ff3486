import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { parseAggregatorUrl, proxyFor } from '../../../broker/uplink/address.js';
import { readTls, readToken } from '../../../broker/uplink/route.js';
import { makeCertificates } from '../../support/certificates.js';
import { KEY_TEXT } from '../../support/findings.js';
import { temporaryFolder } from '../../support/folders.js';

t.test('plain HTTP is for this machine, unless allowed', async (t) => {
  for (const address of ['https://hub.example/base', 'http://127.0.0.1:1', 'http://localhost:1', 'http://[::1]:1']) {
    t.equal(parseAggregatorUrl(address, false).href, new URL(address).href);
  }
  t.throws(() => parseAggregatorUrl('http://127.hub.example', false), /^Plain HTTP to 127.hub.example/);
  t.equal(parseAggregatorUrl('http://hub.example', true).host, 'hub.example');
  for (const address of ['hub.example', 'hub.example:443', 'ws://hub.example', '']) {
    t.throws(() => parseAggregatorUrl(address, true), /is not an address/);
  }
  for (const address of ['https://me:secret@hub.example', 'https://hub.example/?token=secret']) {
    t.throws(() => parseAggregatorUrl(address, true), /^--aggregator may not hold credentials or a query.$/);
  }
});

t.test('NO_PROXY', async (t) => {
  const cases: [address: string, noProxy: string, direct: boolean][] = [
    ['hub.corp.example', '', false],
    ['hub.corp.example', '*', true],
    ['hub.corp.example', 'other.example, CORP.example', true],
    ['hub.corp.example', '.corp.example', true],
    ['hub.corp.example', '*.corp.example', true],
    ['hub.corp.example', 'orp.example', false],
    ['hub.corp.example', 'hub.corp.example:443', true],
    ['hub.corp.example:8443', 'hub.corp.example:443', false],
    ['192.0.2.7', '192.0.2.0/24', true],
    ['192.0.2.7', '192.0.2.8/29,2.7,192.0.2.0/99', false],
    ['[2001:db8::1]', '2001:db8::1', true],
    ['[2001:db8::1]', '2001:db8::/32', true],
    ['[2001:db8::1]:8443', '[2001:db8::1]:8443', true],
    ['127.0.0.1', '', true],
  ];
  for (const [address, NO_PROXY, direct] of cases) {
    const proxy = proxyFor(new URL(`https://${address}`), { HTTPS_PROXY: 'proxy.example:3128', NO_PROXY });
    t.equal(proxy?.href, direct ? undefined : 'http://proxy.example:3128/', `${address} with "${NO_PROXY}"`);
  }
});

t.test('each scheme has its variable, and a bad one is not quoted', async (t) => {
  const env = { https_proxy: 'http://a.example', HTTPS_PROXY: 'http://b.example', HTTP_PROXY: 'http://c.example' };
  t.strictSame(
    ['https:', 'http:'].map((scheme) => proxyFor(new URL(`${scheme}//hub.example`), env)?.host),
    ['a.example', 'c.example'],
  );
  t.throws(
    () => proxyFor(new URL('https://hub.example'), { HTTPS_PROXY: 'socks5://me:secret@a.example' }),
    /^HTTPS_PROXY is not an http:\/\/ or https:\/\/ address.$/,
  );
});

t.test('a key is never taken for a token', async (t) => {
  t.equal(readToken({ PORTOLAN_TOKEN: ' ptk_abc\n' }), 'ptk_abc');
  t.throws(() => readToken({ PORTOLAN_TOKEN: KEY_TEXT }), /holds an organization key/);
  t.throws(() => readToken({ PORTOLAN_TOKEN: 'ptk_abc\nmore' }), /does not hold a token alone/);
  t.throws(() => readToken({}), /Neither PORTOLAN_TOKEN nor/);
});

t.test('an authority is read however it was saved', async (t) => {
  const text = readFileSync(makeCertificates(temporaryFolder(t)).ca, 'utf8');
  const { raw, fingerprint } = new X509Certificate(text);
  const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
  const files = { text, windows, powershell: Buffer.from(windows, 'utf16le'), binary: raw };
  const folder = t.testdir(files);
  for (const name of Object.keys(files)) {
    const { ca } = readTls({ ca: join(folder, name), transport: 'auto', timeout: 1 }, {});
    t.equal(new X509Certificate(ca!.at(-1)!).fingerprint, fingerprint, name);
  }
});
