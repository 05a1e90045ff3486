import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import t from 'tap';
import { packagePath } from '../../shared/package-path.js';
import { bytecodePath, compile } from '../../shared/precompiled.js';

t.test('V8 takes the stored bytecode', async (t) => {
  for (const name of ['portolan', 'extract-task', 'urls-task', 'query-task'])
    t.equal(compile(name, readFileSync(bytecodePath(name))).cachedDataRejected, false, name);
});

t.test('a V8 that refuses it gives the same inventory', async (t) => {
  const args = [packagePath('dist/portolan.js'), 'scan', packagePath('docs/sample'), '--no-cache', '--format', 'json'];
  const scan = (NODE_OPTIONS: string) =>
    execFileSync(process.execPath, args, { env: { ...process.env, NODE_OPTIONS }, encoding: 'utf8', stdio: 'pipe' });
  // Bytecode holds only under the flags that it was stored with.
  t.equal(scan('--max-old-space-size=777'), scan(''));
});
