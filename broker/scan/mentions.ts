// Which files mention a name, without parsing them: each code file gets a Bloom filter of its identifiers.
import { wordsIn } from '../extract/code/words.js';

const BITS_PER_WORD = 20;
const PROBES = 8;

/** Each filter keeps as many of its low bits as it has room for. */
function placeOf(hash: number, probe: number): number {
  const mixed = Math.imul(hash ^ Math.imul(probe, 0x632be5ab), 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 8;
}

export function wordFilterOf(text: string): Uint8Array {
  const { hashes } = wordsIn(text);
  // From Node's pool, as an array with memory of its own is slow to make and to free.
  const filter = Buffer.allocUnsafe(2 ** Math.ceil(Math.log2((hashes.length * BITS_PER_WORD) / 8 + 8))).fill(0);
  for (const hash of hashes) {
    for (let probe = 0; probe < PROBES; probe++) {
      const bit = placeOf(hash, probe) & (filter.length * 8 - 1);
      filter[bit >>> 3] = (filter[bit >>> 3] ?? 0) | (1 << (bit & 7));
    }
  }
  return filter;
}

function placesOf(name: string): number[] {
  return wordsIn(name).hashes.flatMap((hash) => Array.from({ length: PROBES }, (_, probe) => placeOf(hash, probe)));
}

function holds(filter: Uint8Array, places: readonly number[]): boolean {
  for (const place of places) {
    const bit = place & (filter.length * 8 - 1);
    if (((filter[bit >>> 3] ?? 0) & (1 << (bit & 7))) === 0) return false;
  }
  return true;
}

/** Answers which of a repository's files mention a name. */
export class Mentions {
  private readonly answers = new Map<string, string[]>();
  private readonly earlierAnswers: ReadonlyMap<string, string[]> | undefined;
  private readonly all: [path: string, filter: Uint8Array][];
  private readonly changed: [path: string, filter: Uint8Array][];
  private readonly outdated: Set<string>;

  /** With the answers for an `earlier` state of the repository, only the files that differ are asked again. */
  constructor(
    private readonly filters: ReadonlyMap<string, Uint8Array>,
    earlier?: Mentions,
  ) {
    this.earlierAnswers = earlier?.answers;
    this.all = [...filters];
    this.changed = this.all.filter(([path, filter]) => earlier?.filters.get(path) !== filter);
    this.outdated = new Set(
      earlier?.all.filter(([path, filter]) => filters.get(path) !== filter).map(([path]) => path),
    );
  }

  /** The files that hold every identifier in `name`, and very rarely one that does not. Sorted. */
  of(name: string): string[] {
    let paths = this.answers.get(name);
    if (!paths) {
      const places = placesOf(name);
      const before = this.earlierAnswers?.get(name);
      paths = before?.filter((path) => !this.outdated.has(path)) ?? [];
      for (const file of before ? this.changed : this.all) if (holds(file[1], places)) paths.push(file[0]);
      this.answers.set(name, paths.sort());
    }
    return [...paths];
  }
}
