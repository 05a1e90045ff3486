import { PRODUCTS, productById } from '../../shared/catalog/index.js';
import type { Ecosystem, Product } from '../../shared/catalog/product.js';
import type { Entry } from '../../shared/inventory/findings.js';
import { HostTable, type HostMatch } from './host-table.js';
import { NameTable } from './name-table.js';

/** `spring.data.mongodb.uri`, `sentryDsn` and `Redis__Host` as `SPRING_DATA_MONGODB_URI`, `SENTRY_DSN`, `REDIS_HOST`. */
export function variableName(key: string): string {
  return key
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/[^A-Za-z\d]+/g, '_')
    .toUpperCase();
}

/** How a package is most likely named in an import. */
function importName(ecosystem: Ecosystem, name: string): string | undefined {
  if (ecosystem === 'maven') return name.includes(':') ? undefined : name;
  if (ecosystem === 'composer') return undefined;
  return ecosystem === 'pypi' || ecosystem === 'cargo' ? name.replaceAll('-', '_') : name;
}

function packageName(ecosystem: Ecosystem, name: string): string {
  return ecosystem === 'pypi' || ecosystem === 'cargo' ? name.replace(/[_.]/g, '-') : name;
}

/** The built-in products and the user's own, which come first. Each table is made when it is first asked. */
export class Catalog {
  private readonly products: readonly Product[];
  private readonly tables = new Map<string, NameTable<Product>>();
  private hosts?: HostTable;

  constructor(private readonly own: readonly Product[] = []) {
    this.products = [...own, ...PRODUCTS];
  }

  byId(id: string): Product | undefined {
    return this.own.find((product) => product.id === id) ?? productById(id);
  }

  /** By its id without hyphens, as other names spell it: `newrelic`. */
  byPlainName(name: string): Product | undefined {
    return this.table('name', (product) => [product.id.replaceAll('-', '')]).get(name);
  }

  /** How findings name a product. The id of a user's own product is the user's text. */
  entry(product: Product): Entry<string> {
    return productById(product.id) ? { builtin: product.id } : { custom: product.id };
  }

  byEntry(entry: Entry<string>): Product | undefined {
    return this.byId('builtin' in entry ? entry.builtin : entry.custom);
  }

  byHost(host: string, path = ''): HostMatch | undefined {
    return this.hostTable().get(host, path);
  }

  /** The product whose hosts lie in a registrable domain, if only one has any there. */
  byDomain(domain: string): Product | undefined {
    return this.hostTable().ownerOf(domain);
  }

  private hostTable(): HostTable {
    if (!this.hosts) {
      this.hosts = new HostTable();
      for (const product of this.products) for (const entry of product.hosts) this.hosts.add(entry, product);
    }
    return this.hosts;
  }

  /** By a dependency's name in a manifest. */
  byPackage(ecosystem: Ecosystem, name: string): Product | undefined {
    const table = this.table(`package ${ecosystem}`, (product) =>
      (product.packages[ecosystem] ?? []).map((each) => packageName(ecosystem, each)),
    );
    if (ecosystem === 'go') return table.getWithin(name, '/');
    return table.get(packageName(ecosystem, name)) ?? (ecosystem === 'maven' ? table.getWithin(name, ':') : undefined);
  }

  /** By the module or namespace that code imports. */
  byImport(ecosystem: Ecosystem, module: string): Product | undefined {
    const table = this.table(`import ${ecosystem}`, (product) => [
      ...(product.imports[ecosystem] ?? []),
      ...(product.packages[ecosystem] ?? []).flatMap((name) => importName(ecosystem, name) ?? []),
    ]);
    return table.getWithin(module, ['npm', 'go', 'c'].includes(ecosystem) ? '/' : './');
  }

  /** By the beginning of a variable or setting, under any naming convention. */
  byVariable(key: string): Product | undefined {
    return this.table('variable', (product) => product.variables).getWithin(variableName(key), '_');
  }

  /** By an image reference, with or without registry, tag and digest. */
  byImage(reference: string): Product | undefined {
    const table = this.table('image', (product) => product.images);
    const segments = reference.replace(/@.*|:[^/]*$/g, '').split('/');
    return table.get(segments.slice(-2).join('/')) ?? table.get(segments.at(-1) ?? '');
  }

  /** By a URL scheme. A driver after `+` is ignored, as in `postgresql+asyncpg`. */
  byScheme(scheme: string): Product | undefined {
    return this.table('scheme', (product) => product.schemes).getWithin(scheme, '+');
  }

  /** By a Terraform resource type. */
  byResource(type: string): Product | undefined {
    return this.table('resource', (product) => product.resources).get(type);
  }

  byPort(port: number): Product | undefined {
    return this.table('port', (product) => product.ports.map(String)).get(String(port));
  }

  private table(name: string, patternsOf: (product: Product) => string[]): NameTable<Product> {
    let table = this.tables.get(name);
    if (!table) {
      this.tables.set(name, (table = new NameTable()));
      for (const product of this.products) for (const pattern of patternsOf(product)) table.add(pattern, product);
    }
    return table;
  }
}
