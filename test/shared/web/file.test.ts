// The dashboard in a browser, as one file.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BrowserContextOptions, Page } from 'playwright-core';
import t from 'tap';
import { scan } from '../../../broker/scan/scan.js';
import { EXPORTS } from '../../../shared/exports/index.js';
import type { LocalInventory } from '../../../shared/inventory/local.js';
import { Lookup } from '../../../shared/inventory/lookup.js';
import { packagePath } from '../../../shared/package-path.js';
import { printable } from '../../../shared/terminal.js';
import { dashboardPage } from '../../../shared/web/page.js';
import { accessibilityViolations, boxesOf, openPage, rowsOf, startBrowser } from '../../support/browser.js';
import { temporaryFolder } from '../../support/folders.js';
import { AWKWARD_NAMES, awkwardInventory, inventoryOf, SHOP } from '../../support/inventories.js';
import { largeInventory } from '../../support/large-inventory.js';
import { eventually, until } from '../../support/waiting.js';

const browser = await startBrowser(t);
const folder = temporaryFolder(t);
const sample = await scan(packagePath('docs/sample'));
let files = 0;

async function open(inventory: LocalInventory, address = '', options?: BrowserContextOptions) {
  const file = join(folder, `${++files}.html`);
  writeFileSync(file, dashboardPage({ kind: 'file', inventory }).html);
  const opened = await openPage(browser, `${pathToFileURL(file)}#/${address}`, options);
  await opened.page.locator('h1').waitFor();
  return opened;
}

async function visit(page: Page, title: string) {
  await page.getByRole('navigation').getByRole('link', { name: title }).click();
  await page.locator('[aria-current]', { hasText: title }).waitFor();
}

async function download(page: Page, title: string) {
  await page.getByRole('button', { name: 'Export' }).click();
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name: title }).click()]);
  return readFileSync(await file.path());
}

/** Boxes that overlap or are out of sight, and the smallest height of a name in pixels. */
async function legibilityOf(page: Page) {
  const rectangles = (selector: string) =>
    page.locator(selector).evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  const [[map], boxes, titles] = await Promise.all(['.map', '.box', '.box .title'].map(rectangles));
  const meet = (a: typeof map, b: typeof map) =>
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  return {
    overlapping: boxes.filter((a) => boxes.some((b) => a !== b && meet(a, b))).length,
    outside: boxes.filter((a) => a.left < map.left || a.right > map.right || a.top < map.top || a.bottom > map.bottom)
      .length,
    legible: titles.every(({ height }) => height >= 10),
  };
}
const LEGIBLE = { overlapping: 0, outside: 0, legible: true };

for (const colorScheme of ['light', 'dark'] as const) {
  t.test(`every page of the sample is accessible in the ${colorScheme} theme, and asks for nothing`, async (t) => {
    const { page, errors, requests } = await open(sample, '', { colorScheme });
    t.equal((await boxesOf(page)).length, sample.components.length + 1);
    t.strictSame(await legibilityOf(page), LEGIBLE);
    await page.locator('.box', { hasText: 'storefront' }).click();
    await page.getByRole('heading', { name: 'storefront' }).waitFor();
    for (const title of ['', 'Third parties', 'Personal data', 'Changes', 'Health']) {
      if (title) await visit(page, title);
      t.strictSame(await accessibilityViolations(page), [], title || 'Map');
    }
    const paper = () => page.evaluate('getComputedStyle(document.documentElement).backgroundColor');
    const before = await paper();
    await page.getByRole('button', { name: `Use the ${colorScheme === 'dark' ? 'light' : 'dark'} theme` }).click();
    t.not(await paper(), before);
    t.strictSame([errors, requests.length], [[], 1]);
  });
}

t.test('filters combine, and the address holds the view', async (t) => {
  const { page } = await open(sample);
  const shows = async (names: string[]) => t.strictSame(await eventually(() => boxesOf(page), names), names);
  await page.getByLabel('Data type').selectOption('Payment card');
  await shows(['Logs', 'Stripe', 'orders', 'payments', 'storefront']);
  await page.getByLabel('Category').selectOption('Payment');
  await shows(['Stripe', 'payments']);
  await page.reload();
  await shows(['Stripe', 'payments']);
  await page.getByLabel('Category').selectOption('Monitoring');
  await page.getByText('Nothing matches').waitFor();
  await page.goBack();
  await shows(['Stripe', 'payments']);
});

t.test('the keyboard alone finds a component, walks the map and reaches evidence', async (t) => {
  const { page } = await open(inventoryOf(SHOP));
  const { keyboard } = page;
  const focused = () => page.locator('.box:focus .title').textContent();
  const scale = async () =>
    Number(/scale\((.*)\)/.exec((await page.locator('.zoomed').getAttribute('transform'))!)![1]);
  await until(async () => (await keyboard.press('/'), page.locator('input:focus').count()));
  await keyboard.type('/orders');
  await page.getByRole('option', { name: 'checkout /orders/{}' }).waitFor();
  await keyboard.press('Enter');
  await page.locator('.panel:focus').getByText('POST /orders/{}').waitFor();
  await keyboard.press('Escape');
  await page.locator('.panel').waitFor({ state: 'detached' });
  t.equal(await focused(), 'checkout');
  for (const key of ['ArrowRight', 'ArrowDown', 'ArrowDown']) await keyboard.press(key);
  t.equal(await focused(), 'Stripe');
  const before = await scale();
  await keyboard.press('-');
  t.ok((await scale()) < before);

  await keyboard.press('Enter');
  await page.locator('.panel:focus').waitFor();
  for (const key of ['Tab', 'Tab', 'Tab', 'Tab', 'Enter']) await keyboard.press(key);
  await page.getByRole('heading', { name: 'checkout → Stripe' }).waitFor();
  await page.locator('summary').press('Enter');
  t.strictSame(await page.locator('.panel ol .place').allInnerTexts(), ['api.go:7', 'pay.go:9']);
});

t.test('the tables, a line that is clicked, and the downloads', async (t) => {
  const inventory = inventoryOf(SHOP, [{ file: 'big.js', reason: 'too-large' }]);
  const { page, errors } = await open(inventory);
  await page.locator('.line', { hasText: 'checkout → Logs' }).locator('.reach').click({ force: true });
  await page.getByText('pay.go:12').waitFor();
  t.equal(String(await download(page, 'Spreadsheet')), EXPORTS.csv.write(new Lookup(inventory)));
  t.equal((await download(page, 'as PNG')).toString('latin1', 1, 4), 'PNG');
  t.match(
    String(await download(page, 'as SVG')),
    /^<svg [^]*<text [^>]*fill="rgb\([^>]*>checkout<[^]*>Incomplete: 1 file/,
  );

  await page.getByRole('link', { name: 'See what is missing' }).click();
  t.match(await rowsOf(page, 'Skipped files'), [['big.js', 'shop', 'too-large', /--max-file-size/]]);
  await visit(page, 'Third parties');
  t.strictSame(await rowsOf(page, 'Third parties'), [['Stripe', 'Payment', 'Email address', 'checkout', '']]);
  await page.getByRole('searchbox').pressSequentially('no such');
  await page.getByText('Nothing matches').waitFor();
  t.equal(await page.getByRole('searchbox').inputValue(), 'no such');
  await visit(page, 'Personal data');
  t.strictSame(await rowsOf(page, 'Data types by service'), [
    ['checkout', '○', '!', '●', '↗'],
    ['PostgreSQL', '', '', '●', ''],
  ]);
  t.strictSame(errors, []);
});

t.test('empty and outdated views say what to do', async (t) => {
  const heading = async (inventory: LocalInventory, address: string) =>
    (await open(inventory, address)).page.locator('.message :is(h1, h2), .panel h2').allInnerTexts();
  t.strictSame(await heading(inventoryOf([]), ''), ['Nothing was found']);
  t.strictSame(await heading(inventoryOf(SHOP), 'elsewhere'), ['There is no such page']);
  t.strictSame(await heading(inventoryOf(SHOP), 'map?focus=gone&select=gone'), [
    'Nothing matches',
    'Not in the inventory',
  ]);
});

t.test('names stay text in the page, and in Mermaid', async (t) => {
  const inventory = awkwardInventory();
  const wanted = AWKWARD_NAMES.map(printable).sort();
  const { page, errors, requests } = await open(inventory);
  for (const { id, name } of inventory.components.filter(({ kind }) => kind === 'service')) {
    await page.locator(`.box[href$="${id}"]`).click();
    await page.getByText(`GET /${printable(name)}`, { exact: true }).waitFor();
  }
  t.match(String(await download(page, 'as SVG')), '&lt;/script&gt;&lt;img');
  await visit(page, 'Third parties');
  t.strictSame((await rowsOf(page, 'Third parties')).map(([name]) => name).sort(), wanted);
  await visit(page, 'Health');
  t.strictSame((await rowsOf(page, 'Skipped files')).map(([file]) => file).sort(), wanted);
  t.strictSame([errors, requests.length, await page.locator('img').count()], [[], 1, 0]);

  const blank = (await openPage(browser, 'about:blank')).page;
  await blank.addScriptTag({ path: createRequire(import.meta.url).resolve('@mermaid-js/tiny/dist/mermaid.tiny.js') });
  const source = JSON.stringify(EXPORTS.mermaid.write(new Lookup(inventory)));
  await blank.evaluate(`mermaid.render('map', ${source}).then(({ svg }) => { document.body.innerHTML = svg; })`);
  t.strictSame((await blank.locator('.node.service').allTextContents()).sort(), wanted);
  t.equal(await blank.locator('a, img, i, strong, code, li').count(), 0);
});

for (const repositories of [1, 10, 1200]) {
  t.test(`2,000 components in ${repositories} repositories are grouped, and can be reached`, async (t) => {
    const inventory = largeInventory(repositories);
    t.equal(inventory.components.length, 2000);
    const { page, errors } = await open(inventory);
    t.strictSame(await legibilityOf(page), LEGIBLE);
    const notes = (await page.locator('.box .subtitle').allTextContents()).join();
    const total = (noun: string) =>
      [...notes.matchAll(new RegExp(`(\\d+) ${noun}`, 'g'))].reduce((sum, [, n]) => sum + Number(n), 0);
    t.strictSame([total('service'), total('store'), total('third part')], [1200, 600, 194], 'no component is lost');

    for (let depth = 1; (await page.locator('.box[href*="select="] > .service').count()) === 0; depth++) {
      const inner = page.locator('.box:has(> .service)').and(page.locator(depth > 1 ? '[href*="%2F"]' : '*'));
      await inner.first().click();
      await page
        .locator('.trail .step')
        .nth(depth - 1)
        .waitFor();
    }
    t.ok((await boxesOf(page)).length <= 80);
    await page.getByLabel('Search the map').fill('risk-77');
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: 'Around risk-77' }).waitFor();
    const lookup = new Lookup(inventory);
    const { id } = inventory.components.find(({ name }) => name === 'risk-77')!;
    const near = ['risk-77', ...lookup.users(id), ...lookup.callsFrom(id).map(({ to }) => lookup.name(to))];
    t.strictSame(await boxesOf(page), [...new Set(near)].sort());
    t.strictSame(errors, []);
  });
}
