import type { Owner } from './owner.js';
import { startPortolan } from './portolan.js';
import { until } from './waiting.js';

/** Starts `portolan view` on a free port. */
export async function startView(owner: Owner, flags: string[], env: NodeJS.ProcessEnv) {
  const { child, output, ended } = startPortolan(owner, ['view', '--port', '0', ...flags], env);
  await until(() => output.stdout.includes('\n') || child.exitCode !== null);
  const [url, origin, token] = /^(\S+)\/#token=(\S+)/.exec(output.stdout) ?? [];
  if (!url) throw new Error(output.stderr);
  const get = (path: string) => fetch(`${origin}/api/v1/${path}`, { headers: { authorization: `Bearer ${token}` } });
  return { url, origin: origin!, token: token!, get, child, ended };
}
