import { groupBy } from '../group-by.js';
import type { Component, Evidence, Graph } from '../inventory/document.js';

const KIND_ORDER = ['service', 'datastore', 'third_party', 'internal'];

function sortedBy<T>(items: Iterable<T>, keyOf: (item: T) => string): T[] {
  const unique = new Map<string, T>();
  for (const item of items) unique.set(keyOf(item), item);
  return [...unique].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, item]) => item);
}

/** `{ [name]: values }`, sorted and without repeats, or nothing where there are none. */
function listed<Name extends string>(name: Name, values: string[]): Partial<Record<Name, string[]>> {
  return values.length > 0 ? ({ [name]: [...new Set(values)].sort() } as Record<Name, string[]>) : {};
}

function evidenceKey(evidence: Evidence<object>): string {
  const { repository, reason, file, line, id } = evidence as Evidence<{ file?: string; line?: number; id?: string }>;
  return [repository, file ?? id, String(line ?? 0).padStart(9, '0'), reason].join('\0');
}

/** Joins the items that have one key, and their evidence. */
function merge<Item extends { evidence: Evidence<object>[] }>(
  items: Item[],
  keyOf: (item: Item) => string,
  join: (first: Item, all: Item[]) => Omit<Item, 'evidence'>,
): Item[] {
  return sortedBy(groupBy(items, keyOf), ([key]) => key).map(([, all]) => {
    const evidence = sortedBy(
      all.flatMap((item) => item.evidence),
      evidenceKey,
    );
    return { ...join(all[0], all), evidence } as Item;
  });
}

function joinComponents<Place>(first: Component<Place>, all: Component<Place>[]): Omit<Component<Place>, 'evidence'> {
  const { id, kind, name, catalog, category } = first;
  const routes = sortedBy(
    all.flatMap((each) => each.routes ?? []),
    (route) => `${route.path}\0${route.method}`,
  );
  return {
    id,
    kind,
    name,
    ...(catalog !== undefined && { catalog }),
    ...(category !== undefined && { category }),
    hosts: [...new Set(all.flatMap((each) => each.hosts))].sort(),
    ...((kind === 'service' || routes.length > 0) && { routes }),
  };
}

/** Merges parts of a graph into one, in an order that does not depend on theirs. */
export function mergeGraphs<Place extends object>(parts: readonly Graph<Place>[]): Graph<Place> {
  return {
    components: merge(
      parts.flatMap((part) => part.components),
      ({ kind, name, id }) => `${KIND_ORDER.indexOf(kind)}${name.toLowerCase()}\0${id}`,
      joinComponents,
    ),
    connections: merge(
      parts.flatMap((part) => part.connections),
      ({ from, to }) => `${from} ${to}`,
      ({ from, to }, all) => ({
        from,
        to,
        ...listed(
          'queues',
          all.flatMap((each) => each.queues ?? []),
        ),
      }),
    ),
    data: merge(
      parts.flatMap((part) => part.data),
      ({ type, component }) => `${type}\0${component}`,
      ({ type, component }, all) => ({
        type,
        component,
        ...listed(
          'subjects',
          all.flatMap((each) => each.subjects ?? []),
        ),
      }),
    ),
    flows: merge(
      parts.flatMap((part) => part.flows),
      ({ type, from, to }) => `${type}\0${from} ${to}`,
      ({ type, from, to }, all) => {
        // The weakest path decides, and encryption can be undone.
        const protection = all.some((each) => each.protection === 'encrypted') ? 'encrypted' : 'hashed';
        return { type, from, to, ...(all.every((each) => each.protection) && { protection }) } as const;
      },
    ),
    candidates: merge(
      parts.flatMap((part) => part.candidates),
      ({ host, reason }) => `${host}\0${reason}`,
      ({ host, reason }) => ({ host, reason }),
    ),
  };
}
