import t from 'tap';
import { parse } from 'tldts';
import { PRODUCTS } from '../../../shared/catalog/index.js';
import type { Product } from '../../../shared/catalog/product.js';

const perEcosystem = (lists) => Object.entries(lists).flatMap(([key, names]) => names.map((name) => `${key} ${name}`));

const SIGNS = {
  id: (product) => [product.id],
  name: (product) => [product.name],
  host: (product) => product.hosts,
  package: (product) => perEcosystem(product.packages),
  import: (product) => perEcosystem(product.imports),
  variable: (product) => product.variables,
  image: (product) => product.images,
  scheme: (product) => product.schemes,
  resource: (product) => product.resources,
  port: (product) => product.ports,
};

t.test('the catalog holds at least 600 vendors and stores', async (t) => {
  t.ok(PRODUCTS.filter((product) => product.kind !== 'service').length >= 600);
});

t.test('no sign belongs to two products', async (t) => {
  for (const [kind, signsOf] of Object.entries(SIGNS)) {
    const owners = new Map<string, Product>();
    const clashes = [];
    for (const product of PRODUCTS) {
      for (const sign of signsOf(product).map((each) => String(each).toLowerCase())) {
        if ((owners.get(sign) ?? product) !== product) clashes.push(sign);
        owners.set(sign, product);
      }
    }
    t.same(clashes, [], kind);
  }
});

t.test('every entry is well formed and can be found', async (t) => {
  const malformed = PRODUCTS.filter((product) => {
    const domains = product.hosts.map((entry) => entry.split('/')[0].split('.').slice(-2).join('.'));
    const signs = [SIGNS.host, SIGNS.package, SIGNS.import, SIGNS.variable, SIGNS.image, SIGNS.scheme];
    return (
      !/^[a-z0-9]+(-[a-z0-9]+)*$/.test(product.id) ||
      domains.some((domain) => domain.includes('*') || !parse(domain).isIcann) ||
      product.variables.some((name) => !/^[A-Z0-9]+(_[A-Z0-9]+)*$/.test(name)) ||
      signs.every((signsOf) => signsOf(product).length === 0)
    );
  });
  t.same(malformed, []);
});
