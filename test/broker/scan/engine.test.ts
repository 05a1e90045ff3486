import t from 'tap';
import { tuneEngine } from '../../../broker/scan/engine.js';

// A flag that changes how V8 stores compiled code ends this process with a segmentation fault.
t.test('patterns that ran before the engine was tuned still run after it', async (t) => {
  const patterns = Array.from({ length: 50 }, (_, index) => new RegExp(`^(?:a|b)+${index}$`));
  const matching = (text: string) => patterns.findIndex((pattern) => pattern.test(text));
  t.equal(matching('ab49'), 49);
  tuneEngine();
  t.strictSame([matching('ba48'), matching('größe €'), matching('a7')], [48, -1, 7]);
});
