// Sorts containers into those that run the repository's own code, and those that run something else.
import type { Product } from '../../../shared/catalog/product.js';
import { groupBy } from '../../../shared/group-by.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { Container } from './containers.js';
import { nearest } from './folders.js';
import type { Images } from './images.js';
import { imageName, plain, stem } from './names.js';
import { type Source, WEB_SERVERS } from './sources.js';

/** Something that is deployed here and built elsewhere. */
export interface Deployed {
  containers: [Container, ...Container[]];
  product?: Product;
  /** The folder of the one service that it is deployed for. */
  scope?: string;
}

const CHORE =
  /(?:^|[-_.])(?:init|setup|migrate|migrations?|seed|seeder|flyway|liquibase|wait|createbuckets?|certbot)(?:$|[-_.])|(?:^|[-_.])tests?(?:$|[-_.])|(?<!la|con|at)test$/;
/** A word that makes `mongo-express` or `kafka-ui` a tool for the product, and not the product. */
const COMPANION =
  /ui|admin|express|exporter|manage|console|commander|insight|dashboard|client|connect|proxy|pool|operator|backup|service|api|app/;

/** Gives each source its containers, and returns the others. */
export function sortContainers(
  containers: Container[],
  sources: ReadonlyMap<string, Source>,
  images: Images,
  catalog: Catalog,
): Deployed[] {
  const scopeOf = ({ file }: Container): string => nearest(sources, file)?.folder ?? '';
  const sourceOf = (container: Container): Source | undefined => {
    const { product, context } = container;
    const isStock = product?.kind === 'datastore' || (product && WEB_SERVERS.has(product.id) && context === undefined);
    return isStock ? undefined : images.runBy(container);
  };
  const deployed: Deployed[] = [];
  const isBuilt = (list: Container[]): number => Number(list.some(({ context }) => context !== undefined));
  const byName = [...groupBy(containers, ({ fact }) => fact.name).values()];
  for (const named of byName.sort((a, b) => isBuilt(b) - isBuilt(a))) {
    const isShared = named.some((container) => scopeOf(container) === '');
    const identityOf = (container: Container): string | undefined => {
      const { product, context } = container;
      if (product?.kind !== 'datastore') return context === undefined ? undefined : sourceOf(container)?.folder;
      return isShared || product.category === 'queue' || product.id === 'zookeeper'
        ? product.id
        : `${product.id} ${scopeOf(container)}`;
    };
    for (const group of distinct(named, identityOf)) {
      const [first, ...others] = group;
      if (!first || CHORE.test(first.fact.name) || group.every(({ fact }) => fact.oneShot)) continue;
      const product = group.find((container) => container.product)?.product;
      const telling = group.filter((container) => container.product === product);
      const source = [...telling.filter(({ context }) => context !== undefined), ...telling]
        .map(sourceOf)
        .find(Boolean);
      if (source && (isBuilt(group) || !runsBeside(group, source))) source.containers.push(...group);
      else if (group.some(({ fact, context }) => fact.image !== undefined || context !== undefined)) {
        const scope =
          isShared || group.some((container) => scopeOf(container) !== scopeOf(first)) ? undefined : scopeOf(first);
        deployed.push({ containers: [first, ...others], product: product ?? productByName(first, catalog), scope });
      }
    }
  }
  return mergeAlternatives(deployed);
}

function isSameImage(image: string, { fact }: Container): boolean {
  return image === imageName(fact.image ?? '') || plain(image).includes(plain(fact.name));
}

/** `flagd` beside a `flagd-ui` that the same file builds is another program with a similar name. */
function runsBeside(group: Container[], source: Source): boolean {
  const differs = (container: Container, built: Container): boolean => {
    const image = imageName(container.fact.image ?? '');
    return built.context !== undefined && built.file === container.file && image !== '' && !isSameImage(image, built);
  };
  return (
    source.folder !== '' && group.some((container) => source.containers.some((built) => differs(container, built)))
  );
}

/** Containers of one name are one thing, unless they are known to differ. An override file joins the closest. */
function distinct(named: Container[], identityOf: (container: Container) => string | undefined): Container[][] {
  const groups = groupBy(named, identityOf);
  const vague = groups.get(undefined) ?? [];
  groups.delete(undefined);
  const known = [...groups.values()];
  if (known.length === 0) return [vague];
  const folder = ({ file }: Container): string => file.replace(/[^/]*$/, '');
  for (const container of vague)
    (known.find((group) => group.some((other) => folder(other) === folder(container))) ?? known[0])?.push(container);
  return known;
}

/** An image of the organization's own is often named after the product inside: `acme/shop-mongodb`. */
function productByName({ fact }: Container, catalog: Catalog): Product | undefined {
  for (const name of [imageName(fact.image ?? ''), fact.name]) {
    const words = name.split(/[-_.]/);
    const products = words.map((word) => catalog.byImage(word.replace(/\d+$/, '')));
    // A log shipper is named with its destination, as in `fluentd-elasticsearch`; but `zipkin-mysql` is a MySQL.
    const shipper = words.findIndex((word) => /^(?:fluentd|filebeat|logstash)$/.test(word));
    const at = shipper >= 0 ? shipper : products.findLastIndex(Boolean);
    if (at >= 0) return words.slice(at + 1).some((word) => COMPANION.test(word)) ? undefined : products[at];
  }
  return undefined;
}

/** Compose's `mysql` and Kubernetes's `shop-mysql` are the same store, run in two ways. */
function mergeAlternatives(deployed: Deployed[]): Deployed[] {
  const kindOf = ({ product, containers: [{ fact }] }: Deployed): string =>
    product?.id ?? (imageName(fact.image ?? '') || fact.name);
  return [...groupBy(deployed, kindOf).values()].flatMap((instances) => {
    const merged: Deployed[] = [];
    for (const instance of instances) {
      const twin = merged.find((other) => areAlternatives(other, instance, instances));
      if (twin) twin.containers.push(...instance.containers);
      else merged.push(instance);
    }
    return merged;
  });
}

function areAlternatives(a: Deployed, b: Deployed, instances: Deployed[]): boolean {
  const { product } = a;
  const isOwnStore = product?.kind === 'datastore' && product.category !== 'queue';
  if (isOwnStore && a.scope !== b.scope && a.scope !== undefined && b.scope !== undefined) return false;
  if (a.containers.some(({ file }) => b.containers.some((other) => other.file === file))) return false;
  const namesOf = ({ containers }: Deployed): string[] =>
    containers.flatMap(({ fact }) => [fact.name, ...fact.aliases]).map(stem);
  if (namesOf(a).some((name) => namesOf(b).includes(name))) return true;

  const isCalledAfterProduct = (instance: Deployed): boolean =>
    namesOf(instance).some((name) => product && ['db', product.id, ...product.images].map(plain).includes(name));
  if (isCalledAfterProduct(a) && isCalledAfterProduct(b)) return true;
  const platforms = instances.flatMap(({ containers }) => [...new Set(containers.map(({ fact }) => fact.platform))]);
  return new Set(platforms).size === platforms.length;
}
