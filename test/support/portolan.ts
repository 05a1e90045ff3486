// Starts the built `portolan` as a real process.
import { spawn, type SpawnOptionsWithoutStdio } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../shared/package-path.js';
import type { Request } from '../../shared/wire/messages.js';
import type { Owner } from './owner.js';

/** The environment without the settings of whoever runs the tests. */
export function cleanEnvironment(more: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !/^PORTOLAN_|_proxy$|^NODE_OPTIONS$/i.test(name));
  return { ...Object.fromEntries(kept), XDG_CONFIG_HOME: packagePath('dist/no-config'), ...more };
}

/** `options.env` is added to a clean environment. */
export function startProgram(owner: Owner, program: string, args: string[], options: SpawnOptionsWithoutStdio = {}) {
  const child = spawn(program, args, { ...options, env: cleanEnvironment(options.env) });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([code]) => ({ code: code as number | null, ...output }));
  owner.teardown(() => void child.kill('SIGKILL'));
  return { child, output, ended };
}

export function startPortolan(owner: Owner, args: string[], env: NodeJS.ProcessEnv = {}) {
  return startProgram(owner, process.execPath, [packagePath('dist/portolan.js'), ...args], { env });
}

export function runPortolan(owner: Owner, args: string[], env: NodeJS.ProcessEnv = {}) {
  return startPortolan(owner, args, env).ended;
}

/** The messages in a state folder's egress log. */
export function sentMessages(state: string): Request[] {
  const file = join(state, 'egress.jsonl');
  if (!existsSync(file)) return [];
  return readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).message);
}
