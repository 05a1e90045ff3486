// A real headless Chromium: the machine's own, or the one that CHROMIUM names.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { AxeResults } from 'axe-core';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import type { Owner } from './owner.js';
import { programPath } from './programs.js';

const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

export async function startBrowser(owner: Owner): Promise<Browser> {
  const executablePath =
    process.env.CHROMIUM || programPath('chromium', 'chromium-browser', 'google-chrome', MAC_CHROME);
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  owner.teardown(() => browser.close());
  return browser;
}

/** A page in a profile of its own, with all that it complains of and all that it asks for. */
export async function openPage(browser: Browser, url: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 860 }, ...options });
  context.setDefaultTimeout(120_000);
  const page = await context.newPage();
  const errors: string[] = [];
  const requests: string[] = [];
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(String(error)));
  page.on('request', (request) => request.url().startsWith('data:') || requests.push(request.url()));
  await page.goto(url);
  return { page, errors, requests };
}

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Violations of any weight, each with the elements at fault. */
export async function accessibilityViolations(page: Page): Promise<string[]> {
  const { violations } = await page.evaluate<AxeResults>(`${AXE}; axe.run({ preload: false })`);
  return violations.map(({ id, impact, nodes }) => `${id} (${impact}): ${nodes.map(({ html }) => html).join(' ')}`);
}

/** The names on the map, sorted. */
export async function boxesOf(page: Page): Promise<string[]> {
  return (await page.locator('.box .title').allTextContents()).sort();
}

/** The texts of a table's cells, once it is there. */
export async function rowsOf(page: Page, label: string): Promise<string[][]> {
  const table = page.getByRole('region', { name: label, exact: true });
  await table.waitFor();
  return table
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent.trim())));
}
