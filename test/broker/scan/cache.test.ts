import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { Cache } from '../../../broker/scan/cache.js';
import { temporaryFolder } from '../../support/folders.js';

const MEGABYTE = 2 ** 20;

function using<Result>(folder: string, action: (cache: Cache) => Result, warnings: string[] = []): Result {
  const cache = new Cache(folder, MEGABYTE, (message) => warnings.push(message));
  try {
    return action(cache);
  } finally {
    cache.close();
  }
}

t.test('entries last, in a file that only its owner reads', async (t) => {
  const folder = join(temporaryFolder(t), 'state');
  using(folder, (cache) => cache.put('a\0b', { json: '"é"', words: Buffer.from([1, 2]) }));
  t.strictSame(
    using(folder, (cache) => [cache.get('a\0b'), cache.get('a\0c'), cache.holdsAny('a\0'), cache.holdsAny('b')]),
    [{ json: '"é"', words: Buffer.from([1, 2]) }, undefined, true, false],
  );
  t.strictSame(
    [folder, join(folder, 'cache-1.db')].map((path) => statSync(path).mode & 0o777),
    [0o700, 0o600],
  );
});

t.test('it stays within its limit by dropping the oldest', async (t) => {
  const folder = temporaryFolder(t);
  using(folder, (cache) => {
    for (let index = 0; index < 5000; index++) cache.put(`${index}`, { json: 'x'.repeat(1000) });
  });
  const bytes = readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  t.ok(bytes <= MEGABYTE, `${bytes} bytes`);
  t.strictSame(
    using(folder, (cache) => ['0', '4999'].map((key) => cache.holdsAny(key))),
    [false, true],
  );
});

t.test('damage gives no wrong value, and is mended', async (t) => {
  const damages: [string, (file: string) => void, number][] = [
    ['overwritten', (file) => writeFileSync(file, 'not a database'.repeat(100)), 1],
    ['cut off', (file) => truncateSync(file, 20_000), 1],
    ['one letter', (file) => writeFileSync(file, readFileSync(file, 'latin1').replace('right', 'wrong'), 'latin1'), 0],
  ];
  for (const [name, damage, warned] of damages) {
    const folder = temporaryFolder(t);
    const warnings: string[] = [];
    using(folder, (cache) => cache.put('key', { json: 'right' }));
    damage(join(folder, 'cache-1.db'));
    t.equal(
      using(folder, (cache) => cache.get('key'), warnings),
      undefined,
      name,
    );
    using(folder, (cache) => cache.put('key', { json: 'again' }), warnings);
    t.equal(
      using(folder, (cache) => cache.get('key')?.json, warnings),
      'again',
    );
    t.strictSame(warnings, Array(warned).fill(`The cache ${folder}/cache-1.db is damaged, and is being rebuilt.`));
  }
});

t.test('a cache that cannot be made is done without, with one warning', async (t) => {
  const file = join(temporaryFolder(t), 'file');
  writeFileSync(file, '');
  const warnings: string[] = [];
  t.strictSame(
    using(file, (cache) => [cache.get('a'), cache.get('b')], warnings),
    [undefined, undefined],
  );
  t.equal(warnings.length, 1);
  t.match(warnings[0], /cannot be used/);
});
