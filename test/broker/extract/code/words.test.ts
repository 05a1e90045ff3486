import fc from 'fast-check';
import t from 'tap';
import { someWord } from '../../../../broker/extract/code/words.js';

t.test('someWord answers as a search of each word would, whatever was read before', async (t) => {
  const patterns = [/^get$/, /[uU]rl/, /^queue/i];
  const tests = patterns.map((pattern) => someWord(pattern));
  const pieces = fc.constantFrom('get', 'Url', 'URL', 'QUEUE', 'x', '_', '1', ' ', '.', 'é', '\n');
  const texts = fc.sample(fc.array(pieces), { seed: 1, numRuns: 500 }).map((parts) => parts.join(''));
  t.strictSame(
    texts.map((text) => tests.map((holds) => holds(text))),
    texts.map((text) => patterns.map((pattern) => text.split(/\W/).some((word) => pattern.test(word)))),
  );
});
