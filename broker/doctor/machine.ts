// The checks that need no network.
import { execFile } from 'node:child_process';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, PortolanError } from '../../shared/errors.js';
import { keysFromEnvironment } from '../anonymize/key.js';
import { loadConfig } from '../config/config.js';
import { listFiles } from '../discover/listing.js';
import { findRepositories } from '../discover/repositories.js';
import { GRAMMARS, type GrammarName } from '../syntax/grammar-list.js';
import { getParser } from '../syntax/grammars.js';
import { check, skipped, type Check } from './check.js';

export async function* checkMachine(
  paths: string[],
  flags: { state?: string; config?: string },
): AsyncGenerator<Check> {
  const { state, config } = flags;
  yield check('key', describeKey);
  yield check('config', async () => {
    const { path, reveal } = await loadConfig(config);
    return `${path ?? 'the defaults'}; names sent in the clear: ${reveal.join(', ') || 'none'}`;
  });
  yield state === undefined
    ? skipped('state', 'Pass --state to check it.')
    : check('state', () => describeState(state));
  yield check('git', describeGit);
  if (paths.length === 0) yield skipped('paths', "Name the broker's paths to check them.");
  for (const path of paths) yield check('paths', () => describePath(path));
  yield check('grammars', describeGrammars);
}

function describeKey(): string {
  const { current, previous } = keysFromEnvironment();
  return `its id is ${current.id}${previous ? `, and it replaces ${previous.id}` : ''}`;
}

async function describeState(state: string): Promise<string> {
  let folder = resolve(state);
  while (!existsSync(folder)) folder = dirname(folder);
  try {
    if (!statSync(folder).isDirectory()) throw new Error(`${folder} is not a folder`);
    accessSync(folder, constants.R_OK | constants.W_OK | constants.X_OK);
  } catch (error) {
    throw new PortolanError(
      `Cannot keep state in ${state}: ${messageOf(error)}`,
      'Choose a folder that this user can write.',
    );
  }
  const { default: Database } = await import('better-sqlite3');
  // It is a native module, which a change of Node.js breaks.
  try {
    new Database(':memory:').close();
  } catch (error) {
    throw new PortolanError(`SQLite does not load: ${messageOf(error)}`, 'Install Portolan again with this Node.js.');
  }
  return `${state} ${existsSync(state) ? 'is writable' : 'can be created'}`;
}

async function describeGit(): Promise<string> {
  try {
    return (await promisify(execFile)('git', ['--version'], { cwd: parse(process.execPath).root })).stdout.trim();
  } catch (error) {
    throw new PortolanError(`Cannot start git: ${messageOf(error)}`, 'Install git and put it on the PATH.');
  }
}

async function describePath(path: string): Promise<string> {
  const { repositories, problems } = await findRepositories([path]);
  const errors: unknown[] = problems.map(({ error }) => error);
  let files = 0;
  for (const { source } of repositories) {
    try {
      files += (await listFiles(source)).paths.length;
    } catch (error) {
      errors.push(error);
    }
  }
  const advice = 'Check the path, that it is mounted, and that this user can read it.';
  if (errors.length > 0) throw new PortolanError(errors.map(messageOf).join('\n'), advice);
  if (files === 0) throw new PortolanError(`${path} holds no files.`, advice);
  return `${path} (repositories: ${repositories.length}, files: ${files})`;
}

function describeGrammars(): string {
  const names = Object.keys(GRAMMARS) as GrammarName[];
  try {
    for (const name of names) getParser(name).parse('x');
  } catch (error) {
    if (error instanceof PortolanError) throw error;
    throw new PortolanError(
      `Tree-sitter does not load: ${messageOf(error)}`,
      'Install Portolan again on this machine.',
    );
  }
  return `all ${names.length} load`;
}
