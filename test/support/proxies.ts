// Real proxies on loopback: tinyproxy on the broker's side, and nginx before the aggregator.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import { join } from 'node:path';
import { temporaryFolder } from './folders.js';
import { freePort } from './free-port.js';
import type { Owner } from './owner.js';
import { programPath } from './programs.js';
import { until } from './waiting.js';

async function start(owner: Owner, program: string, args: string[], config: (port: number, folder: string) => string) {
  const folder = temporaryFolder(owner);
  chmodSync(folder, 0o755);
  const port = await freePort();
  writeFileSync(join(folder, 'config'), config(port, folder));
  const child = spawn(programPath(program), [...args, '-c', join(folder, 'config')], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const exited = once(child, 'exit');
  owner.teardown(() => (child.kill(), exited));
  await until(async () => {
    if (child.exitCode !== null) throw new Error(`${program} did not start`);
    const socket = net.connect(port, '127.0.0.1');
    return once(socket, 'connect').then(
      () => socket.destroy(),
      () => undefined,
    );
  });
  return { port, log: () => readFileSync(join(folder, 'log'), 'utf8') };
}

/** It tunnels only to `allowedPort`, and only for the user `broker` with this password. */
export function startTinyproxy(owner: Owner, allowedPort: number, password: string) {
  return start(
    owner,
    'tinyproxy',
    ['-d'],
    (port, folder) =>
      `Listen 127.0.0.1\nPort ${port}\nConnectPort ${allowedPort}\nBasicAuth broker ${password}\nLogFile "${folder}/log"\nLogLevel Connect\n`,
  );
}

/** `server` is the inside of a server block, without its `listen`. It serves TLS. */
export function startNginx(owner: Owner, server: string) {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  return start(
    owner,
    'nginx',
    ['-e', 'stderr'],
    (port, folder) => `
    daemon off; master_process off; pid ${folder}/pid; error_log stderr crit; events {}
    http {
      access_log ${folder}/log;
      ${temporary.map((name) => `${name}_temp_path ${folder}/${name};`).join(' ')}
      server { listen 127.0.0.1:${port} ssl; ${server} }
    }`,
  );
}
