export const CATEGORIES = [
  'ai',
  'advertising',
  'analytics',
  'business',
  'cache',
  'cdn',
  'cloud',
  'commerce',
  'content',
  'crm',
  'database',
  'developer',
  'email',
  'feature-flags',
  'finance',
  'identity',
  'infrastructure',
  'maps',
  'media',
  'messaging',
  'monitoring',
  'object-storage',
  'payment',
  'public-data',
  'queue',
  'search',
  'security',
  'shipping',
  'social',
  'support',
  'other',
] as const;
export type Category = (typeof CATEGORIES)[number];

export const ECOSYSTEMS = ['npm', 'go', 'maven', 'pypi', 'gem', 'composer', 'nuget', 'cargo', 'swift', 'c'] as const;
export type Ecosystem = (typeof ECOSYSTEMS)[number];

/** A vendor's product, a store, or a self-hosted tool. In the lists, a final `*` matches any ending. */
export interface Product {
  id: string;
  name: string;
  category: Category;
  /** `service` is a tool that the organization runs, such as Zipkin. */
  kind: 'third_party' | 'datastore' | 'service';
  /** Whether the vendor runs it. The organization then has one component for it, and otherwise one per instance. */
  hosted: boolean;
  /**
   * Each covers its subdomains, and may have `*` labels and a path. A bare domain also serves pages for people, so it
   * needs a sign that it is called; anything more exact is an endpoint.
   */
  hosts: string[];
  /** Names in manifests. For Maven, `group:artifact`, or a group alone for all its artifacts. */
  packages: Partial<Record<Ecosystem, string[]>>;
  /** Modules and namespaces, where they are not named like the package. Each covers what is below it. */
  imports: Partial<Record<Ecosystem, string[]>>;
  /** Beginnings of variables and settings, in upper case with underscores. */
  variables: string[];
  /** Without registry or tag. One with no slash matches in any namespace. */
  images: string[];
  /** Of URLs and JDBC connection strings. */
  schemes: string[];
  /** Terraform resource types. */
  resources: string[];
  /** Its default ports. */
  ports: number[];
}

type List = 'hosts' | 'variables' | 'images' | 'schemes' | 'resources' | Ecosystem;

const IMPORT_LISTS = { java: 'maven', python: 'pypi', php: 'composer', csharp: 'nuget', ruby: 'gem' } as const;

/** The short form that the built-in entries are written in: each list is one string, separated by spaces. */
export type Listing = { name: string; ports?: number[] } & Partial<Record<List | keyof typeof IMPORT_LISTS, string>>;

const words = (list: string | undefined): string[] => (list ? list.split(' ') : []);

function expand(shared: Pick<Product, 'category' | 'kind' | 'hosted'>, listings: Record<string, Listing>): Product[] {
  return Object.entries(listings).map(([id, listing]) => {
    const packages: Product['packages'] = {};
    const imports: Product['imports'] = {};
    for (const ecosystem of ECOSYSTEMS) if (listing[ecosystem]) packages[ecosystem] = words(listing[ecosystem]);
    for (const language of Object.keys(IMPORT_LISTS) as (keyof typeof IMPORT_LISTS)[]) {
      if (listing[language]) imports[IMPORT_LISTS[language]] = words(listing[language]);
    }
    return {
      id,
      name: listing.name,
      ...shared,
      hosts: words(listing.hosts),
      packages,
      imports,
      variables: words(listing.variables),
      images: words(listing.images),
      schemes: words(listing.schemes),
      resources: words(listing.resources),
      ports: listing.ports ?? [],
    };
  });
}

type Group = (category: Category, listings: Record<string, Listing>) => Product[];

export const vendors: Group = (category, listings) => expand({ category, kind: 'third_party', hosted: true }, listings);
export const hostedStores: Group = (category, listings) =>
  expand({ category, kind: 'datastore', hosted: true }, listings);
export const stores: Group = (category, listings) => expand({ category, kind: 'datastore', hosted: false }, listings);
export const tools: Group = (category, listings) => expand({ category, kind: 'service', hosted: false }, listings);
