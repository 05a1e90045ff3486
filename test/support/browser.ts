// A real headless Chromium, from the npm package or else from this machine.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import packaged from '@sparticuz/chromium';
import type { AxeResults } from 'axe-core';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import type { Owner } from './aggregator.js';

const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
const INSTALLED = [
  ...(process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name))),
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
];

/** The package's libraries for hosts that lack them are used only where it takes the host for Amazon's. */
async function packagedBrowser() {
  return packaged.executablePath();
}

export async function startBrowser(owner: Owner): Promise<Browser> {
  const failures: string[] = [];
  const paths = process.env.CHROMIUM
    ? [process.env.CHROMIUM]
    : [await packagedBrowser(), ...INSTALLED.filter(existsSync)];
  for (const executablePath of paths) {
    try {
      const browser = await chromium.launch({ executablePath, args: FLAGS });
      owner.teardown(() => browser.close());
      return browser;
    } catch (error) {
      failures.push(`${executablePath}: ${error}`);
    }
  }
  throw new Error(`No Chromium starts. Install one, or name it in CHROMIUM.\n${failures.join('\n')}`);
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
