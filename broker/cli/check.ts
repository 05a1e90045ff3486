import { Option, type Command } from 'commander';
import { PortolanError } from '../../shared/errors.js';
import { Lookup } from '../../shared/inventory/lookup.js';
import { matcherOf } from '../discover/selection.js';
import { applyBaseline, baselineOf, baselineText, readBaseline } from '../policy/baseline.js';
import { readPolicy } from '../policy/policy.js';
import { CHECK_FORMATS, type CheckReport } from '../policy/report.js';
import { unmatchedNames, violationsOf } from '../policy/violations.js';
import { checkOutput, writeOutput } from '../report/output.js';
import { attendedScan } from './attended-scan.js';
import { addScanOptions, cacheFolderOption, printWarning, scannerOptionsOf, type ScanFlags } from './scan-options.js';

interface Flags extends ScanFlags {
  policy: string;
  baseline?: string;
  updateBaseline?: boolean;
  revision?: string;
  format: keyof typeof CHECK_FORMATS;
  output?: string;
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const { baseline: baselineFile, updateBaseline, output } = flags;
  if (updateBaseline && baselineFile === undefined) throw new PortolanError('--update-baseline needs --baseline FILE.');
  const options = await scannerOptionsOf(flags);
  const policy = await readPolicy(flags.policy, options.config);
  let baseline = baselineFile === undefined || updateBaseline ? [] : await readBaseline(baselineFile);
  for (const file of [output, updateBaseline ? baselineFile : undefined]) if (file !== undefined) checkOutput(file);

  const inventory = await attendedScan(paths.length > 0 ? paths : ['.'], {
    ...options,
    revision: flags.revision,
    listAbsent: true,
  });
  if (inventory.stats.files === 0) {
    throw new PortolanError('No file was scanned, so nothing was checked.', 'Check the path and the exclude setting.');
  }
  const lookup = new Lookup(inventory, options.config);
  for (const { word, line } of unmatchedNames(lookup, policy)) {
    printWarning(`${policy.path}: line ${line}: ${word} matches no component.`);
  }
  const globs = policy.allowSkipped.map(matcherOf);
  const mayBeSkipped = (file: string): boolean => globs.some((matches) => matches(file));
  const skipped = inventory.skipped.map((each) => ({ ...each, allowed: each.file !== '.' && mayBeSkipped(each.file) }));
  const complete = skipped.every(({ allowed }) => allowed);
  const found = violationsOf(lookup, policy);
  if (updateBaseline && complete) {
    baseline = baselineOf(lookup, found);
    writeOutput(baselineFile, baselineText(baseline));
  }
  const { violations, accepted, unused } = applyBaseline(lookup, found, baseline);
  const passed = complete && violations.length === 0;
  // What was not scanned may still hold the violations that seem to be gone.
  const unscanned = new Set(skipped.map(({ repository, file }) => lookup.path(repository, file)));
  const gone = unused.filter(
    ({ file }) => complete && (file === undefined ? unscanned.size === 0 : !unscanned.has(file)),
  );
  const report: CheckReport = {
    schemaVersion: 1,
    passed,
    policy: policy.path,
    violations,
    skipped,
    accepted,
    unused: gone,
  };
  writeOutput(output, CHECK_FORMATS[flags.format](report, lookup));
  if (output !== undefined) process.stderr.write(CHECK_FORMATS.text(report, lookup));

  if (skipped.some(({ file }) => file === '.')) throw new PortolanError('A repository could not be scanned.');
  if (updateBaseline && !complete) throw new PortolanError('The baseline was not written, as the scan is incomplete.');
  if (!passed) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .argument('[path...]', 'checkouts, bare mirrors, plain folders, or folders of these (default: the current folder)')
    .addOption(new Option('--policy <file>', 'the rules, in YAML or JSON').env('PORTOLAN_POLICY').makeOptionMandatory())
    .option('--baseline <file>', 'violations that are accepted for now')
    .option('--update-baseline', 'accept every present violation, by writing the baseline')
    .option('--revision <revision>', 'check this git revision, without checking it out')
    .addOption(new Option('-f, --format <format>', 'what to print').choices(Object.keys(CHECK_FORMATS)).default('text'))
    .option('-o, --output <file>', 'write to this file, and the text form to standard error')
    .addOption(cacheFolderOption());
  addScanOptions(command).action(run);
}
