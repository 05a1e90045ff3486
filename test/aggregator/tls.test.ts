import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import t from 'tap';
import { Agent, request } from 'undici';
import { runAggregator, startAggregator } from '../support/aggregator.js';
import { makeCertificates } from '../support/certificates.js';
import { temporaryFolder } from '../support/folders.js';
import { until } from '../support/waiting.js';
import { connect, encoded } from '../support/wire.js';

const [own, foreign] = [makeCertificates(temporaryFolder(t)), makeCertificates(temporaryFolder(t))];
const ca = readFileSync(own.ca);
const showing = ({ client }: typeof own) => ({ ca, cert: readFileSync(client.cert), key: readFileSync(client.key) });
const flagsOf = ({ server }: typeof own) => ['--tls-cert', server.cert, '--tls-key', server.key];
const HELLO = encoded({ kind: 'hello', probe: false });

/** Asks twice, as the second connection resumes the first one's session. */
async function statuses(url: string, tls: ConnectionOptions, token = '', body?: Uint8Array): Promise<string> {
  const dispatcher = new Agent({ connect: tls as never });
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/x-protobuf' };
  const seen = new Set<number>();
  for (let round = 0; round < 2; round++) {
    const response = await request(url, { dispatcher, headers, body, method: body ? 'POST' : 'GET', reset: true });
    await response.body.dump();
    seen.add(response.statusCode);
  }
  await dispatcher.close();
  return [...seen].join();
}

for (const scope of ['everyone', 'brokers']) {
  t.test(`client certificates for ${scope}`, async (t) => {
    const { url, token } = await startAggregator(t, {
      args: [...flagsOf(own), '--tls-client-ca', own.ca, '--tls-clients', scope],
    });
    const [broker, reader] = [await token('broker'), await token('reader')];
    t.equal(await statuses(`${url}/uplink/v1`, showing(own), broker, HELLO), '200');
    t.equal(await statuses(`${url}/api/v1/inventory`, showing(own), reader), '200');
    t.equal((await (await connect(url, broker, showing(own))).ask(HELLO)).kind, 'welcome');
    for (const tls of [{ ca }, showing(foreign)]) {
      t.equal(await statuses(`${url}/healthz`, tls), '200');
      t.equal(await statuses(`${url}/uplink/v1`, tls, broker, HELLO), '403');
      await t.rejects(connect(url, broker, tls), /403/);
      for (const path of ['/api/v1/inventory', '/metrics']) {
        t.equal(await statuses(url + path, tls, reader), scope === 'everyone' ? '403' : '200');
      }
    }
  });
}

t.test('SIGHUP takes a renewed certificate, and keeps the old one if the files are bad', async (t) => {
  const files = makeCertificates(temporaryFolder(t));
  const { url, data, child, logs } = await startAggregator(t, { args: flagsOf(files) });
  writeFileSync(files.server.cert, 'half a file');
  t.match(await runAggregator('serve', '--data', data, '--port', '0', ...flagsOf(files)), {
    code: 2,
    stderr: /Cannot use the TLS files/,
  });
  child.kill('SIGHUP');
  await until(() => logs().includes('kept the earlier'));
  t.equal(await statuses(`${url}/healthz`, { ca: readFileSync(files.ca) }), '200');
  for (const part of ['cert', 'key'] as const) copyFileSync(own.server[part], files.server[part]);
  child.kill('SIGHUP');
  await until(() => logs().includes('reloaded'));
  t.equal(await statuses(`${url}/healthz`, { ca }), '200');
});
