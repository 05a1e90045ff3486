import { productById } from '../catalog/index.js';
import type { Product } from '../catalog/product.js';
import { groupBy } from '../group-by.js';
import type { DataType, Sensitivity } from '../taxonomy/data-type.js';
import { builtinDataType, DATA_TYPES } from '../taxonomy/data-types.js';
import type { Component, ComponentKind, Connection, Evidence, Flow, HeldData, Inventory } from './document.js';

/** A file and line where those are known, and an evidence id where they are not. */
export interface AnyPlace {
  id?: string;
  file?: string;
  line?: number;
  steps?: { file: string; line: number; note: string }[];
}

/** The organization's own products and data types. */
export interface OwnEntries {
  catalog: Pick<Product, 'id' | 'name' | 'category' | 'hosted'>[];
  dataTypes: Pick<DataType, 'id' | 'name' | 'category' | 'sensitivity'>[];
}

interface TypeDescription {
  id: string;
  name: string;
  category: string;
  sensitivity: Sensitivity | 'unknown';
}

export const KIND_NAMES: Record<ComponentKind, string> = {
  service: 'Service',
  datastore: 'Data store',
  third_party: 'Third party',
  internal: 'Internal host',
};

const WEIGHTS = ['personal', 'unknown', 'confidential', 'credential', 'payment', 'health', 'special', 'criminal'];

export const alphabetically = new Intl.Collator('en', { numeric: true }).compare;

/** In alphabetical order, without repeats. */
export function distinct(texts: Iterable<string>): string[] {
  return [...new Set(texts)].sort(alphabetically);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

/** Answers questions about an inventory, with real names or with pseudonyms. */
export class Lookup<Place extends AnyPlace = AnyPlace> {
  private readonly byId: Map<string, Component<Place>>;
  readonly callsFrom: (id: string) => Connection<Place>[];
  readonly callsTo: (id: string) => Connection<Place>[];
  readonly flowsFrom: (id: string) => Flow<Place>[];
  readonly flowsTo: (id: string) => Flow<Place>[];
  readonly heldBy: (id: string) => HeldData<Place>[];

  constructor(
    readonly inventory: Inventory<Place>,
    private readonly own: OwnEntries = { catalog: [], dataTypes: [] },
  ) {
    const indexed = <Item>(items: Item[], keyOf: (item: Item) => string): ((id: string) => Item[]) => {
      const groups = groupBy(items, keyOf);
      return (id) => groups.get(id) ?? [];
    };
    this.byId = new Map(inventory.components.map((component) => [component.id, component]));
    this.callsFrom = indexed(inventory.connections, ({ from }) => from);
    this.callsTo = indexed(inventory.connections, ({ to }) => to);
    this.flowsFrom = indexed(inventory.flows, ({ from }) => from);
    this.flowsTo = indexed(inventory.flows, ({ to }) => to);
    this.heldBy = indexed(inventory.data, ({ component }) => component);
  }

  component(id: string): Component<Place> | undefined {
    return this.byId.get(id);
  }

  /** Of a component, or `log`. */
  name(id: string): string {
    const component = this.byId.get(id);
    if (!component) return id;
    return (component.name === component.catalog && this.ownProduct(component)?.name) || component.name;
  }

  product(component: Component<Place>): OwnEntries['catalog'][number] | undefined {
    return productById(component.catalog ?? '') ?? this.ownProduct(component);
  }

  category(component: Component<Place>): string | undefined {
    return component.category ?? this.ownProduct(component)?.category;
  }

  /** Whether another company runs it: a third party, or a hosted store such as Amazon S3. */
  isVendor(component: Component<Place> | undefined): boolean {
    return component?.kind === 'third_party' || (component?.kind === 'datastore' && !!this.product(component)?.hosted);
  }

  vendors(): Component<Place>[] {
    return this.byName(this.inventory.components.filter((component) => this.isVendor(component)));
  }

  byName(components: Component<Place>[]): Component<Place>[] {
    return components.toSorted((a, b) => alphabetically(this.name(a.id), this.name(b.id)));
  }

  /** The names of the components that connect to this one. */
  users(id: string): string[] {
    return distinct([...this.callsTo(id), ...this.flowsTo(id)].map(({ from }) => this.name(from)));
  }

  /** The types that a component declares, receives or sends. */
  typesOf(id: string): string[] {
    return distinct([...this.heldBy(id), ...this.flowsTo(id), ...this.flowsFrom(id)].map(({ type }) => type));
  }

  type(id: string): TypeDescription {
    const known = builtinDataType(id) ?? this.own.dataTypes.find((type) => type.id === id);
    return known ?? { id, name: id, category: 'other', sensitivity: 'unknown' };
  }

  /** A type of unknown sensitivity counts, so that it is not overlooked. */
  isSensitive(type: string): boolean {
    return this.type(type).sensitivity !== 'personal';
  }

  /** The most sensitive types first, and within one sensitivity as the taxonomy lists them. */
  byWeight(types: string[]): string[] {
    const weightOf = (id: string): number => WEIGHTS.indexOf(this.type(id).sensitivity);
    const positionOf = (id: string): number => DATA_TYPES.findIndex((type) => type.id === id);
    return types.toSorted((a, b) => weightOf(b) - weightOf(a) || positionOf(a) - positionOf(b) || alphabetically(a, b));
  }

  /** `Password (hashed)` */
  carried({ type, protection }: Pick<Flow<Place>, 'type' | 'protection'>): string {
    return `${this.type(type).name}${protection ? ` (${protection})` : ''}`;
  }

  /** A path that starts with its repository when there are several. */
  path(repository: string, file: string): string {
    if (file === '.') return repository;
    return this.inventory.repositories.length > 1 ? `${repository}/${file}` : file;
  }

  /** `pay/charge.go:12`, or an evidence id. */
  place({ repository, file, line, id }: Evidence<AnyPlace>): string {
    return file === undefined ? (id ?? '') : `${this.path(repository, file)}:${line}`;
  }

  private ownProduct({ catalog }: Component<Place>): OwnEntries['catalog'][number] | undefined {
    return this.own.catalog.find(({ id }) => id === catalog);
  }
}
