// Joins manifests with imports: which products does a service's code use through a library?
import type { Product } from '../../../shared/catalog/product.js';
import type { DependencyFact, ImportFact } from '../../extract/facts.js';
import type { Located } from '../../resolve/repository-facts.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';
import { dismissed, type Judged, type Verdict } from '../verdict.js';
import { productOfPackage } from './package-names.js';

/** Packages that act by being present: a framework or the runtime loads them. */
const LOADS_ITSELF =
  /starter|agent|apm|driver|jdbc|connector|appender|logback|log4j|registry|binder|sinks|bundle|mailer|notifier|dd-?trace|newrelic/i;

/** Words that many packages hold, and that so say nothing about which one an import means. */
const COMMON_WORDS =
  /^(?:api|sdk|client|core|java|php|python|net|com|org|spring|framework|cloud|google|microsoft|azure|aws|amazon|amazonaws|apache|django|laravel|symfony|league|services?|data|auth|extensions)$/;

/** Folders of scripts for the developers, whose imports are installed for development alone. */
const SCRIPTS = /(?:^|\/)(?:scripts?|tools|hack)\/(?:[^/]+\/)?[^/]+$/;

const used = (product: Product): Verdict => ({ kind: 'product', product, reason: 'catalog-package' });

/** The product behind an import. A name taken from a broad package can be the more exact: `google.cloud.storage`. */
export function productOfImport(
  fact: Omit<ImportFact, 'kind' | 'line'>,
  { catalog }: Pick<Context, 'catalog'>,
): Product[] {
  const { ecosystem, module, bindings } = fact;
  const separator = ecosystem === 'npm' ? '/' : '.';
  const exact = bindings.flatMap(({ name }) =>
    name === '*' || name === 'default' ? [] : (catalog.byImport(ecosystem, module + separator + name) ?? []),
  );
  return exact.length > 0 ? [...new Set(exact)] : [catalog.byImport(ecosystem, module) ?? []].flat();
}

function actsByPresence({ ecosystem, name }: DependencyFact, product: Product): boolean {
  const isDriver = !product.hosted && product.kind === 'datastore';
  // Bundler requires every gem, Composer's packages register themselves, and Swift packages are named by URL.
  return isDriver || ecosystem === 'gem' || ecosystem === 'composer' || LOADS_ITSELF.test(name);
}

/** Where a package's name does not give its namespace, an import that shares a telling word with it is taken as its use. */
function seemsImported({ ecosystem, name }: DependencyFact, modules: ReadonlySet<string>): boolean {
  if (ecosystem === 'npm' || ecosystem === 'go' || ecosystem === 'cargo') {
    const module = (ecosystem === 'cargo' ? name.replaceAll('-', '_') : name).toLowerCase();
    return [...modules].some(
      (other) => other === module || other.startsWith(module + (ecosystem === 'cargo' ? '.' : '/')),
    );
  }
  const words = name
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter((word) => word.length > 2 && !COMMON_WORDS.test(word));
  return [...modules].some((module) => words.some((word) => module.includes(word)));
}

export function judgePackages(context: Context): Judged[] {
  const { repository, services, catalog } = context;
  const judged: Judged[] = [];
  const imported = new Map<Service, { products: Set<Product>; modules: Set<string> }>(
    services.services.map((service) => [service, { products: new Set(), modules: new Set() }]),
  );
  const productsOf = new Map<string, Product[]>();

  for (const { file, fact } of repository.all('import')) {
    const key = `${fact.ecosystem} ${fact.module} ${fact.bindings.map(({ name }) => name).join()}`;
    let products = productsOf.get(key);
    if (!products) productsOf.set(key, (products = productOfImport(fact, context)));
    for (const service of services.ownersOf(file)) {
      imported.get(service)?.modules.add(fact.module.toLowerCase());
      for (const product of products) {
        const isDeclared = ({ fact: each }: Located<DependencyFact>): boolean =>
          productOfPackage(each, catalog) === product;
        const isTooling =
          SCRIPTS.test(file) && service.dependencies.length > 0 && !service.dependencies.some(isDeclared);
        const verdict = isTooling ? dismissed('not-at-runtime') : used(product);
        imported.get(service)?.products.add(product);
        judged.push({ subject: fact.module, service, place: { file, line: fact.line }, verdict });
      }
    }
  }

  const add = (service: Service, { file, fact }: Located<DependencyFact>, verdict: Verdict): void => {
    judged.push({ subject: fact.name, service, place: { file, line: fact.line }, verdict });
  };
  for (const [service, { products, modules }] of imported) {
    for (const dependency of service.dependencies) {
      const { fact } = dependency;
      const product = productOfPackage(fact, catalog);
      if (!product) continue;
      const isUsed = products.has(product) || actsByPresence(fact, product) || seemsImported(fact, modules);
      add(service, dependency, isUsed ? used(product) : dismissed('never-imported'));
    }
  }
  for (const dependency of repository.all('dependency')) {
    const { file, fact } = dependency;
    if (fact.scope === 'runtime' || !catalog.byPackage(fact.ecosystem, fact.name)) continue;
    for (const service of services.ownersOf(file)) add(service, dependency, dismissed('not-at-runtime'));
  }
  return judged.map((each) => (isUmbrella(each, judged) ? { ...each, verdict: dismissed('umbrella') } : each));
}

/** A package for a whole platform adds nothing once the code shows which of its products it uses. */
function isUmbrella({ service, verdict }: Judged, all: Judged[]): boolean {
  if (verdict.kind !== 'product' || !/^(?:firebase|azure)$/.test(verdict.product.id)) return false;
  const part = verdict.product.id === 'azure' ? /^azure-/ : /^fire(?:base-|store)/;
  return all.some(
    (other) => other.service === service && other.verdict.kind === 'product' && part.test(other.verdict.product.id),
  );
}
