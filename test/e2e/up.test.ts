import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import type { Inventory } from '../../shared/inventory/document.js';
import { packagePath } from '../../shared/package-path.js';
import { temporaryFolder, writeFiles } from '../support/folders.js';
import type { Owner } from '../support/owner.js';
import { runPortolan, startPortolan } from '../support/portolan.js';
import { until } from '../support/waiting.js';

async function up(owner: Owner, args: string[]) {
  const { child, output, ended } = startPortolan(owner, ['up', ...args]);
  await Promise.race([until(() => output.stdout.includes('Ctrl-C') || child.exitCode !== null), ended]);
  const [, authorization, url] = /curl -H 'Authorization: (.+)' (\S+)/.exec(output.stdout) ?? [];
  if (!url) throw new Error(output.stderr);
  return {
    child,
    output,
    ended,
    state: /--state (.+)/.exec(output.stdout)![1]!,
    inventory: async () =>
      (await (await fetch(url, { headers: { authorization: authorization! } })).json()) as Inventory<object>,
    isGone: () =>
      fetch(url).then(
        () => false,
        () => true,
      ),
  };
}

/** All of an inventory that pseudonyms do not hide. */
function shapeOf({ components, connections, data, flows }: Inventory<object>) {
  const ends = new Map(components.map(({ id, kind, catalog, routes }) => [id, `${kind}:${catalog}:${routes?.length}`]));
  return [
    ...ends.values(),
    ...connections.map(({ from, to }) => `${ends.get(from)} > ${ends.get(to)}`),
    ...data.map(({ type, component }) => `${type} in ${ends.get(component)}`),
    ...flows.map(({ type, from, to }) => `${type} ${ends.get(from)} > ${ends.get(to) ?? to}`),
  ].sort();
}

t.test('it shows the sample, serves it under pseudonyms, and leaves nothing behind', async (t) => {
  const { child, output, ended, state, inventory, isGone } = await up(t, ['--sample']);
  t.match(output.stdout, /^ +payments +Stripe/m);
  const [, view, token] = /real names: +(\S+)#token=(\S+)/.exec(output.stdout)!;
  const shown = await fetch(`${view}api/v1/inventory`, { headers: { authorization: `Bearer ${token}` } });
  t.match(await shown.text(), '"file":"payments/main.go"');
  const { components } = await inventory();
  const services = components.filter(({ kind }) => kind === 'service').map(({ name }) => name);
  const revealed = await runPortolan(t, ['reveal', ...services, '--state', state]);
  t.strictSame(revealed.stdout.trim().split('\n').sort(), [
    'accounts',
    'gateway',
    'notifications',
    'orders',
    'payments',
    'storefront',
  ]);
  const local = await runPortolan(t, ['scan', packagePath('docs/sample'), '--no-cache', '--format', 'json']);
  t.strictSame(shapeOf(await inventory()), shapeOf(JSON.parse(local.stdout)));

  child.kill('SIGINT');
  t.match(await ended, { code: 0, stderr: /^(Scanning .*\n)*$/ });
  t.strictSame([await isGone(), existsSync(state)], [true, false]);
});

t.test('with --state it keeps its key, it follows changes, and its aggregator never outlives it', async (t) => {
  const source = writeFiles(temporaryFolder(t), { 'main.js': 'start();\n' });
  const state = join(temporaryFolder(t), 'state');
  const first = await up(t, [source, '--state', state]);
  const key = readFileSync(join(state, 'key'), 'utf8');
  t.strictSame(
    ['key', 'broker-token', 'reader-token'].map((name) => statSync(join(state, name)).mode & 0o777),
    [0o600, 0o600, 0o600],
  );
  writeFiles(source, { 'main.js': "fetch('https://api.stripe.com/v1/charges');\n" });
  await until(async () => (await first.inventory()).components.some(({ catalog }) => catalog === 'stripe'));
  first.child.kill('SIGKILL');
  await until(first.isGone);

  const second = await up(t, [source, '--state', state]);
  t.match(second.output.stdout, '1 unchanged');
  t.equal(readFileSync(join(state, 'key'), 'utf8'), key);
  second.child.kill('SIGTERM');
  t.equal((await second.ended).code, 0);
});

t.test('a wrong path starts nothing', async (t) => {
  t.match(await runPortolan(t, ['up', join(temporaryFolder(t), 'missing')]), {
    code: 2,
    stdout: /^$/,
    stderr: 'does not exist',
  });
});
