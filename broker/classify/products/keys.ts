// Integrations that are known only by the names of their variables and settings.
import type { Product } from '../../../shared/catalog/product.js';
import { variableName, type Catalog } from '../../catalog/catalog.js';
import { CONNECTING_ENDS } from '../../extract/addresses/fact.js';
import type { Service } from '../../resolve/service-map.js';
import type { Setting } from '../../resolve/settings.js';
import type { Context } from '../../scan/context.js';
import type { Judged, Verdict } from '../verdict.js';

const CONNECTS = new RegExp(`(?:^|_)(?:${CONNECTING_ENDS})(?:_\\d+)?$|^PGHOST$`);

/** A credential that is named after any product: `TRELLO_APP_KEY`, `registration.github.client-id`. */
const CREDENTIAL = /(?:^|_)(?:([a-z\d]+)_)?([a-z\d]+)_(?:api|app|client|consumer|oauth)_(?:key|secret|token|id)$/;

/** In a file of data, `github.user_id` is a column. */
const COLUMN =
  /[a-z](?<!client|app|application|account|project|tracking|measurement|pixel|vendor|merchant|tenant|key|container)[_.-]id$/;

/** An application's own prefix, or one such as `NEXT_PUBLIC_`, may come before the product's. */
const MAX_PREFIX_WORDS = 2;

/** The product that a key is named after. */
export function productOfKey(key: string, catalog: Catalog): Product | undefined {
  const words = variableName(key).split('_');
  for (let skipped = 0; skipped <= Math.min(MAX_PREFIX_WORDS, words.length - 1); skipped++) {
    const product = catalog.byVariable(words.slice(skipped).join('_'));
    if (product) return product;
  }
  const [, first = '', last = ''] = CREDENTIAL.exec(words.join('_').toLowerCase()) ?? [];
  const named = catalog.byPlainName(first + last) ?? catalog.byPlainName(last);
  // `ACME_STREAM_API_KEY` is as likely the key of Acme's own stream.
  return named?.hosted &&
    named.id !== 'azure' &&
    (first === '' || last.length > 6 || /^(?:registration|oauth2?|auth|public)$/.test(first))
    ? named
    : undefined;
}

export function judgeKeys(context: Context, settingsOf: (service: Service) => readonly Setting[]): Judged[] {
  const { repository, services, catalog } = context;
  const products = new Map<string, Product | undefined>();
  const verdictOn = (key: string): Verdict | undefined => {
    if (!products.has(key))
      products.set(key, CONNECTS.test(variableName(key)) && !COLUMN.test(key) ? productOfKey(key, catalog) : undefined);
    const product = products.get(key);
    return product && { kind: 'product', product, reason: 'catalog-variable' };
  };

  const judged: Judged[] = [];
  for (const { file, fact } of repository.all('key')) {
    const verdict = verdictOn(fact.key);
    if (!verdict) continue;
    for (const service of services.ownersOf(file)) {
      judged.push({ subject: fact.key, service, place: { file, line: fact.line }, verdict });
    }
  }
  // A product's own image is set up by variables with its name, as in `POSTGRES_HOST_AUTH_METHOD`.
  for (const service of services.services.filter(({ product }) => !product)) {
    for (const { key, value, file, line } of settingsOf(service)) {
      // A label in a form is no setting.
      const verdict = value.some((part) => typeof part === 'string' && /\w \w+ \w/.test(part))
        ? undefined
        : verdictOn(key);
      if (verdict) judged.push({ subject: key, service, place: { file, line }, verdict });
    }
  }
  return judged;
}
