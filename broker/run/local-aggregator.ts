// The aggregator of `portolan up`. It is a process of its own and gets no key, like one on another machine.
import { execFile, fork } from 'node:child_process';
import { promisify } from 'node:util';
import { PortolanError } from '../../shared/errors.js';
import { packagePath } from '../../shared/package-path.js';

const PROGRAM = packagePath('dist/portolan-aggregator.js');

interface LocalAggregator {
  url: string;
  ended: Promise<void>;
  stop(): Promise<void>;
}

function environment(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('PORTOLAN_')));
}

export async function createLocalToken(data: string, role: 'broker' | 'reader'): Promise<string> {
  const command = [PROGRAM, 'token', 'create', '--data', data, '--org', 'local', '--role', role];
  return (await promisify(execFile)(process.execPath, command, { env: environment() })).stdout.trim();
}

export async function startLocalAggregator(data: string, port: number): Promise<LocalAggregator> {
  const child = fork(PROGRAM, ['serve', '--data', data, '--port', String(port), '--log-level', 'warn'], {
    env: environment(),
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    // Ctrl-C then reaches only this process, which stops the broker first. The aggregator ends when the channel does.
    detached: process.platform !== 'win32',
  });
  const ended = new Promise<void>((resolve) => child.once('exit', () => resolve()));
  const url = await new Promise<string>((resolve, reject) => {
    child.once('message', (message: { url: string }) => resolve(message.url));
    child.on('error', reject);
    void ended.then(() => reject(new PortolanError('The aggregator did not start.')));
  });
  return {
    url,
    ended,
    stop() {
      if (child.connected) child.disconnect();
      return ended;
    },
  };
}
