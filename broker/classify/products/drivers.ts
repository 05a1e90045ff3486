// Settings that pick a product by name: `adapter: postgresql`, `MAIL_MAILER=ses`, `ENGINE: django.db.backends.mysql`.
import type { Product } from '../../../shared/catalog/product.js';
import { variableName, type Catalog } from '../../catalog/catalog.js';
import type { Context } from '../../scan/context.js';
import { spellingsOf } from '../addresses/spellings.js';
import type { Judged } from '../verdict.js';

const PICKS =
  /(?:^|_)(?:ADAPTER|ENGINE|DIALECT|DRIVER|DRIVER_CLASS(?:_NAME)?|BACKEND|MAILER|(?:DB|QUEUE)_CONNECTION|(?:DB|DATABASE)_(?:TYPE|CLIENT)|DATASOURCE_(?:\w+_)?PROVIDER|CACHE_STORE|DELIVERY_METHOD)$/;

function productNamed(text: string, catalog: Catalog): Product | undefined {
  if (!/^[\w.]+$/.test(text)) return undefined;
  const name = text
    .toLowerCase()
    .replace(/^django\.(?:db|core\.\w+|contrib\.gis\.db)\.backends\.([a-z\d]+).*|^pdo_/, '$1');
  if (name.includes('.')) return catalog.byImport('pypi', text) ?? catalog.byImport('maven', text);
  const product = catalog.byScheme(name) ?? catalog.byId(name) ?? catalog.byId(`amazon-${name}`);
  return product && (product.kind === 'datastore' || product.category === 'email') ? product : undefined;
}

export function judgeDrivers({ services, settings, catalog }: Context): Judged[] {
  return services.services
    .filter(({ product }) => !product)
    .flatMap((service) =>
      settings(service).all.flatMap(({ key, value, file, line }): Judged[] => {
        if (!PICKS.test(variableName(key))) return [];
        const products = spellingsOf(value).flatMap((text) => productNamed(text, catalog) ?? []);
        return products.map((product) => ({
          subject: key,
          service,
          place: { file, line },
          verdict: { kind: 'product', product, reason: 'selected-driver' },
        }));
      }),
    );
}
