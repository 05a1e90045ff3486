import fc from 'fast-check';
import t from 'tap';
import { Mentions, wordFilterOf } from '../../../broker/scan/mentions.js';

t.test('no word of a text is missed', async (t) => {
  const piece = fc.oneof(fc.stringMatching(/^\w{1,12}$/), fc.string({ unit: 'binary' }));
  const holdsEveryWord = fc.property(fc.array(piece), (pieces) => {
    const text = pieces.join('.');
    const mentions = new Mentions(new Map([['a', wordFilterOf(text)]]));
    return (text.match(/\w+/g) ?? []).every((word) => mentions.of(word).length === 1);
  });
  t.equal(fc.check(holdsEveryWord, { seed: 1, numRuns: 300 }).counterexample, null);
});

t.test('other words, and parts of words, are seldom found', async (t) => {
  const files = Array.from({ length: 200 }, (_, file) => ({
    path: `${file}`,
    words: wordFilterOf(Array.from({ length: 50 + file }, (_, word) => `name${file}_${word}`).join(' ')),
  }));
  const mentions = new Mentions(new Map(files.map(({ path, words }) => [path, words])));
  t.strictSame(mentions.of('name7_3'), ['7']);
  const falseHits = Array.from({ length: 500 }, (_, index) => mentions.of(`name${index}`)).flat();
  t.ok(falseHits.length < (500 * 200) / 2000, `${falseHits.length} in 100,000`);
});

t.test('earlier answers are brought up to date', async (t) => {
  const filter = wordFilterOf('host');
  const earlier = new Mentions(new Map(['deleted', 'edited', 'same'].map((path) => [path, filter])));
  earlier.of('host');
  const now = { added: wordFilterOf('host port'), edited: wordFilterOf('port'), same: filter };
  const mentions = new Mentions(new Map(Object.entries(now)), earlier);
  t.strictSame(
    [mentions.of('host'), mentions.of('port')],
    [
      ['added', 'same'],
      ['added', 'edited'],
    ],
  );
});
