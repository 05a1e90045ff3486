// `portolan view` and the API's exports, with two brokers behind one aggregator.
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { Spec, Validation } from '@cyclonedx/cyclonedx-library';
import t from 'tap';
import { packagePath } from '../../shared/package-path.js';
import { startAggregator } from '../support/aggregator.js';
import { KEY_TEXT } from '../support/findings.js';
import { temporaryFolder, writeFiles } from '../support/folders.js';
import { calling } from '../support/git.js';
import { runPortolan } from '../support/portolan.js';
import { startView } from '../support/view.js';

const home = temporaryFolder(t);
const sources = [join(home, 'bookshop'), writeFiles(join(home, 'reports'), { 'main.js': calling('ledger').repeat(2) })];
cpSync(packagePath('docs/sample'), sources[0]!, { recursive: true });
const states = sources.map((source) => `${source}-state`);
const aggregator = await startAggregator(t);
const [brokerToken, readerToken] = [await aggregator.token('broker'), await aggregator.token('reader')];
const address = ['--aggregator', aggregator.url];
for (const [index, source] of sources.entries()) {
  const args = ['broker', source, ...address, '--state', states[index]!, '--once'];
  await runPortolan(t, args, { PORTOLAN_KEY: KEY_TEXT, PORTOLAN_TOKEN: brokerToken });
}
const view = await startView(t, [...address, ...states.flatMap((state) => ['--state', state])], {
  PORTOLAN_TOKEN: readerToken,
});

/** Ids are made from names, so they differ between a scan and the aggregator. */
function withoutIds({ components, connections, data, flows, candidates }: Record<string, Record<string, string>[]>) {
  const names = new Map(components!.map(({ id, name }) => [id, name]));
  return [components!, connections!, data!, flows!, candidates!].map((entries) =>
    entries.map((entry) => JSON.stringify(entry).replace(/\b[0-9a-f]{24}\b/g, (id) => names.get(id)!)).sort(),
  );
}

t.test('the view shows what a local scan of both sources would, with no key', async (t) => {
  const local = await runPortolan(t, ['scan', ...sources, '--no-cache', '--format', 'json']);
  const shown = (await (await view.get('inventory')).json()) as Record<string, Record<string, string>[]>;
  t.strictSame(withoutIds(shown), withoutIds(JSON.parse(local.stdout)));
  t.equal(shown.unknownNames, 0);
  t.match(await (await view.get('changes?order=newest&section=components&limit=2')).text(), 'ledger-labs.com');
});

t.test("another broker's names stay pseudonyms, and are counted", async (t) => {
  const partial = await startView(t, [...address, '--state', states[0]!], { PORTOLAN_TOKEN: readerToken });
  const text = await (await partial.get('inventory')).text();
  t.strictSame([text.includes('storefront'), text.includes('ledger'), JSON.parse(text).unknownNames], [true, false, 5]);
  partial.child.kill('SIGINT');
  t.equal((await partial.ended).code, 0);
});

t.test('it answers only to its own host name and token', async (t) => {
  async function statusOf(path: string, headers: Record<string, string>) {
    const [response] = (await once(get(view.origin + path, { headers }), 'response')) as [IncomingMessage];
    return response.resume().statusCode;
  }
  const authorization = `Bearer ${view.token}`;
  const hosts = [
    'localhost:9000',
    '127.0.0.1',
    'elsewhere.test',
    'localhost.elsewhere.test',
    '127.0.0.1.elsewhere.test',
  ];
  for (const path of ['/', '/api/v1/inventory']) {
    t.strictSame(
      await Promise.all(hosts.map((host) => statusOf(path, { host, authorization }))),
      [200, 200, 403, 403, 403],
    );
  }
  t.equal(await statusOf('/api/v1/inventory', {}), 401);
  t.equal(await statusOf('/api/v1/events', { authorization: `Bearer ${readerToken}` }), 401);
  t.equal(await statusOf('/api/v1/tokens', { authorization }), 404);
  t.match(view.origin, /^http:\/\/127\.0\.0\.1:/);
  t.notMatch(await (await fetch(view.origin)).text(), view.token);
});

t.test('a wrong set-up is named at once', async (t) => {
  const start = (token: string, ...flags: string[]) =>
    runPortolan(t, ['view', ...address, '--port', '0', '--state', states[0]!, ...flags], { PORTOLAN_TOKEN: token });
  t.match(await start(''), { code: 2, stderr: '--role reader' });
  t.match(await start(brokerToken), { code: 2, stdout: /^$/, stderr: /refused the token[^]*--role reader/ });
  t.match(await start(KEY_TEXT), { code: 2, stderr: 'must never be sent' });
  t.match(await start(readerToken, '--state', home), { code: 2, stderr: 'holds no broker state' });
  t.match(await start(readerToken, '--port', new URL(view.origin).port), { code: 2, stderr: 'it is in use' });
});

t.test('the API exports under short pseudonyms, which reveal takes', async (t) => {
  const exported = (query: string, token = readerToken) =>
    fetch(`${aggregator.url}/api/v1/export?${query}`, { headers: { authorization: `Bearer ${token}` } });
  const csv = await exported('format=csv');
  t.strictSame(
    ['content-type', 'content-disposition'].map((name) => csv.headers.get(name)),
    ['text/csv; charset=utf-8', 'attachment; filename="portolan.csv"'],
  );
  const [, name] = /^flow,,third_party,stripe,payment,,([a-z]+-[a-z]+-[0-9a-f]{6}),Stripe,/m.exec(await csv.text())!;
  t.match(await runPortolan(t, ['reveal', name!, '--state', states[0]!]), { code: 0, stdout: /^payments\n$/ });
  t.match(
    await (await exported('format=csv&names=full')).text(),
    new RegExp(`,${name!.slice(-6)}[0-9a-f]{26},Stripe,`),
  );
  const bill = await (await exported('format=cyclonedx')).text();
  t.equal(await new Validation.JsonStrictValidator(Spec.Version.v1dot6).validate(bill), null);
  t.strictSame(
    [(await exported('format=sarif')).status, (await exported('format=csv', brokerToken)).status],
    [400, 403],
  );
  t.notMatch(await (await exported('format=csv', await aggregator.token('reader', 'other'))).text(), 'Stripe');
});

t.test('a lost aggregator is an error, not an empty map', async (t) => {
  await aggregator.stop();
  const response = await view.get('inventory');
  t.match([response.status, await response.json()], [502, { error: { message: 'Cannot reach the aggregator' } }]);
});
