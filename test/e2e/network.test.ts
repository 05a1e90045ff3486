// Brokers and `doctor` through TLS, a real forward proxy and a real nginx.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import net from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import tls from 'node:tls';
import t from 'tap';
import type { Check } from '../../broker/doctor/check.js';
import { packagePath } from '../../shared/package-path.js';
import { startAggregator, type Aggregator } from '../support/aggregator.js';
import { makeCertificates } from '../support/certificates.js';
import { KEY_TEXT, OTHER_KEY_TEXT } from '../support/findings.js';
import { temporaryFolder, writeFiles } from '../support/folders.js';
import type { Owner } from '../support/owner.js';
import { runPortolan } from '../support/portolan.js';
import { startNginx, startTinyproxy } from '../support/proxies.js';

const { ca, server, client } = makeCertificates(temporaryFolder(t));
const source = writeFiles(temporaryFolder(t), { 'main.js': "fetch('https://api.stripe.com/v1/charges');\n" });
const TRUST = ['--ca', ca];
const IDENTIFY = [...TRUST, '--client-cert', client.cert, '--client-key', client.key];
const NGINX_TLS = `ssl_certificate ${server.cert}; ssl_certificate_key ${server.key};`;
const SENT = { code: 0, stdout: '1 sent whole' };

const [plain, secure] = await Promise.all([
  startAggregator(t),
  startAggregator(t, { args: ['--tls-cert', server.cert, '--tls-key', server.key, '--tls-client-ca', ca] }),
]);

let organizations = 0;

async function brokerFor(owner: Owner, aggregator: Aggregator, url = aggregator.url) {
  const org = `org${organizations++}`;
  const env = { PORTOLAN_KEY: KEY_TEXT, PORTOLAN_TOKEN: await aggregator.token('broker', org) };
  const common = [source, '--aggregator', url, '--state', temporaryFolder(owner)];
  return {
    org,
    send: (flags: string[], more = {}) =>
      runPortolan(owner, ['broker', ...common, '--once', ...flags], { ...env, ...more }),
    /** The exit code, the failures with their advice, and the names of the skipped checks. */
    async doctor(flags: string[], more = {}) {
      const { code, stdout } = await runPortolan(owner, ['doctor', ...common, '--format', 'json', ...flags], {
        ...env,
        ...more,
      });
      const checks = JSON.parse(stdout) as Check[];
      const failures = checks
        .filter(({ result }) => result === 'failed')
        .map(({ name, detail, advice }) => `${name}: ${detail} ${advice}`);
      const skipped = checks.filter(({ result }) => result === 'skipped').map(({ name }) => name);
      return { code, failures: failures.join('\n'), skipped: skipped.join(), stdout };
    },
  };
}

t.test('TLS with a private authority and client certificates', async (t) => {
  for (const transport of ['websocket', 'https']) {
    const { send } = await brokerFor(t, secure);
    t.match(await send([...IDENTIFY, '--transport', transport]), { ...SENT, stderr: `"transport":"${transport}"` });
  }
  const { send, doctor } = await brokerFor(t, secure);
  t.match(await send([], { NODE_TLS_REJECT_UNAUTHORIZED: '0' }), { code: 2, stderr: /TLS with .* failed[^]*--ca/ });
  t.match(await send(TRUST), { code: 2, stderr: '--client-cert' });
  t.match(await send(['--ca', server.key]), { code: 2, stderr: 'It must hold PEM certificates' });
  t.match(await send([...IDENTIFY, '--client-key', server.key]), { code: 2, stderr: 'matches --client-cert' });
  t.match(await doctor([...IDENTIFY, '--aggregator', `https://localhost:${secure.port}`]), {
    code: 1,
    failures: /^TLS: .* Use the host name that the certificate is for.$/,
    skipped: /^aggregator,token,protocol,key id$/,
  });
});

t.test('doctor names the step that fails, and stores nothing', async (t) => {
  const { send, doctor, org } = await brokerFor(t, plain);
  t.match(await doctor([]), { code: 0, failures: /^$/, skipped: /^$/ });
  t.notMatch(JSON.stringify(await plain.get('/brokers', org)), /[0-9a-f]{32}/);
  await send([]);
  const gone = await startAggregator(t);
  await gone.stop();
  const cases: [string[], object, RegExp][] = [
    [[], { PORTOLAN_KEY: OTHER_KEY_TEXT }, /^key id: .*under another key.*$/],
    [[], { PORTOLAN_KEY: 'short' }, /^key: PORTOLAN_KEY is not an organization key/],
    [[], { PORTOLAN_TOKEN: 'ptk_wrong' }, /^token: .*unknown, expired or revoked.*$/],
    [[], { PATH: temporaryFolder(t) }, /^git: .*Install git.*$/],
    [[join(source, 'missing')], {}, /^paths: .*does not exist.*$/],
    [['--state', join(source, 'main.js', 'state')], {}, /^state: .*is not a folder/],
    [['--config', join(source, 'missing')], {}, /^config: .*no such file.*$/],
    [['--aggregator', gone.url], {}, /^network: Cannot reach the aggregator.*$/],
    [['--aggregator', `https://127.0.0.1:${plain.port}`], {}, /^TLS: .*does not speak TLS/s],
    [['--aggregator', `${plain.url}/elsewhere`], {}, /^aggregator: .*status 404.*$/],
    [[], { HTTP_PROXY: gone.url }, /^proxy: Cannot reach the proxy.*$/],
  ];
  for (const [flags, env, failures] of cases)
    t.match(await doctor(flags, env), { code: 1, failures }, String(failures));
  t.match(await runPortolan(t, ['doctor']), {
    code: 1,
    stdout: /^FAILED +key +Neither PORTOLAN_KEY.*\n +Use the key[^]*\nok +grammars/,
  });
});

t.test('through a proxy that wants credentials', async (t) => {
  const proxy = await startTinyproxy(t, secure.port, 'planted-secret');
  const through = (password: string) => ({ HTTPS_PROXY: `http://broker:${password}@127.0.0.1:${proxy.port}` });
  const tunnels = () => proxy.log().split(`CONNECT 127.0.0.1:${secure.port}`).length - 1;
  for (const transport of ['websocket', 'https']) {
    const before = tunnels();
    const run = await (
      await brokerFor(t, secure)
    ).send([...IDENTIFY, '--transport', transport], through('planted%2Dsecret'));
    t.match(run, SENT);
    t.ok(tunnels() > before);
    t.notMatch(run.stderr, 'planted');
  }

  const { send, doctor } = await brokerFor(t, secure);
  const refused = await send(IDENTIFY, through('planted-wrong'));
  t.match(refused, { code: 2, stderr: 'It wants other credentials' });
  t.notMatch(refused.stderr, 'planted');
  const healthy = await doctor(IDENTIFY, through('planted-secret'));
  t.match(healthy, { code: 0, stdout: 'opens a tunnel' });
  t.notMatch(healthy.stdout, 'planted');
  t.match(await doctor(['--aggregator', `https://127.0.0.1:${plain.port}`], through('planted-secret')), {
    failures: /^proxy: .*status 403/,
  });

  // The same proxy behind TLS.
  const front = tls.createServer({ cert: readFileSync(server.cert), key: readFileSync(server.key) }, (socket) =>
    pipeline(socket, net.connect(proxy.port, '127.0.0.1'), socket, () => undefined),
  );
  await once(front.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => void front.close());
  const HTTPS_PROXY = `https://broker:planted-secret@127.0.0.1:${(front.address() as net.AddressInfo).port}`;
  t.match(await (await brokerFor(t, secure)).send(IDENTIFY, { HTTPS_PROXY }), SENT);

  const before = tunnels();
  t.match(await send(IDENTIFY, { ...through('planted-wrong'), NO_PROXY: 'other.example,127.0.0.0/8' }), SENT);
  t.equal(tunnels(), before);
});

t.test('behind nginx', async (t) => {
  const shipped = readFileSync(packagePath('deploy/nginx/portolan.conf'), 'utf8').replace('7420', String(plain.port));
  const forward = `proxy_pass ${plain.url}/;`;
  const nginx = await startNginx(
    t,
    `${NGINX_TLS} ssl_client_certificate ${ca}; ssl_verify_client on; ${shipped}
     location /drops-upgrades/ { ${forward} }
     location /forbids-upgrades/ { if ($http_upgrade) { return 403; } ${forward} }
     location /login-page/ { return 200 "<html>Sign in</html>"; }`,
  );
  const base = `https://127.0.0.1:${nginx.port}`;
  for (const [path, transport] of [
    ['', 'websocket'],
    ['/drops-upgrades', 'https'],
    ['/forbids-upgrades/', 'https'],
  ]) {
    const { send, org } = await brokerFor(t, plain, base + path);
    t.match(await send(IDENTIFY), { ...SENT, stderr: `"transport":"${transport}"` }, path);
    t.ok((await plain.inventory(org)).components.some(({ catalog }) => catalog === 'stripe'));
  }
  const { send, doctor } = await brokerFor(t, plain, base);
  t.match(await send(TRUST), { code: 2, stderr: '--client-cert' });
  t.match(await send([...IDENTIFY, '--aggregator', `${base}/login-page`]), {
    code: 2,
    stderr: 'not that of an aggregator',
  });
  t.match(await doctor([...IDENTIFY, '--aggregator', `${base}/drops-upgrades`]), {
    code: 0,
    stdout: 'Websockets do not get through',
  });
  t.notMatch(nginx.log(), 'ptk_');
});
