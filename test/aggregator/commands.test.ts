import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import t from 'tap';
import { openDatabase, type Location } from '../../aggregator/store/database.js';
import type { Snapshot } from '../../shared/wire/chunks.js';
import { writeExport } from '../../shared/wire/export-file.js';
import { runAggregator, startAggregator } from '../support/aggregator.js';
import { temporaryFolder } from '../support/folders.js';
import { startPostgres } from '../support/postgres.js';
import {
  calls,
  connect,
  encoded,
  inChunks,
  keyOf,
  repository,
  senderOf,
  service,
  updatesOf,
  uplink,
  vendor,
} from '../support/wire.js';
import { apiClient, dump, serve } from './harness.js';

const shop = (id: string) => repository('shop', [service('shop'), calls('shop', vendor(id))]);
const failure = (stderr: RegExp) => ({ code: 2, stdout: /^$/, stderr });

t.test('serve, and the ways it ends', async (t) => {
  const first = await startAggregator(t);
  t.strictSame(await (await fetch(`${first.url}/healthz`)).json(), { status: 'ok' });
  t.match(first.logs(), `Listening on ${first.url}\n`);
  t.equal(statSync(join(first.data, 'portolan.db')).mode & 0o777, 0o600);
  t.ok(existsSync(join(first.data, 'portolan.db-wal')));
  t.match(
    await runAggregator('serve', '--data', first.data, '--port', String(first.port)),
    failure(/Cannot listen on/),
  );

  const token = await first.token('broker');
  const links = await Promise.all(Array.from({ length: 20 }, () => connect(first.url, token)));
  const events = await fetch(`${first.url}/api/v1/events`, {
    headers: { authorization: `Bearer ${await first.token('reader')}` },
  });
  const answers = links.map(({ ask }, at) =>
    ask(encoded(updatesOf(repository(`${at}`, [service(`${at}`)]))[0]!)).catch(() => undefined),
  );
  await Promise.race(answers);
  t.equal(await first.stop(), 0);
  t.strictSame([...new Set(await Promise.all(links.map(({ closed }) => closed)))], [1001]);
  await t.rejects(events.text());
  t.notMatch(first.logs(), token);

  const second = await startAggregator(t, { data: first.data, args: ['--metrics-port', '0'] });
  const acknowledged = (await Promise.all(answers)).filter((answer) => answer?.kind === 'ack');
  t.equal((await second.inventory()).components.length, acknowledged.length, 'all that was stored was acknowledged');
  t.equal((await fetch(`${second.url}/metrics`)).status, 404);
  t.match(
    await (await fetch(/http:[^"]*\/metrics/.exec(second.logs())![0])).text(),
    /portolan_aggregator_http_request_seconds/,
  );
  second.child.disconnect();
  t.equal(await second.exited, 0, 'it ends when its parent goes');
});

t.test('mistakes are named', async (t) => {
  const data = temporaryFolder(t);
  const create = ['token', 'create', '--data', data, '--org', 'acme', '--role'];
  const mistakes: [string[], RegExp][] = [
    [['serve'], /either --data DIR/],
    [['serve', '--data', data, '--port', '99999'], /0 to 65535/],
    [['serve', '--data', data, '--tls-cert', 'cert.pem'], /both --tls-cert and --tls-key/],
    [['token', 'list', '--data', join(data, 'typo'), '--org', 'acme'], /no database in/],
    [[...create, 'root'], /broker, reader, admin/],
    [[...create, 'reader', '--expires', 'soon'], /such as 90d/],
    [['org', 'delete', '--data', data, '--org', 'acme'], /--yes/],
  ];
  for (const [args, message] of mistakes) t.match(await runAggregator(...args), failure(message), args.join(' '));
});

t.test('administration from the command line', async (t) => {
  const aggregator = await startAggregator(t);
  const { command } = aggregator;
  const token = await command(
    'token',
    'create',
    '--org',
    'acme',
    '--role',
    'broker',
    '--name',
    'farm',
    '--expires',
    '90d',
  );
  t.match(token, /^ptk_[\w-]{43}$/);
  t.match(
    await command('token', 'list', '--org', 'acme'),
    /^ID +ROLE +STATE +CREATED AT +EXPIRES AT +NAME\n\w{16} +broker +active .* farm$/,
  );
  await uplink(aggregator.url, token).send(shop('stripe'));
  t.match(JSON.parse(await command('org', 'list', '--json')), [{ name: 'acme', repositories: 1 }]);
  await command('org', 'delete-repository', keyOf('shop'), '--org', 'acme');
  t.match(await command('audit', '--org', 'acme'), /cli:\S+ +repository.delete/);
  await command('org', 'delete', '--org', 'acme', '--yes');
  await t.rejects(command('token', 'list', '--org', 'acme'), /no organization "acme"/);
  t.match(JSON.parse(await command('audit', '--json')), [{ action: 'organization.delete', subject: 'acme' }]);
});

t.test('import', async (t) => {
  const aggregator = await startAggregator(t);
  const vendors = async () => (await aggregator.inventory()).components.flatMap(({ catalog }) => catalog ?? []);
  const file = join(temporaryFolder(t), 'export');
  async function importing(snapshot: Snapshot, changedAt: number, { key = 'key', cut = 0 } = {}) {
    const chunks = inChunks(snapshot, 2).map((chunk) =>
      encoded({ ...chunk, scan: { ...chunk.scan, changedAt } }, senderOf('far', key)),
    );
    const bytes = await buffer(writeExport(chunks));
    writeFileSync(file, bytes.subarray(0, bytes.length - cut));
    return aggregator.command('import', file, '--org', 'acme');
  }
  t.strictSame(await vendors(), []);
  t.match(await importing(shop('stripe'), 2000), /1 up to date/);
  t.match(await importing(shop('twilio'), 1000), /0 up to date.* 1 left alone/);
  await t.rejects(importing(shop('twilio'), 3000, { cut: 4 }), /cut short/);
  await t.rejects(importing(shop('twilio'), 3000, { key: 'another' }), /another key/);
  t.strictSame(await vendors(), ['stripe']);
});

t.test('an installation moves whole between the databases', async (t) => {
  const postgres = await startPostgres(t);
  const folder = temporaryFolder(t);
  const [source, restored, file] = ['source', 'restored', 'backup'].map((name) => join(folder, name)) as [
    string,
    string,
    string,
  ];
  const org = await (await serve(t, { kind: 'sqlite', folder: source })).organization();
  await org.send(
    repository('shop', [
      service('shop'),
      ...Array.from({ length: 1200 }, (_, at) => calls('shop', vendor(`vendor-${at}`))),
    ]),
  );
  await org.ask(inChunks(shop('stripe'), 2)[0]!);
  const inventory = await org.get('/inventory');
  async function rowsOf(location: Location) {
    const database = await openDatabase(location);
    const rows = await dump(database).finally(() => database.close());
    // The installation's own audit log notes each move.
    return rows.filter((row) => !row.startsWith('audit  '));
  }
  const rows = await rowsOf({ kind: 'sqlite', folder: source });

  const url = await postgres.createDatabase();
  t.match(await runAggregator('migrate', '--data', source, '--database-url', url), {
    code: 0,
    stdout: 'Organizations copied: 1',
  });
  t.strictSame(await rowsOf({ kind: 'postgres', url }), rows);
  t.match(
    await runAggregator('migrate', '--data', source, '--database-url', url),
    failure(/already holds organizations/),
  );
  t.match(await runAggregator('backup', file, '--database-url', url), { code: 0 });
  t.equal(statSync(file).mode & 0o777, 0o600);

  const whole = readFileSync(file);
  const lines = gunzipSync(whole).toString().split('\n');
  const damaged: [Buffer, RegExp][] = [
    [whole.subarray(0, whole.length >> 1), /as a backup/],
    [gzipSync(lines.toSpliced(5, 1).join('\n')), /rows are missing/],
    [gzipSync(lines.with(0, '{"format":"portolan-backup","version":99}').join('\n')), /schema version 99/],
    [Buffer.from('something else'), /as a backup/],
  ];
  for (const [bytes, message] of damaged) {
    writeFileSync(`${file}.damaged`, bytes);
    t.match(await runAggregator('restore', `${file}.damaged`, '--data', restored), failure(message));
  }
  t.match(await runAggregator('restore', `${file}.absent`, '--data', restored), failure(/ENOENT/));
  t.match(await runAggregator('restore', file, '--data', restored), { code: 0 });
  t.strictSame(await rowsOf({ kind: 'sqlite', folder: restored }), rows);

  const moved = await startAggregator(t, { databaseUrl: url });
  t.strictSame(await apiClient(moved.url, org.admin.secret).get('/inventory'), inventory, 'tokens still work');
  t.equal(await uplink(moved.url, org.sending.secret).outcome(inChunks(shop('stripe'), 2)[1]!), 'committed');
});
