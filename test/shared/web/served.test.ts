// The dashboard in a browser, as the aggregator and `portolan up` serve it.
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import t from 'tap';
import { readableName } from '../../../shared/inventory/pseudonyms.js';
import { startAggregator } from '../../support/aggregator.js';
import { accessibilityViolations, boxesOf, openPage, rowsOf, startBrowser } from '../../support/browser.js';
import { KEY_TEXT } from '../../support/findings.js';
import { temporaryFolder, writeFiles } from '../../support/folders.js';
import { calling } from '../../support/git.js';
import { startPortolan } from '../../support/portolan.js';
import { eventually, until } from '../../support/waiting.js';
import { calls, named, repository, sends, service, uplink, vendor } from '../../support/wire.js';

const browser = await startBrowser(t);
const checkout = readableName(named('checkout'));

async function signIn(page: Page, token: string) {
  await page.getByLabel('Reader token').fill(token);
  await page.keyboard.press('Enter');
}

t.test('on the aggregator: sign in, filter, open evidence, see a live change', async (t) => {
  const aggregator = await startAggregator(t);
  const token = await aggregator.token('reader');
  const { page, errors, requests } = await openPage(browser, aggregator.url);
  await page.getByLabel('Reader token').waitFor();
  t.strictSame(await accessibilityViolations(page), [], 'the sign-in page');
  await signIn(page, token);
  await page.getByText('No broker has reported yet').waitFor();

  const { send } = uplink(aggregator.url, await aggregator.token('broker'));
  const items = [
    service('checkout'),
    calls('checkout', vendor('stripe')),
    sends('checkout', 'email', vendor('stripe'), 'here'),
  ];
  await send(repository('shop', [...items, calls('checkout', vendor('sentry'))]));
  const all = [checkout, 'Sentry', 'Stripe'].sort();
  t.strictSame(await eventually(() => boxesOf(page), all), all);
  await page.getByLabel('Data type').selectOption('Email address');
  const withEmail = [checkout, 'Stripe'].sort();
  t.strictSame(await eventually(() => boxesOf(page), withEmail), withEmail);
  await page.locator('.box', { hasText: 'Stripe' }).click();
  await page.getByRole('link', { name: `Evidence for the connection from ${checkout}` }).click();
  await page.getByText(named('here').slice(0, 12)).waitFor();
  t.strictSame(await accessibilityViolations(page), [], 'the map with its panel');

  await send(repository('shop', [...items, sends('checkout', 'email', vendor('twilio'))]), { changedAt: 2000 });
  await page.locator('.box', { hasText: 'Twilio' }).waitFor();
  t.ok(await page.getByText(named('here').slice(0, 12)).isVisible(), 'the panel stays open');
  await page.getByRole('link', { name: 'Changes' }).click();
  await page.getByLabel('Kind of change').selectOption('Components');
  const latest = async () =>
    (await rowsOf(page, 'Changes'))
      .slice(0, 2)
      .map((row) => row.slice(1).join())
      .sort();
  const changes = ['Added,Third party,Twilio', 'Removed,Third party,Sentry'];
  t.strictSame(await eventually(latest, changes), changes);
  t.strictSame(await accessibilityViolations(page), [], 'the changes');
  await page.getByRole('link', { name: 'Health' }).click();
  await page.getByText('Healthy').waitFor();
  t.strictSame(await accessibilityViolations(page), [], 'health');

  await page.reload();
  await page.getByText('Healthy').waitFor();
  t.strictSame(errors, []);
  t.strictSame(
    requests.filter((url) => !url.startsWith(aggregator.url) || url.includes(token)),
    [],
  );
  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByLabel('Reader token').waitFor();
  t.equal(await page.evaluate('localStorage.length + sessionStorage.length'), 0);
});

t.test('the content security policy is strict, and is enforced', async (t) => {
  const { url } = await startAggregator(t);
  const policy = (await fetch(url)).headers.get('content-security-policy')!;
  t.strictSame(policy.replace(/sha256-[^']+/g, 'hash').split('; '), [
    "default-src 'none'",
    "script-src 'hash'",
    "style-src 'hash'",
    'img-src data:',
    'font-src data:',
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
    "frame-ancestors 'none'",
  ]);
  const { page } = await openPage(browser, url);
  await t.rejects(page.evaluate("document.body.innerHTML = '<b>'"), /TrustedHTML/);
  await t.rejects(page.evaluate(`fetch('${url.replace('127.0.0.1', 'localhost')}/healthz', { mode: 'no-cors' })`));
});

t.test('refused tokens and a lost aggregator are explained', async (t) => {
  const first = await startAggregator(t);
  const { page, requests } = await openPage(browser, `${first.url}/#/third-parties`);
  await signIn(page, KEY_TEXT);
  await page.getByText('That is an organization key').waitFor();
  t.equal(requests.length, 1, 'the key is not sent');
  const brokerToken = await first.token('broker');
  await signIn(page, brokerToken);
  await page.getByRole('alert').getByText(/role/).waitFor();

  await uplink(first.url, brokerToken).send(
    repository('shop', [service('checkout'), calls('checkout', vendor('stripe'))]),
  );
  await signIn(page, await first.token('reader'));
  await page.getByText('Live', { exact: true }).waitFor();
  await first.stop('SIGKILL');
  await page.getByText('What you see may be out of date').waitFor();
  t.match(
    await rowsOf(page, 'Third parties'),
    [['Stripe', 'Payment', 'None traced', checkout]],
    'the link and the data stay',
  );

  const second = await startAggregator(t, { data: first.data, port: first.port });
  await page.getByText('Live', { exact: true }).waitFor();
  const tokens = JSON.parse(await second.command('token', 'list', '--org', 'acme', '--json'));
  await second.command('token', 'revoke', tokens.find(({ role }: never) => role === 'reader').id, '--org', 'acme');
  await page.getByLabel('Reader token').waitFor();
  t.match(await page.getByRole('alert').innerText(), /token/);
});

t.test('portolan up opens on real names, and follows edits and moved lines', async (t) => {
  const source = writeFiles(join(temporaryFolder(t), 'shop'), { 'main.js': calling('first') });
  const { output, child, ended } = startPortolan(t, ['up', source]);
  const [url, origin] = await until(() => /(http:\S+)\/#token=\S+/.exec(output.stdout));
  const { page, errors } = await openPage(browser, url);
  await page.locator('.box', { hasText: 'first-labs.com' }).click();
  await page.getByText('main.js:1').waitFor();
  t.notMatch(page.url(), 'token');
  writeFiles(source, { 'main.js': `\n\n${calling('first')}` });
  await page.getByText('main.js:3').waitFor();
  writeFiles(source, { 'more.js': calling('second') });
  await page.locator('.box', { hasText: 'second-labs.com' }).waitFor();
  t.strictSame(errors, []);

  const tab = await page.context().newPage();
  await tab.goto(page.url());
  await tab.getByText('main.js:3').waitFor();
  const stranger = await openPage(browser, origin!);
  await stranger.page.getByText('Open the address that Portolan printed').waitFor();
  child.kill('SIGINT');
  t.equal((await ended).code, 0, 'open pages do not hold it up');
});
