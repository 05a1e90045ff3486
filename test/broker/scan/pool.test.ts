import { join } from 'node:path';
import t from 'tap';
import { Pool } from '../../../broker/scan/pool/pool.js';
import { eventually } from '../../support/waiting.js';

const task = join(import.meta.dirname, 'fixtures/task.js');

async function outcomesOf(names: string[], options: { workers?: number; task?: string } = {}) {
  const pool = new Pool({ task, settings: { suffix: '!' }, workers: 2, timeLimitSeconds: 1, ...options });
  const outcomes: string[] = [];
  try {
    await pool.run(
      names.map((name, size) => ({ name, size })),
      (job, outcome) => outcomes.push(outcome.kind === 'done' ? `${outcome.result}` : `${outcome.reason}: ${job.name}`),
    );
  } finally {
    pool.close();
  }
  return outcomes;
}

t.test('the largest job runs first', async (t) => {
  t.strictSame(await outcomesOf(['a', 'b', 'c'], { workers: 1 }), ['c!', 'b!', 'a!']);
});

t.test('a job that hangs, crashes or throws costs only itself', async (t) => {
  const good = Array.from({ length: 120 }, (_, index) => `job${index}`);
  const outcomes = await outcomesOf(['hang', ...good.slice(0, 60), 'crash', 'throw', ...good.slice(60), 'exit']);
  const failures = ['crashed: crash', 'crashed: exit', 'crashed: throw', 'too-slow: hang'];
  t.strictSame(outcomes.sort(), [...failures, ...good.map((name) => `${name}!`)].sort());
});

t.test('the workers do not get the key', async (t) => {
  process.env.PORTOLAN_KEY = 'planted';
  t.strictSame(await outcomesOf(['secret']), ['undefined']);
});

t.test('a task that does not load fails the run, and skips no file', async (t) => {
  await t.rejects(outcomesOf(['a'], { task: `${task}.absent` }), { message: /does not load/ });
});

t.test('closing rejects what has not finished', async (t) => {
  const pool = new Pool({ task, settings: {} });
  const running = pool.run([{ name: 'hang', size: 1 }], () => undefined);
  pool.close();
  await t.rejects(running, { message: 'The scan was stopped.' });
});

t.test('a warm pool replaces its workers after much work', async (t) => {
  const pool = new Pool({ task, settings: {}, keepWarm: true });
  t.teardown(() => pool.close());
  const pids = new Set<number>();
  const run = (count: number) =>
    pool.run(Array(count).fill({ name: 'pid', size: 1 }), (_, outcome) => {
      if (outcome.kind === 'done') pids.add(outcome.result as number);
    });
  await run(500);
  const isAlive = () => {
    try {
      return process.kill([...pids][0]!, 0);
    } catch {
      return false;
    }
  };
  t.equal(await eventually(isAlive, false), false);
  await run(1);
  t.equal(pids.size, 2);
});

t.test('any pool gives up its workers after a very long run, and starts new ones for the next', async (t) => {
  const pool = new Pool({ task, settings: {} });
  t.teardown(() => pool.close());
  const pids = new Set<number>();
  for (const count of [1, 1, 20_000, 1]) {
    await pool.run(Array(count).fill({ name: 'pid', size: 1 }), (_, outcome) => {
      if (outcome.kind === 'done') pids.add(outcome.result as number);
    });
  }
  t.equal(pids.size, 2);
});
