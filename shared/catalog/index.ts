import type { Product } from './product.js';
import { AMAZON } from './products/amazon.js';
import { BUSINESS } from './products/business.js';
import { CLOUD } from './products/cloud.js';
import { COMMUNICATION } from './products/communication.js';
import { CONTENT } from './products/content.js';
import { DATABASES } from './products/databases.js';
import { GOOGLE } from './products/google.js';
import { IDENTITY } from './products/identity.js';
import { OBSERVABILITY } from './products/observability.js';
import { PAYMENT } from './products/payment.js';
import { STORES } from './products/stores.js';
import { TOOLS } from './products/tools.js';

/** The built-in public catalog. Ids go on the wire and into stored data: never rename or remove one. */
export const PRODUCTS: readonly Product[] = [
  ...DATABASES,
  ...STORES,
  ...TOOLS,
  ...AMAZON,
  ...BUSINESS,
  ...CLOUD,
  ...COMMUNICATION,
  ...CONTENT,
  ...GOOGLE,
  ...IDENTITY,
  ...OBSERVABILITY,
  ...PAYMENT,
];

const byId = new Map(PRODUCTS.map((product) => [product.id, product]));

export function productById(id: string): Product | undefined {
  return byId.get(id);
}
