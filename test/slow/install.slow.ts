// Installs the package outside the checkout, as a user would. It needs the npm registry, and compiles for minutes.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import t from 'tap';
import { packagePath } from '../../shared/package-path.js';
import { temporaryFolder, writeFiles } from '../support/folders.js';
import type { Owner } from '../support/owner.js';
import { cleanEnvironment, startProgram } from '../support/portolan.js';
import { until } from '../support/waiting.js';

async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  const env = cleanEnvironment({ npm_config_local_prefix: undefined });
  return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: Infinity })).stdout.trim();
}

async function install(owner: Owner, source: string) {
  const project = writeFiles(temporaryFolder(owner), { 'package.json': '{ "private": true }' });
  const start = performance.now();
  await run(project, 'npm', 'install', source);
  const seconds = Math.round((performance.now() - start) / 1000);
  return { project, figures: `${seconds} s, ${Number.parseInt(await run(project, 'du', '-sm', 'node_modules'))} MB` };
}

const sources = {
  async tarball(owner: Owner) {
    const folder = temporaryFolder(owner);
    const printed = await run(packagePath(), 'npm', 'pack', '--pack-destination', folder);
    return join(folder, printed.split('\n').at(-1)!);
  },
  'git URL': async () => `git+file://${packagePath()}#${await run(packagePath(), 'git', 'rev-parse', 'HEAD')}`,
};

for (const [name, sourceOf] of Object.entries(sources)) {
  t.test(`from a ${name}`, async (t) => {
    const { project, figures } = await install(t, await sourceOf(t));
    t.comment(figures);
    const program = (name: string) => join(project, 'node_modules/.bin', name);
    t.match(
      await run(
        project,
        program('portolan-aggregator'),
        'token',
        'create',
        '--data',
        'data',
        '--org',
        'a',
        '--role',
        'reader',
      ),
      /^\S+$/,
    );

    const env = { PORTOLAN_KEY: await run(project, program('portolan'), 'keygen') };
    t.match(await startProgram(t, program('portolan'), ['doctor'], { env }).ended, {
      code: 0,
      stdout: /^ok +grammars/m,
    });

    const up = startProgram(t, program('portolan'), ['up', '--sample'], { cwd: project });
    await until(() => up.output.stdout.includes('Ctrl-C') || up.child.exitCode !== null);
    up.child.kill('SIGINT');
    t.match(await up.ended, { code: 0, stdout: /Twilio[^]*1 sent whole/ });

    const script =
      "import { scan } from 'portolan'; console.log((await scan('node_modules/portolan/docs/sample')).skipped)";
    t.equal(await run(project, process.execPath, '--input-type=module', '--eval', script), '[]');
  });
}
