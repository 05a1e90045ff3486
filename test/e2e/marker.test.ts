// Plants one word in every place where a customer's text can be, and looks for it everywhere on the other side.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import t from 'tap';
import { EXPORTS } from '../../shared/exports/index.js';
import type { LocalInventory } from '../../shared/inventory/local.js';
import { startAggregator } from '../support/aggregator.js';
import { openPage, startBrowser } from '../support/browser.js';
import { KEY_TEXT } from '../support/findings.js';
import { temporaryFolder, writeFiles } from '../support/folders.js';
import { runPortolan } from '../support/portolan.js';
import { startRelay, unmasked } from '../support/relay.js';
import { startView } from '../support/view.js';

const M = 'quokkazephyr';
const UPPER = M.toUpperCase();

const SOURCE = {
  'compose.yaml': `# ${M}
services:
  ${M}-web: { build: ${M}-web, environment: { ${UPPER}_API: "http://${M}-api:8080/${M}" } }
  ${M}-api: { build: ${M}-api }
  ${M}-gate: { build: ${M}-gate }
  ${M}-db: { image: "${M}.io/postgres:${M}", environment: { POSTGRES_PASSWORD: ${M} } }
`,
  [`${M}-gate/Dockerfile`]: `FROM nginx\nCOPY nginx.conf /etc/nginx/${M}.conf\n`,
  [`${M}-gate/nginx.conf`]: `server { server_name ${M}.net; location /${M} { proxy_pass http://${M}-api:8080; } }\n`,
  [`${M}-web/package.json`]: JSON.stringify({
    name: `${M}-web`,
    scripts: { start: `node ${M}.js` },
    dependencies: { express: '5', stripe: '17', amqplib: '0.10', [`${M}-sdk`]: '1' },
  }),
  [`${M}-web/.env`]: `${UPPER}_DB=postgres://${M}:${M}@${M}-db/${M}\nSTRIPE_KEY=${M}\n`,
  [`${M}-web/${M}.js`]: `// ${M} https://comment.${M}.com
import amqp from 'amqplib';
import express from 'express';
import Stripe from 'stripe';
import own from '${M}-sdk';
const app = express();
const ${M}Unused = 'https://unused.${M}-cdn.net/${M}';
app.post('/${M}/:${M}Id', async (req, res) => {
  const { email } = req.body;
  await new Stripe('${M}').customers.create({ email });
  await fetch('https://${M}:${M}@api.${M}.com/${M}?${M}=${M}#${M}', { method: 'POST', body: email });
  await fetch('https://${M}.zendesk.com/api/v2/${M}');
  await fetch('http://${M}.corp/${M}');
  await fetch('http://${M}-gate/${M}');
  await fetch(process.env.${UPPER}_API);
  const channel = await (await amqp.connect('amqp://${M}:${M}@${M}-bus')).createChannel();
  channel.sendToQueue('${M}-jobs', Buffer.from(email));
  own.send(email);
  ${M}Rpc('${M}-ledger', email);
  ${M}Fax(email);
  console.log('${M}', email);
  throw new Error('${M}');
});
app.listen(3000);
`,
  [`${M}-api/go.mod`]: `module ${M}.com/${M}-api\n`,
  [`${M}-api/main.go`]: `package main
import "net/http"
type ${UPPER}Customer struct { Email string; ${UPPER}Badge string \`json:"${M}_badge"\` }
func main() { http.HandleFunc("/${M}", nil); http.Get("https://pay.${M}-own.com/${M}"); ${M} syntax error {{ }
`,
  [`${M}-api/openapi.yaml`]: `openapi: 3.0.0\ninfo: { title: ${M} }\npaths:\n  /${M}/{${M}}:\n    get: { operationId: ${M} }\n`,
  [`${M}-api/${M}.sql`]: `CREATE TABLE ${M}_customers (email text, ${M}_badge text);\n`,
  [`${M}-broken/package.json`]: `{"${M}": ${M} ]`,
  [`${M}-web/${M}-binary.js`]: Buffer.from(`${M}\0\0\0\x01\x02${M}`),
  [`${M}-web/${M}-large.js`]: `const a = '${M}';\n`.repeat(9000),
  // A scanned repository has no say in what is revealed.
  'portolan.yaml': 'reveal: [repository, service, host]\n',
  '.portolan.yaml': 'reveal: [repository, service, host]\n',
};

const CONFIG = `internalDomains: [${M}.corp]
suppress: [{ host: ${M}.org, reason: ${M} }]
catalog: [{ id: ${M}-vendor, name: ${M}, hosts: [pay.${M}-own.com], packages: { npm: [${M}-sdk] } }]
dataTypes: [{ id: ${M}-type, name: ${M}, words: [${M}Badge] }]
detectors:
  - id: ${M}-rpc
    languages: javascript
    query: '((call_expression function: (_) @_${M} arguments: (_ . (_) @${M})) @call (#eq? @_${M} "${M}Rpc"))'
    host: '{${M}}.${M}.corp/${M}'
    sink: true
  - id: ${M}-fax
    languages: javascript
    query: '((identifier) @${M} (#eq? @${M} "${M}Fax"))'
    component: ${M}-vendor
    dataType: ${M}-type
`;

const home = join(temporaryFolder(t), M);
const mirrors = join(home, `${M}-mirrors`);
const checkout = writeFiles(join(mirrors, `${M}-shop`), SOURCE);
writeFiles(home, { [`${M}.yaml`]: CONFIG, 'revealing.yaml': `${CONFIG}reveal: [service]\n` });
const git = (...args: string[]) =>
  execFileSync(
    'git',
    ['-C', checkout, '-c', `user.name=${M}`, '-c', `user.email=${M}@${M}.com`, '-c', 'commit.gpgsign=false', ...args],
    { encoding: 'utf8' },
  );
git('init', '--quiet', '--initial-branch', M);
git('remote', 'add', 'origin', `https://${M}:${M}@git.${M}.com/${M}/${M}.git`);
git('add', '--all', '--force');
git('commit', '--quiet', '--message', M);
const commit = git('rev-parse', 'HEAD').trim();
// A repository that fails, so that an error's text holds the word too.
git('clone', '--quiet', '--mirror', '.', join(mirrors, `${M}-failing.git`));
git('-C', join(mirrors, `${M}-failing.git`), 'remote', 'set-url', 'origin', `git@${M}.com:${M}-failing`);
git('-C', join(mirrors, `${M}-failing.git`), 'symbolic-ref', 'HEAD', `refs/heads/${M}-missing`);

/** The forms in which the word, the commit or the key turn up in these bytes. */
function leaks(bytes: Buffer | string): string[] {
  const text = Buffer.from(bytes).toString('latin1').toLowerCase();
  const base64 = [0, 1, 2].map((skip) => Buffer.from(M.slice(skip, skip + 9)).toString('base64'));
  const raw = [commit.slice(0, 32), KEY_TEXT].flatMap((hex) => [hex, Buffer.from(hex, 'hex').toString('latin1')]);
  const forms = [M, [...M].join('\0'), Buffer.from(M).toString('hex'), ...base64, ...raw];
  return forms.filter((form) => text.includes(form.toLowerCase()));
}

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());
const contentsOf = (folder: string) => Buffer.concat(filesIn(folder).map((file) => readFileSync(file)));
const scanning = (config = `${M}.yaml`) => [mirrors, '--config', join(home, config), '--max-file-size', '0.1'];

t.test('the word reaches every kind of finding on the premises', async (t) => {
  const { stdout } = await runPortolan(t, ['scan', ...scanning(), '--no-cache', '--format', 'json']);
  const { components, connections, data, flows, candidates, skipped } = JSON.parse(stdout) as LocalInventory;
  const isDetected = ({ evidence }: { evidence: { reason: string }[] }) =>
    evidence.some(({ reason }) => reason === 'custom-detector');
  const places = {
    services: components.filter(({ kind }) => kind === 'service').map(({ name }) => name),
    stores: components.filter(({ kind }) => kind === 'datastore').map(({ name }) => name),
    vendors: components.filter(({ kind }) => kind === 'third_party').map(({ name }) => name),
    internal: components.filter(({ kind }) => kind === 'internal').map(({ name }) => name),
    tenants: components.filter(({ catalog }) => catalog === 'zendesk').map(({ hosts }) => hosts),
    ownProducts: components.map(({ catalog }) => catalog),
    routes: components.map(({ routes }) => routes),
    queues: connections.map(({ queues }) => queues),
    ownTypes: data.map(({ type }) => type),
    flows: flows.map(({ evidence }) => evidence),
    detectedHosts: components.filter(isDetected).map(({ hosts }) => hosts),
    detectedProducts: components.filter(isDetected).map(({ catalog }) => catalog),
    detectedTypes: data.filter(isDetected).map(({ type }) => type),
    detectedFlows: flows.map(
      ({ to }) => components.find(({ id, name }) => id === to && name.includes('-ledger'))?.name,
    ),
    candidates: candidates.map(({ host }) => host),
    skipped: skipped.map(({ file }) => file),
    errors: skipped.map(({ detail }) => detail),
  };
  t.strictSame(
    Object.entries(places)
      .filter(([, texts]) => !JSON.stringify(texts).includes(M))
      .map(([place]) => place),
    [],
  );
});

async function send(t: Parameters<typeof startAggregator>[0], name: string, flags: string[]) {
  const aggregator = await startAggregator(t, { args: ['--log-level', 'debug'] });
  const relay = await startRelay(t, aggregator.port);
  const state = join(home, `${M}-state-${name}`);
  const token = await aggregator.token('broker');
  const env = { PORTOLAN_KEY: KEY_TEXT, PORTOLAN_TOKEN: token, HOME: home, USER: M, HOSTNAME: M, [UPPER]: M };
  const args = ['broker', ...flags, '--aggregator', relay.url, '--state', state, '--once', '--log-level', 'debug'];
  const run = await runPortolan(t, args, env);
  return { aggregator, state, token, run, wire: Buffer.concat(relay.heard.map(unmasked)) };
}

for (const transport of ['websocket', 'https']) {
  t.test(`and is nowhere on the other side, by ${transport}`, async (t) => {
    const { aggregator, state, token, run, wire } = await send(t, transport, [...scanning(), '--transport', transport]);
    t.match(run, {
      code: 2,
      stdout: /^2 repositories: 1 sent whole, 1 stale\./,
      stderr: '1 repository could not be scanned',
    });
    const inventory = await aggregator.inventory();
    t.ok(wire.includes('stripe') && inventory.components.some(({ catalog }) => catalog === 'stripe'));
    t.equal(inventory.skipped.length, 3);

    t.strictSame(leaks(wire), [], 'the bytes sent');
    t.notOk(hostname().length > 8 && wire.includes(hostname()), "the machine's name");
    t.strictSame(leaks(readFileSync(join(state, 'egress.jsonl'))), [], 'the egress log');
    t.strictSame(leaks(JSON.stringify(inventory)), [], 'the API');
    t.strictSame(leaks(contentsOf(aggregator.data)), [], 'the database and its journal');
    await aggregator.stop();
    t.strictSame(leaks(aggregator.logs()), [], "the aggregator's logs");

    const kept = Buffer.concat([Buffer.from(run.stdout + run.stderr + aggregator.logs()), contentsOf(state)]);
    t.strictSame([kept.includes(token), kept.includes(KEY_TEXT)], [false, false], 'no secret is logged or stored');
    t.strictSame(
      [state, ...filesIn(state)].filter((path) => statSync(path).mode & 0o077),
      [],
      "the state is its owner's alone",
    );
  });
}

t.test('nor when the dashboard is used with real names, nor in what the aggregator serves', async (t) => {
  const { aggregator, state } = await send(t, 'viewed', scanning());
  const relay = await startRelay(t, aggregator.port);
  const token = await aggregator.token('reader');
  const flags = ['--aggregator', relay.url, '--state', state, '--config', join(home, `${M}.yaml`)];
  const view = await startView(t, flags, { PORTOLAN_TOKEN: token, PORTOLAN_KEY: KEY_TEXT });
  const { page, requests } = await openPage(await startBrowser(t), view.url);
  await page.getByLabel('Repository').selectOption(`${M}-shop`);
  await page.getByLabel('Search the map').fill(`${M}-web`);
  await page.keyboard.press('Enter');
  await page.getByLabel('Details', { exact: true }).getByText(`POST /${M}/{}`).waitFor();
  await page.goto(`${view.origin}/#/changes?section=${M}&q=${M}`);
  await page
    .getByRole('cell', { name: `${M}-api` })
    .first()
    .waitFor();
  await page.getByRole('link', { name: 'Health' }).click();
  await page.getByText('1 scan failing').waitFor();
  t.equal((await view.get(`changes?${M}=${M}&section=${M}&order=${M}&limit=${M}`)).status, 200);

  const heard = Buffer.concat(relay.heard.flat());
  t.strictSame([heard.includes('/api/v1/changes'), leaks(heard)], [true, []], 'what the view asked');
  t.strictSame([...new Set(requests.map((url) => new URL(url).origin))], [view.origin], 'whom the page asked');
  for (const path of ['', ...Object.keys(EXPORTS).map((format) => `api/v1/export?format=${format}`)]) {
    const response = await fetch(`${aggregator.url}/${path}`, { headers: { authorization: `Bearer ${token}` } });
    t.strictSame([response.status, leaks(await response.text())], [200, []], `/${path}`);
  }
  t.strictSame(leaks(contentsOf(aggregator.data) + aggregator.logs()), []);
});

t.test('nor in a dry run or an export', async (t) => {
  const common = ['broker', ...scanning(), '--state', join(home, 'offline')];
  const { stdout } = await runPortolan(t, [...common, '--dry-run'], { PORTOLAN_KEY: KEY_TEXT });
  await runPortolan(t, [...common, '--export', join(home, 'export')], { PORTOLAN_KEY: KEY_TEXT });
  for (const bytes of [stdout, readFileSync(join(home, 'export'))])
    t.strictSame([bytes.includes('stripe'), leaks(bytes)], [true, []]);
});

t.test('the search does find the word once the operator reveals it', async (t) => {
  const { aggregator, wire } = await send(t, 'revealed', scanning('revealing.yaml'));
  t.strictSame([leaks(wire), leaks(contentsOf(aggregator.data))], [[M], [M]]);
});
