import type { Product } from './product.js';
import { STORES } from './products/stores.js';
import { TOOLS } from './products/tools.js';

/** The built-in public catalog. Ids go on the wire and into stored data: never rename or remove one. */
export const PRODUCTS: readonly Product[] = [...STORES, ...TOOLS];

const byId = new Map(PRODUCTS.map((product) => [product.id, product]));

export function productById(id: string): Product | undefined {
  return byId.get(id);
}
