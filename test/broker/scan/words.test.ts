import fc from 'fast-check';
import t from 'tap';
import { filesMentioning, wordFilterOf } from '../../../broker/scan/words.js';

t.test('no word of a text is missed', async (t) => {
  const piece = fc.oneof(fc.stringMatching(/^\w{1,12}$/), fc.string({ unit: 'binary' }));
  const holdsEveryWord = fc.property(fc.array(piece), (pieces) => {
    const text = pieces.join('.');
    const files = [{ path: 'a', words: wordFilterOf(text) }];
    return (text.match(/\w+/g) ?? []).every((word) => filesMentioning(files, word).length === 1);
  });
  t.equal(fc.check(holdsEveryWord, { seed: 1, numRuns: 300 }).counterexample, null);
});

t.test('other words, and parts of words, are seldom found', async (t) => {
  const files = Array.from({ length: 200 }, (_, file) => ({
    path: `${file}`,
    words: wordFilterOf(Array.from({ length: 50 + file }, (_, word) => `name${file}_${word}`).join(' ')),
  }));
  t.strictSame(filesMentioning(files, 'name7_3'), ['7']);
  const falseHits = Array.from({ length: 500 }, (_, index) => filesMentioning(files, `name${index}`)).flat();
  t.ok(falseHits.length < (500 * 200) / 2000, `${falseHits.length} in 100,000`);
});
