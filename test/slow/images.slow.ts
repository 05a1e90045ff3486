// Builds both images' contents from their Dockerfiles, and runs them as their own user, who can write only the state.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import type { Inventory } from '../../shared/inventory/document.js';
import { packagePath } from '../../shared/package-path.js';
import { temporaryFolder } from '../support/folders.js';
import { startProgram } from '../support/portolan.js';
import { until } from '../support/waiting.js';
import { buildImage, makeContext } from './dockerfile.js';

const skip = process.getuid?.() !== 0 && 'NOT TESTED: only root can start a program as another user';

t.test('the images', { skip }, async (t) => {
  const folder = temporaryFolder(t);
  chmodSync(folder, 0o755);
  const context = makeContext(join(folder, 'context'));

  async function image(name: string) {
    const built = await buildImage(packagePath(`deploy/docker/${name}.Dockerfile`), context, join(folder, name));
    const { uid, cwd, root } = built;
    const size = Number.parseInt(execFileSync('du', ['-sm', root], { encoding: 'utf8' }));
    t.comment(`${name}: ${size} MB on Node.js ${process.version}; not run: ${built.notRun.join() || 'nothing'}`);
    t.equal(uid, 1000);
    const start = ([program, ...args]: string[], env = {}) =>
      startProgram(t, program!, args, {
        uid,
        gid: uid,
        cwd,
        env: { HOME: '/nonexistent', TMPDIR: '/nonexistent', ...built.env, ...env },
      });
    return {
      ...built,
      run: (args: string[], env = {}) => start([...built.entrypoint, ...args], env),
      isHealthy: async () => (await start(built.healthcheck).ended).code === 0,
    };
  }

  const aggregator = await image('aggregator');
  const files = readdirSync(aggregator.root, { recursive: true, encoding: 'utf8' });
  t.strictSame(
    files.filter((file) => /tree-sitter|\/grammars\//.test(file)),
    [],
  );
  t.strictSame(
    files.filter((file) => file.endsWith('/typescript')),
    [],
  );
  t.notOk(await aggregator.isHealthy());
  // The image's own command, kept on loopback.
  const server = aggregator.run([...aggregator.cmd, '--host', '127.0.0.1']);
  await until(aggregator.isHealthy);
  const token = async (role: string) => {
    const data = join(aggregator.root, 'var/lib/portolan');
    return (
      await aggregator.run(['token', 'create', '--data', data, '--org', 'acme', '--role', role]).ended
    ).stdout.trim();
  };

  const broker = await image('broker');
  // Repositories that root owns, as a mount of another user's files.
  const work = join(folder, 'work');
  cpSync(packagePath('docs/sample'), work, { recursive: true });
  const git = (...args: string[]) =>
    execFileSync('git', ['-C', work, '-c', 'user.name=a', '-c', 'user.email=a@example.com', ...args]);
  git('init', '--quiet');
  git('add', '.');
  git('commit', '--quiet', '--message', 'Start');
  git('clone', '--quiet', '--mirror', '.', join(broker.root, 'source/shop.git'));
  const watching = broker.run(broker.cmd, {
    PORTOLAN_AGGREGATOR: 'http://127.0.0.1:7420',
    PORTOLAN_KEY: (await broker.run(['keygen']).ended).stdout,
    PORTOLAN_TOKEN: await token('broker'),
  });
  await until(() => watching.output.stderr.includes('"snapshot"') || watching.child.exitCode !== null);
  t.ok(await broker.isHealthy(), watching.output.stderr);

  const headers = { authorization: `Bearer ${await token('reader')}` };
  const { components, skipped } = (await (
    await fetch('http://127.0.0.1:7420/api/v1/inventory', { headers })
  ).json()) as Inventory<object>;
  t.strictSame([components.filter(({ kind }) => kind === 'service').length, skipped], [6, []]);
  for (const { child, ended } of [watching, server]) {
    child.kill('SIGTERM');
    t.equal((await ended).code, 0);
  }
});
