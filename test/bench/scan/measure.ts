// Runs whole processes, one at a time.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cleanEnvironment } from '../../support/portolan.js';
import { usageOf } from '../watch/usage.js';

export interface Program {
  command: string;
  args: string[];
  cwd?: string;
}

const SAMPLE_MS = 10;

async function run({ command, args, cwd }: Program, watch?: (pid: number) => void): Promise<void> {
  const child = spawn(command, args, { cwd, env: cleanEnvironment(), stdio: ['ignore', 'ignore', 'pipe'] });
  let errors = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (errors = (errors + text).slice(-2000)));
  const timer = watch && setInterval(() => watch(child.pid!), SAMPLE_MS);
  const [code] = await once(child, 'close').finally(() => clearInterval(timer));
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${code}\n${errors}`);
}

export async function seconds(program: Program): Promise<number> {
  const start = performance.now();
  await run(program);
  return (performance.now() - start) / 1000;
}

/** The most that the process and its descendants held at once. Sampling costs time, so this run is not timed. */
export async function peakMegabytes(program: Program): Promise<number> {
  let peak = 0;
  await run(program, (pid) => (peak = Math.max(peak, usageOf(pid).megabytes)));
  return peak;
}
