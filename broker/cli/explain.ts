import type { Command } from 'commander';
import { link } from '../../shared/link/index.js';
import { printable } from '../../shared/terminal.js';
import { Catalog } from '../catalog/catalog.js';
import type { Config } from '../config/config.js';
import type { Listing } from '../discover/listing.js';
import { findRepositories } from '../discover/repositories.js';
import { aboutFile, aboutName, nameIn, type Answer, type Inspected } from '../explain/answers.js';
import { mentionsOf, textOf } from '../explain/mentions.js';
import { maskedLine } from '../report/masked-line.js';
import type { ScannerOptions } from '../scan/options.js';
import { Scanner } from '../scan/scanner.js';
import { addScanOptions, cacheFolderOption, printWarning, scannerOptionsOf, type ScanFlags } from './scan-options.js';
import { addColourOption, painterOf, type Paint, type SyntaxFlags } from './syntax-options.js';

const PLACES_SHOWN = 5;

type Flags = ScanFlags & SyntaxFlags & { all?: boolean };
type Scanned = Inspected & { listing: Listing };

async function inspectAll(paths: string[], options: ScannerOptions): Promise<Scanned[]> {
  const { repositories, problems } = await findRepositories(paths);
  if (problems[0] && repositories.length === 0) throw problems[0].error;
  for (const { error } of problems) printWarning(error.message);
  const scanner = new Scanner(options);
  try {
    const scanned: Scanned[] = [];
    for (const repository of repositories) {
      const { listing } = await scanner.snapshot(repository);
      scanned.push({ ...(await scanner.inspect(repository)), repository, listing });
    }
    return scanned;
  } finally {
    scanner.close();
  }
}

async function answersAbout(subject: string, scanned: Scanned[]): Promise<Answer[]> {
  const ofFile = scanned.flatMap((each) => aboutFile(subject, each));
  if (ofFile.length > 0) return ofFile;
  const name = nameIn(subject);
  const graph = link(scanned.map(({ repository, result }) => ({ ...repository, findings: result.findings })));
  const answers = scanned.flatMap((each) => aboutName(name, each, graph));
  if (answers.length > 0) return answers;
  for (const each of scanned) answers.push(...(await mentionsOf(name, each, each.listing)));
  return answers;
}

async function placeLines(
  { repository, file, line, steps = [] }: Answer,
  scanned: Scanned[],
  paint: Paint,
): Promise<string[]> {
  const place = `  ${printable(scanned.length > 1 ? `${repository}: ${file}` : file)}`;
  const listing = scanned.find((each) => each.repository.name === repository)?.listing;
  if (line === undefined || !listing) return [place];
  const source = (await textOf(listing, file))?.split('\n', line)[line - 1];
  const path = steps.map((step, index) => printable(`      ${index + 1}. ${step.file}:${step.line}  ${step.note}`));
  return [`${place}:${line}`, ...(source?.trim() ? [`      ${paint(file, maskedLine(source))}`] : []), ...path];
}

function absenceOf(name: string, config: Config): string[] {
  const product = new Catalog(config.catalog).byHost(name)?.product;
  return [
    `No file is called ${name} or mentions it. Files that git ignores were not read.`,
    ...(product ? [`It belongs to ${product.name}, which an SDK or a key can show too. Ask about ${product.id}.`] : []),
  ];
}

async function run(subject: string, paths: string[], flags: Flags): Promise<void> {
  const options = await scannerOptionsOf(flags);
  const scanned = await inspectAll(paths, options);
  const groups = new Map<string, Map<string, Answer>>();
  for (const answer of await answersAbout(subject, scanned)) {
    const places = groups.get(answer.outcome) ?? new Map<string, Answer>();
    groups.set(answer.outcome, places.set(JSON.stringify(answer), answer));
  }
  const paint = await painterOf(flags);
  const lines: string[] = [];
  for (const [outcome, places] of groups) {
    const shown = [...places.values()].slice(0, flags.all ? undefined : PLACES_SHOWN);
    lines.push(`${printable(outcome)}.`);
    for (const answer of shown) lines.push(...(await placeLines(answer, scanned, paint)));
    if (shown.length < places.size) lines.push(`  and ${places.size - shown.length} more (--all lists them)`);
    lines.push('');
  }
  if (groups.size === 0) lines.push(...absenceOf(nameIn(subject), options.config).map(printable), '');
  process.stdout.write(lines.join('\n'));
}

export function define(command: Command): void {
  command
    .argument('<subject>', 'a host, URL, file, component, package, variable or data type')
    .argument('[path...]', 'what to scan', ['.'])
    .option('--all', `list every place, not the first ${PLACES_SHOWN} of each outcome`)
    .addOption(cacheFolderOption());
  addColourOption(addScanOptions(command)).action(run);
}
