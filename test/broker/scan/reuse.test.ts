import t from 'tap';
import { reusing } from '../../../broker/scan/reuse.js';

t.test('work is repeated exactly when an answer that it used has changed', async (t) => {
  const memory = new Map();
  let runs = 0;
  const analyze = async (files: Record<string, string>) => {
    const questions = { read: async (path: string) => ({ text: files[path] ?? '' }) };
    const result = await reusing(memory, 'test', questions, async ({ read }) => {
      runs++;
      return (await read((await read('start')).text)).text;
    });
    return [result, runs];
  };
  t.strictSame(await analyze({ start: 'a', a: 'one' }), ['one', 1]);
  t.strictSame(await analyze({ start: 'a', a: 'one', b: 'unused' }), ['one', 1]);
  t.strictSame(await analyze({ start: 'a', a: 'two' }), ['two', 2]);
  t.strictSame(await analyze({ start: 'b', a: 'two' }), ['', 3]);
  t.strictSame(await analyze({ start: 'b', b: 'new' }), ['new', 4]);
});
