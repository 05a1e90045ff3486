import { Option, type Command } from 'commander';
import { diffOf } from '../../shared/diff/diff.js';
import { diffAsMarkdown, diffAsText } from '../../shared/diff/write.js';
import { PortolanError } from '../../shared/errors.js';
import { jsonText } from '../../shared/exports/text.js';
import { Lookup } from '../../shared/inventory/lookup.js';
import { git } from '../discover/git.js';
import { parentOf } from '../discover/parts.js';
import { findRepositories } from '../discover/repositories.js';
import { resolveCommit } from '../discover/revision.js';
import { checkOutput, writeOutput } from '../report/output.js';
import { attendedScan } from './attended-scan.js';
import { addScanOptions, cacheFolderOption, scannerOptionsOf, type ScanFlags } from './scan-options.js';

const WRITERS = { text: diffAsText, json: jsonText, markdown: diffAsMarkdown };

interface Flags extends ScanFlags {
  path: string;
  format: keyof typeof WRITERS;
  output?: string;
  mergeBase?: boolean;
  workTree?: boolean;
  exitCode?: boolean;
}

async function mergeBaseOf(path: string, revisions: string[]): Promise<string> {
  const { repositories, problems } = await findRepositories([path]);
  if (problems[0]) throw problems[0].error;
  const sources = repositories.map((repository) => repository.source);
  const [source, another] = sources.filter((each) => !parentOf(each, sources));
  if (!source || !('gitDir' in source) || another) {
    throw new PortolanError(`--merge-base needs one git repository, and ${path} is not that.`);
  }
  const advice = 'A shallow clone may lack it: fetch the whole history.';
  const commits: string[] = [];
  for (const revision of revisions) {
    const commit = await resolveCommit(source.gitDir, revision);
    if (!commit) throw new PortolanError(`${source.path} has no revision ${revision}.`, advice);
    commits.push(commit);
  }
  const { output } = await git(source, ['merge-base', ...commits]).catch((cause: unknown) => {
    throw new PortolanError(`Found no common ancestor of ${revisions.join(' and ')}.`, advice, { cause });
  });
  return output.trim();
}

async function run(base: string, given: string | undefined, flags: Flags): Promise<void> {
  if (flags.workTree && given !== undefined) throw new PortolanError('Give HEAD or --work-tree, not both.');
  if (base.includes('..')) {
    throw new PortolanError(`${base} is a range.`, 'Give two revisions. For BASE...HEAD, add --merge-base.');
  }
  const head = given ?? 'HEAD';
  const options = { ...(await scannerOptionsOf(flags)), listAbsent: true };
  if (flags.output !== undefined) checkOutput(flags.output);
  const start = flags.mergeBase ? await mergeBaseOf(flags.path, [base, head]) : base;
  const before = await attendedScan([flags.path], { ...options, revision: start });
  const after = await attendedScan([flags.path], { ...options, revision: flags.workTree ? undefined : head });
  if (before.stats.files + after.stats.files === 0) {
    throw new PortolanError('No file was scanned in either revision.', 'Check --path and the exclude setting.');
  }
  const diff = diffOf(new Lookup(before, options.config), new Lookup(after, options.config), {
    base: flags.mergeBase ? start.slice(0, 12) : base,
    head: flags.workTree ? 'the work tree' : head,
  });
  writeOutput(flags.output, WRITERS[flags.format](diff));

  if ([...before.skipped, ...after.skipped].some(({ file }) => file === '.')) {
    throw new PortolanError('A repository could not be scanned, so the comparison is incomplete.');
  }
  const noteworthy = [diff.added, diff.removed, diff.unconfirmed, after.skipped].some(({ length }) => length > 0);
  if (flags.exitCode && noteworthy) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .argument('<base>', 'the earlier git revision')
    .argument('[head]', 'the later one (default: HEAD)')
    .option('-C, --path <path>', 'a checkout, a folder in one, a bare mirror, or a folder of these', '.')
    .option('--merge-base', 'start where the head branched from the base, as a pull request does')
    .option('--work-tree', 'compare with the files on disk, committed or not')
    .addOption(new Option('-f, --format <format>', 'what to print').choices(Object.keys(WRITERS)).default('text'))
    .option('-o, --output <file>', 'write to this file instead of standard output')
    .option('--exit-code', 'exit 1 if anything differs, or a file of the head could not be scanned')
    .addOption(cacheFolderOption());
  addScanOptions(command).action(run);
}
