// A real headless Chromium, from the npm package or else from this machine.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import type { AxeResults } from 'axe-core';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { temporaryFolder } from './folders.js';
import type { Owner } from './owner.js';

const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
const INSTALLED = [
  ...(process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name))),
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
];

const { resolve } = createRequire(import.meta.url);

/** The package's own unpacking uses one fixed path, which test files that run at once would race for. */
function unpack(folder: string) {
  const contentOf = (name: string) =>
    brotliDecompressSync(readFileSync(join(resolve('@sparticuz/chromium'), '../../../bin', name)));
  const executablePath = join(folder, 'chromium');
  writeFileSync(executablePath, contentOf('chromium.br'), { mode: 0o700 });
  // A bare machine lacks the NSS libraries and fonts, so the package's are used everywhere.
  for (const name of ['swiftshader', 'al2023', 'fonts'])
    execFileSync('tar', ['-x', '--no-same-owner', '-C', folder], { input: contentOf(`${name}.tar.br`) });
  const fonts = `<dir>${folder}/fonts</dir><cachedir>${folder}/cache</cachedir>`;
  writeFileSync(join(folder, 'fonts.conf'), `<fontconfig>${fonts}</fontconfig>`);
  return { executablePath, env: { ...process.env, LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder } };
}

export async function startBrowser(owner: Owner): Promise<Browser> {
  const { CHROMIUM } = process.env;
  const installed = (CHROMIUM ? [CHROMIUM] : INSTALLED.filter(existsSync)).map((executablePath) => ({
    executablePath,
  }));
  const fits = !CHROMIUM && process.platform === 'linux' && process.arch === 'x64';
  const failures: string[] = [];
  for (const choice of [...(fits ? [unpack(temporaryFolder(owner))] : []), ...installed]) {
    try {
      const browser = await chromium.launch({ ...choice, args: FLAGS });
      owner.teardown(() => browser.close());
      return browser;
    } catch (error) {
      failures.push(`${choice.executablePath}: ${error}`);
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

const AXE = readFileSync(resolve('axe-core/axe.min.js'), 'utf8');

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
