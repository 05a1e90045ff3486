// Runs a PostgreSQL server of the test's own, on loopback.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, mkdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { temporaryFolder } from './folders.js';
import { freePort } from './free-port.js';
import type { Owner } from './owner.js';
import { programPath } from './programs.js';

/** PostgreSQL refuses to run as root. */
const NOBODY = 65_534;

/** Only a `durable` one waits for the disk. */
export async function startPostgres(owner: Owner, { durable = false } = {}) {
  const folder = temporaryFolder(owner);
  const programs = dirname(realpathSync(programPath('initdb')));
  const data = join(folder, 'data');
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  mkdirSync(data, { mode: 0o700 });
  chmodSync(folder, 0o755);
  if (user) chownSync(data, user.uid, user.gid);
  const options = { ...user, cwd: folder, env: { LC_ALL: 'C' } };
  const setup = ['-D', data, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync'];
  await promisify(execFile)(join(programs, 'initdb'), setup, options);

  const port = await freePort();
  const settings = ['listen_addresses=127.0.0.1', 'unix_socket_directories=', `port=${port}`, `fsync=${durable}`];
  const args = ['-D', data, ...settings.flatMap((setting) => ['-c', setting])];
  const server = spawn(join(programs, 'postgres'), args, { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(server, 'exit');
  const quit = () => server.kill('SIGQUIT');
  process.once('exit', quit);
  owner.teardown(() => quit() && exited);
  await new Promise((resolve, reject) => {
    let log = '';
    server.stderr.on('data', (piece) => (log += piece).includes('ready to accept connections') && resolve(log));
    server.once('close', () => reject(new Error(`PostgreSQL did not start: ${log}`)));
  });

  const urlOf = (name: string) => `postgres://postgres@127.0.0.1:${port}/${name}`;
  async function execute(statement: string) {
    const client = new pg.Client(urlOf('postgres'));
    await client.connect();
    return (await client.query(statement).finally(() => client.end())).rows;
  }
  let made = 0;
  return {
    execute,
    /** Returns the URL of a new, empty database. */
    async createDatabase(): Promise<string> {
      const name = `portolan_${++made}`;
      await execute(`create database ${name}`);
      return urlOf(name);
    },
  };
}
