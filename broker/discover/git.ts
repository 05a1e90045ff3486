// The only place that starts git. A repository's own configuration can name programs, so this runs only commands that
// never call filters, hooks or diff drivers, and turns off the two things that those commands could still start: the
// file system monitor, and fetching missing objects.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { devNull } from 'node:os';
import { parse } from 'node:path';
import { codeOf, messageOf, PortolanError } from '../../shared/errors.js';

type ReadOnlyCommand = 'cat-file' | 'ls-files' | 'ls-tree' | 'rev-list' | 'merge-base' | 'rev-parse';
type GitArguments = [ReadOnlyCommand, ...string[]];

/** Naming the git folder outright trusts this one repository, whoever owns it. */
interface GitPlace {
  gitDir: string;
  workTree?: string;
}

const SETTINGS = [
  'core.fsmonitor=',
  'core.untrackedCache=false',
  `core.hooksPath=${devNull}`,
  `core.excludesFile=${devNull}`,
  'protocol.allow=never',
  // Each worker has a git process, which would otherwise keep 96 MB of deltas and map whole packs.
  'core.deltaBaseCacheLimit=16m',
  'core.packedGitWindowSize=4m',
  'core.packedGitLimit=32m',
];

const TIME_LIMIT_MS = 5 * 60_000;

export function startGit({ gitDir, workTree }: GitPlace, command: GitArguments): ChildProcessWithoutNullStreams {
  const place = [`--git-dir=${gitDir}`, ...(workTree ? ['-C', workTree, `--work-tree=${workTree}`] : [])];
  const child = spawn('git', ['--no-pager', ...SETTINGS.flatMap((setting) => ['-c', setting]), ...place, ...command], {
    // Not the repository, where a relative entry of PATH could find a program named git.
    cwd: parse(process.execPath).root,
    env: {
      PATH: process.env.PATH,
      SystemRoot: process.env.SystemRoot,
      LC_ALL: 'C',
      GIT_ALLOW_PROTOCOL: 'none',
      GIT_CONFIG_GLOBAL: devNull,
      GIT_CONFIG_NOSYSTEM: '1',
      GIT_LITERAL_PATHSPECS: '1',
      GIT_NO_LAZY_FETCH: '1',
      GIT_NO_REPLACE_OBJECTS: '1',
      GIT_OPTIONAL_LOCKS: '0',
      GIT_TERMINAL_PROMPT: '0',
    },
    windowsHide: true,
  });
  // When git ends early, its exit code tells why.
  child.stdin.on('error', () => undefined);
  return child;
}

interface GitOutput {
  output: string;
  /** What git wrote to standard error although it succeeded. */
  complaints: string;
}

export function git(place: GitPlace, command: GitArguments, input = ''): Promise<GitOutput> {
  return new Promise((resolve, reject) => {
    const child = startGit(place, command);
    const timer = setTimeout(() => child.kill('SIGKILL'), TIME_LIMIT_MS);
    const chunks: Buffer[] = [];
    let complaints = '';
    child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (complaints += text));
    child.on('error', (cause) => {
      clearTimeout(timer);
      const advice = codeOf(cause) === 'ENOENT' ? 'Install git and put it on the PATH.' : undefined;
      reject(new PortolanError(`Cannot start git: ${messageOf(cause)}`, advice, { cause }));
    });
    child.on('close', (code, signal) => {
      clearTimeout(timer);
      if (code === 0) return resolve({ output: Buffer.concat(chunks).toString(), complaints });
      const cause = complaints.trim().split('\n').at(-1) || `it ended with ${signal ?? code}`;
      reject(new PortolanError(`git cannot read ${place.workTree ?? place.gitDir}: ${cause}`));
    });
    child.stdin.end(input);
  });
}
