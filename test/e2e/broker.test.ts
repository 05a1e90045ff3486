import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import type { Request } from '../../shared/wire/messages.js';
import { startAggregator } from '../support/aggregator.js';
import { KEY, KEY_TEXT, OTHER_KEY, OTHER_KEY_TEXT } from '../support/findings.js';
import { temporaryFolder, writeFiles } from '../support/folders.js';
import type { Owner } from '../support/owner.js';
import { runPortolan, sentMessages, startPortolan } from '../support/portolan.js';
import { startRelay } from '../support/relay.js';
import { until } from '../support/waiting.js';

const aggregator = await startAggregator(t);
const CALL = "fetch('https://api.parcelwing.io/v1/labels');\n";
const STRIPE = "fetch('https://api.stripe.com/v1/charges');\n";

async function setUp(owner: Owner, org: string, name = 'shop') {
  const folder = temporaryFolder(owner);
  const source = writeFiles(join(folder, name), { 'main.js': CALL });
  const state = join(folder, 'state');
  const env = { PORTOLAN_KEY: KEY_TEXT, PORTOLAN_TOKEN: await aggregator.token('broker', org) };
  const args = ['broker', source, '--state', state, '--aggregator', aggregator.url];
  return {
    folder,
    state,
    env,
    args,
    write: (text: string) => writeFiles(source, { 'main.js': text }),
    run: (flags = ['--once'], more = {}) => runPortolan(owner, [...args, ...flags], { ...env, ...more }),
    reveal: (...asked: string[]) => runPortolan(owner, ['reveal', ...asked, '--state', state]),
  };
}

const names = async (org: string) => (await aggregator.inventory(org)).components.map(({ name }) => name).sort();
const named = (services: string[], key = KEY) =>
  [...services.map((name) => key.pseudonym('component', name)), key.pseudonym('host', 'parcelwing.io')].sort();

t.test('keygen prints a new key alone', async (t) => {
  const [one, other] = await Promise.all([runPortolan(t, ['keygen']), runPortolan(t, ['keygen'])]);
  t.match(one, { code: 0, stdout: /^[0-9a-f]{64}\n$/, stderr: /^$/ });
  t.not(one.stdout, other.stdout);
});

t.test('two brokers meet in a vendor that the aggregator cannot name, and each can look it up', async (t) => {
  const [shop, blog] = await Promise.all([setUp(t, 'two'), setUp(t, 'two', 'blog')]);
  for (const run of await Promise.all([shop.run(), blog.run()])) {
    t.match(run, { code: 0, stdout: /^1 repository: 1 sent whole. Items added: 2, removed: 0.\n$/ });
  }
  t.strictSame(await names('two'), named(['shop', 'blog']));

  const vendor = (await aggregator.inventory('two')).components.find(({ kind }) => kind === 'third_party')!;
  const { id } = vendor.evidence.find(({ repository }) => repository === KEY.pseudonym('repository', 'shop'))!;
  const route = `/${KEY.pseudonym('route', 'v1')}/{}`;
  t.strictSame(await shop.reveal(vendor.name, id.slice(0, 8), route), {
    code: 0,
    stdout: 'parcelwing.io\nshop: main.js:1\n/v1/{}\n',
    stderr: '',
  });
  t.match(await blog.reveal(id), { code: 1, stdout: /^$/, stderr: 'is not in this state' });
  t.match(await blog.reveal('shop'), { code: 2, stderr: 'is not a pseudonym' });
  t.match(await runPortolan(t, ['reveal', id, '--state', shop.folder]), { code: 2, stderr: 'holds no broker state' });

  const before = sentMessages(shop.state).length;
  shop.write(`\n\n${CALL}`);
  t.match(await shop.run(), { code: 0, stdout: '1 unchanged' });
  t.strictSame(
    sentMessages(shop.state)
      .slice(before)
      .map(({ kind }) => kind),
    ['hello', 'hello', 'offer'],
  );
  t.equal((await shop.reveal(id)).stdout, 'shop: main.js:3\n');

  shop.write(STRIPE);
  await shop.run(['--dry-run']);
  t.equal((await shop.reveal(id)).stdout, 'shop: main.js:3\n');
  t.match(await shop.run(), { code: 0, stdout: '1 updated' });
  t.equal((await shop.reveal(id)).stdout, 'shop: main.js:3 (no longer found)\n');
});

t.test('a dry run prints what the next run sends, and connects to nothing', async (t) => {
  const { run, state, write } = await setUp(t, 'dry');
  const relay = await startRelay(t, aggregator.port);
  // The time of a scan and the use of the cache differ between any two runs.
  const timeless = (requests: Request[]) =>
    JSON.stringify(requests, (name, value) => (['changedAt', 'parsed', 'cached'].includes(name) ? 0 : value));
  let sent = 0;
  for (const text of [CALL, CALL + STRIPE]) {
    write(text);
    const dry = await run(['--dry-run', '--aggregator', relay.url], { PORTOLAN_TOKEN: '' });
    t.equal(dry.code, 0);
    t.equal(sentMessages(state).length, sent);
    await run();
    const printed = dry.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    t.equal(timeless(printed), timeless(sentMessages(state).slice(sent)));
    t.equal(printed.at(-1).kind, 'update');
    sent += printed.length;
  }
  t.strictSame(relay.heard, []);
});

t.test('a file that can no longer be scanned keeps its findings', async (t) => {
  const { run, write } = await setUp(t, 'skip');
  const flags = ['--once', '--max-file-size', '0.001'];
  await run(flags);
  write(CALL + 'count += 1;\n'.repeat(200));
  t.equal((await run(flags)).code, 0);
  t.strictSame(await names('skip'), named(['shop']));
  t.strictSame(
    (await aggregator.inventory('skip')).skipped.map(({ reason }) => reason),
    ['too-large'],
  );
});

t.test('what stops a run exits 2 and says why', async (t) => {
  const { run, state } = await setUp(t, 'stops');
  const refused = await run(['--once'], { PORTOLAN_TOKEN: 'ptk_plantedsecret' });
  t.match(refused, { code: 2, stdout: /^$/, stderr: /^portolan: The aggregator refused the token/ });
  t.notMatch(refused.stderr, 'plantedsecret');
  t.strictSame(sentMessages(state), []);

  await run();
  t.match(await run(['--once'], { PORTOLAN_KEY: OTHER_KEY_TEXT }), { code: 2, stderr: 'under another key' });
  t.match(await run([], { PORTOLAN_TOKEN: '' }), { code: 2, stderr: 'Neither PORTOLAN_TOKEN nor' });
  t.match(await run([], { PORTOLAN_KEY: '' }), { code: 2, stderr: 'Neither PORTOLAN_KEY nor' });
  t.match(await run(['--once', '--aggregator', `${aggregator.url}/elsewhere`]), { code: 2, stderr: 'status 404' });
  const relay = await startRelay(t, aggregator.port);
  relay.passes = () => false;
  t.match(await run(['--once', '--retry-for', '0.5', '--aggregator', relay.url]), {
    code: 2,
    stderr: /will connect again[^]*was lost/,
  });
});

t.test('an export crosses an air gap, and later ones replace it', async (t) => {
  const { run, write, folder, state } = await setUp(t, 'gap');
  const file = join(folder, 'inventory.portolan');
  const carry = async () => {
    t.match(await run(['--export', file], { PORTOLAN_TOKEN: '' }), { code: 0, stderr: `are in ${file}.` });
    await aggregator.command('import', file, '--org', 'gap');
  };
  await carry();
  t.strictSame(await names('gap'), named(['shop']));
  t.strictSame(
    sentMessages(state).map(({ kind }) => kind),
    ['hello', 'offer', 'update'],
  );
  write(STRIPE);
  await carry();
  t.strictSame(await names('gap'), [KEY.pseudonym('component', 'shop'), 'Stripe'].sort());
  t.match(await run(['--export', join(folder, 'missing', 'file')]), { code: 2, stderr: 'its folder does not exist' });
});

t.test('a key is rotated broker by broker', async (t) => {
  const [shop, blog] = await Promise.all([setUp(t, 'rotate'), setUp(t, 'rotate', 'blog')]);
  await Promise.all([shop.run(), blog.run()]);
  const rotating = { PORTOLAN_KEY: OTHER_KEY_TEXT, PORTOLAN_PREVIOUS_KEY: KEY_TEXT };
  t.match(await shop.run(['--once'], rotating), { code: 0, stdout: 'The key rotation waits for 1 repository.' });
  t.strictSame(await names('rotate'), named(['shop', 'blog']));
  t.match(await blog.run(['--once'], rotating), { code: 0, stdout: 'The key is rotated.' });
  t.strictSame(await names('rotate'), named(['shop', 'blog'], OTHER_KEY));
  t.equal(
    (await shop.reveal(...[KEY, OTHER_KEY].map((key) => key.pseudonym('component', 'shop')))).stdout,
    'shop\nshop\n',
  );
});

t.test('a watching broker outlasts a refused token, takes a new one from its file, and ends cleanly', async (t) => {
  const { args, env, folder, write } = await setUp(t, 'watch');
  const tokenFile = join(folder, 'token');
  writeFileSync(tokenFile, 'ptk_expired');
  const broker = startPortolan(t, [...args, '--listen', 'off', '--poll', '0.2'], {
    PORTOLAN_KEY: KEY_TEXT,
    PORTOLAN_TOKEN_FILE: tokenFile,
  });
  await until(() => broker.output.stderr.includes('refused the token'));
  writeFileSync(tokenFile, env.PORTOLAN_TOKEN);
  await until(async () => (await names('watch')).length === 2);
  write(STRIPE);
  await until(async () => (await names('watch')).includes('Stripe'));
  broker.child.kill('SIGTERM');
  const { code, stdout, stderr } = await broker.ended;
  t.strictSame([code, stdout], [0, '']);
  t.doesNotThrow(() =>
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
});

t.test('a lost state folder costs nothing, and a damaged one is named', async (t) => {
  const { run, state } = await setUp(t, 'lost');
  await run();
  rmSync(state, { recursive: true });
  t.match(await run(), { code: 0, stdout: '1 unchanged' });
  writeFileSync(join(state, 'outbox.db'), readFileSync(join(state, 'egress.jsonl')));
  t.match(await run(), { code: 2, stderr: /Cannot open .*outbox.db[^]*delete it/ });
});
