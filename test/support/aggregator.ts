// Starts the built aggregator as a real process on loopback.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Inventory } from '../../shared/inventory/document.js';
import { packagePath } from '../../shared/package-path.js';
import type { AnonymousPlace } from '../../shared/wire/messages.js';
import { temporaryFolder } from './folders.js';
import type { Owner } from './owner.js';

const PROGRAM = packagePath('dist/portolan-aggregator.js');

interface AggregatorOptions {
  /** The SQLite folder. Without this or `databaseUrl`, a temporary one. */
  data?: string;
  databaseUrl?: string;
  port?: number;
  /** Further flags for `serve`. */
  args?: string[];
}

export function runAggregator(...args: string[]): Promise<{ code: number; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    execFile(process.execPath, [PROGRAM, ...args], (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code ?? -1) : 0, stdout, stderr }),
    );
  });
}

/** To restart one, stop it and start another with its `data` and `port`. */
export async function startAggregator(owner: Owner, options: AggregatorOptions = {}) {
  const data = options.databaseUrl ? '' : (options.data ?? temporaryFolder(owner));
  const location = options.databaseUrl ? ['--database-url', options.databaseUrl] : ['--data', data];
  const args = [PROGRAM, 'serve', ...location, '--port', String(options.port ?? 0), ...(options.args ?? [])];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
  let logs = '';
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (piece) => (logs += piece));
  const exited = once(child, 'exit').then(([code]) => code as number | null);
  /** Resolves to the exit code. */
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return exited;
  };
  owner.teardown(() => stop('SIGKILL'));
  const url = await new Promise<string>((resolve, reject) => {
    child.once('message', (message: { url: string }) => resolve(message.url));
    child.once('close', () => reject(new Error(`The aggregator did not start: ${logs}`)));
  });

  /** Runs another command on the same database, and returns what it prints. */
  async function command(...words: string[]): Promise<string> {
    const { code, stdout, stderr } = await runAggregator(...words, ...location);
    if (code !== 0) throw new Error(stderr);
    return stdout.trim();
  }
  const token = (role: 'broker' | 'reader' | 'admin', org = 'acme') =>
    command('token', 'create', '--org', org, '--role', role);
  const readers = new Map<string, Promise<string>>();

  /** A GET under /api/v1 with a reader's token. It throws unless the answer is 200. */
  async function get<Body>(path: string, org = 'acme'): Promise<Body> {
    if (!readers.has(org)) readers.set(org, token('reader', org));
    const headers = { authorization: `Bearer ${await readers.get(org)}` };
    const response = await fetch(`${url}/api/v1${path}`, { headers });
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
    return (await response.json()) as Body;
  }
  const inventory = (org = 'acme') => get<Inventory<AnonymousPlace>>('/inventory', org);

  return {
    url,
    port: Number(new URL(url).port),
    data,
    child,
    exited,
    stop,
    command,
    token,
    get,
    inventory,
    logs: () => logs,
  };
}

export type Aggregator = Awaited<ReturnType<typeof startAggregator>>;
