// One service is spelled in many ways: `Basket.API`, `basket-api`, `acme/shop-basket:1.2`, `basketservice`.
import { posix } from 'node:path';
import { folderOf } from './folders.js';

const LAYOUT_FOLDER = /^(?:src|source|main|cmd|app|code|html|www)$/i;
const ROLE_ENDING = /(?:(?:micro)?service|svc|server|srv|api|application|app|deployment|deploy|container|v\d)+$/;
const MAX_NAME = 100;

export const isHostName = (name: string): boolean => /^[a-z\d][\w.-]*$/.test(name) && name.length <= MAX_NAME;

export const plain = (name: string): string =>
  name
    .slice(0, MAX_NAME)
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');

/** The name without endings that only say that it is a service. */
export const stem = (name: string): string => plain(name).replace(ROLE_ENDING, '') || plain(name);

/** The last segment of an image, without registry, tag and digest. */
export const imageName = (image: string): string => posix.basename(image.replace(/@.*/, '')).replace(/:.*/, '');

/** What a folder is called. `cart/src` is called `cart`; the root has no name of its own. */
export function folderName(folder: string): string | undefined {
  let named = folder;
  while (named.includes('/') && LAYOUT_FOLDER.test(posix.basename(named))) named = folderOf(named);
  return named === '' || named === 'src' ? undefined : posix.basename(named);
}

/** The ends of a name that start at a word: `shop-order-api` gives `order-api` and `api`. */
function tailsOf(name: string): string[] {
  const words = name.slice(0, MAX_NAME).split(/[-_.]/);
  return words.slice(1).map((_, index) => words.slice(index + 1).join('-'));
}

/** Finds things by a name that may be spelled a little differently. An ambiguous name finds nothing. */
export class NameIndex<T> {
  private readonly byKey = new Map<string, Set<T>>();

  add(item: T, names: Iterable<string>): void {
    for (const name of names) {
      const tails = tailsOf(name).map((tail) => `tail ${stem(tail)}`);
      for (const key of [
        `name ${plain(name)}`,
        `stem ${stem(name)}`,
        ...tails,
        `head ${stem(name.split(/[-_.]/, 1)[0] ?? '')}`,
      ])
        this.byKey.set(key, (this.byKey.get(key) ?? new Set<T>()).add(item));
    }
  }

  /** Differs only in case and punctuation. */
  exact(name: string): T | undefined {
    return this.only(`name ${plain(name)}`);
  }

  /** May also differ by an ending such as `-service`, by a prefix such as the product's name, or by a further word. */
  similar(name: string): T | undefined {
    const keys = [`name ${plain(name)}`, `stem ${stem(name)}`, `tail ${stem(name)}`];
    const tails = tailsOf(name).flatMap((tail) => [`name ${plain(tail)}`, `stem ${stem(tail)}`]);
    const key = [
      ...keys,
      ...tails.filter((tail) => !/ (?:service|server|api|app)$/.test(tail)),
      `head ${stem(name)}`,
    ].find((each) => this.byKey.has(each));
    return key === undefined ? undefined : this.only(key);
  }

  private only(key: string): T | undefined {
    const [first, second] = this.byKey.get(key) ?? [];
    return second === undefined ? first : undefined;
  }
}
