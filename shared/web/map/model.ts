// The boxes and lines of one view of the map. The larger the view, the more it folds away.
import { groupBy } from '../../group-by.js';
import type { Arrow } from '../../inventory/arrows.js';
import type { Component, ComponentKind } from '../../inventory/document.js';
import { counted, distinct, KIND_NAMES, type AnyPlace, type Lookup } from '../../inventory/lookup.js';
import { printable } from '../../terminal.js';
import { arrowId, type Address } from '../address.js';
import { nameOf, titleOf } from '../parts.js';
import { filtered, typeTest, type Subgraph } from './filter.js';
import { groupsOf, type Group } from './groups.js';

/** Beyond this many components, a store with one user is drawn inside that user's box. */
const FOLD_ABOVE = 36;
const GROUP_ABOVE = 80;
const MOST_NEIGHBOURS = 20;

export const PLURALS: Record<ComponentKind, [string, string]> = {
  service: ['service', 'services'],
  datastore: ['data store', 'data stores'],
  third_party: ['third party', 'third parties'],
  internal: ['internal host', 'internal hosts'],
};

/** What a box handles or a line carries, from the least weighty. */
export const TONES = ['plain', 'personal', 'sensitive'] as const;
export type Tone = (typeof TONES)[number];

export interface Box {
  id: string;
  kind: ComponentKind | 'log';
  title: string;
  subtitle: string;
  /** Whether the subtitle names stores that are folded into the box. */
  withStores: boolean;
  /** The names of the data types that it handles, the sensitive ones first. */
  data: string[];
  tone: Tone;
  /** For a group, the value of `open` that shows its members. */
  opens?: string;
}

export interface Line {
  id: string;
  from: string;
  to: string;
  tone: Tone;
  description: string;
  /** How many arrows it stands for. */
  count: number;
}

export interface MapModel {
  boxes: Box[];
  lines: Line[];
  /** The box that each component is drawn as or in. */
  homes: Map<string, string>;
  /** The groups that are open, from the outside in. */
  trail: { title: string; open: string }[];
}

type Member = Component<AnyPlace>;
type Placed = Group & { opens: string };

function dataOf(lookup: Lookup, types: string[]): Pick<Box, 'data' | 'tone'> {
  const sorted = lookup.byWeight([...new Set(types)]);
  const tone = sorted[0] === undefined ? 'plain' : lookup.isSensitive(sorted[0]) ? 'sensitive' : 'personal';
  return { data: sorted.map((type) => printable(lookup.type(type).name)), tone };
}

function subtitleOf(lookup: Lookup, component: Member): string {
  const product = lookup.product(component)?.name;
  const category = lookup.category(component);
  if (product && product !== lookup.name(component.id)) return printable(product);
  if (category) return titleOf(category);
  return component.routes?.length ? counted(component.routes.length, 'route') : KIND_NAMES[component.kind];
}

/** Each store that the organization runs for one service alone, and that service. */
function privateStores(lookup: Lookup, { ids, arrows }: Subgraph, focus?: string): Map<string, string> {
  const owners = new Map<string, string>();
  if (ids.size <= FOLD_ABOVE) return owners;
  const callers = new Set(arrows.map(({ from }) => from));
  for (const [id, [only, second]] of groupBy(arrows, ({ to }) => to)) {
    const store = lookup.component(id);
    const isOwn = store?.kind === 'datastore' && !lookup.isVendor(store) && !callers.has(id);
    if (isOwn && only && !second && id !== focus && only.from !== focus) owners.set(id, only.from);
  }
  return owners;
}

/** Follows `open` down through the groups, and gives what is drawn alone, what in groups, and the arrows left. */
function arranged(
  lookup: Lookup,
  all: Member[],
  arrows: Arrow[],
  { open, focus }: Address,
): { alone: Member[]; groups: Placed[]; arrows: Arrow[]; trail: MapModel['trail'] } {
  const trail: MapModel['trail'] = [];
  if (all.length <= GROUP_ABOVE) return { alone: all, groups: [], arrows, trail };
  const split = (members: Member[]): Placed[] =>
    groupsOf(lookup, members, arrows).map((group) => {
      const parent = trail.at(-1)?.open;
      return { ...group, opens: parent ? `${parent}/${group.key}` : group.key };
    });
  const alone = all.filter(({ id }) => id === focus);
  let inside = split(all.filter(({ id }) => id !== focus));
  let outside: Placed[] = [];
  for (const key of open?.split('/') ?? []) {
    const chosen = inside.find((group) => group.key === key);
    if (!chosen) break;
    outside = [...outside, ...inside.filter((group) => group !== chosen)];
    trail.push({ title: chosen.title, open: chosen.opens });
    const many = chosen.members.length > GROUP_ABOVE / 2;
    inside = many ? split(chosen.members) : chosen.members.map((member) => ({ ...chosen, key: '', members: [member] }));
  }

  const idsIn = (groups: Group[]): Set<string> => new Set(groups.flatMap(({ members }) => members.map(({ id }) => id)));
  const opened = idsIn(inside);
  const kept = trail.length === 0 ? arrows : arrows.filter(({ from, to }) => opened.has(from) || opened.has(to));
  const touched = new Set(kept.flatMap(({ from, to }) => [from, to]));
  const neighbours = outside
    .map((group) => ({ ...group, members: group.members.filter(({ id }) => touched.has(id)) }))
    .filter(({ members }) => members.length > 0);
  const few = idsIn(neighbours).size <= MOST_NEIGHBOURS;
  const groups: Placed[] = [];
  for (const group of [...inside, ...neighbours]) {
    if (group.members.length === 1 || (few && neighbours.includes(group))) alone.push(...group.members);
    else groups.push(group);
  }
  return { alone, groups, arrows: kept, trail };
}

function linesOf(lookup: Lookup, arrows: Arrow[], homes: Map<string, string>, boxes: Box[]): Line[] {
  const titles = new Map(boxes.map(({ id, title }) => [id, title]));
  const moved = arrows
    .map(({ from, to, flows }) => ({ from: homes.get(from) ?? '', to: homes.get(to) ?? '', flows }))
    .filter(({ from, to }) => from && to && from !== to);
  return [...groupBy(moved, arrowId)].map(([id, same]) => {
    const { from, to } = same[0] as Arrow;
    const { data, tone } = dataOf(
      lookup,
      same.flatMap(({ flows }) => flows.map(({ type }) => type)),
    );
    const ends = `${titles.get(from)} → ${titles.get(to)}${same.length > 1 ? ` (${same.length} connections)` : ''}`;
    return {
      id,
      from,
      to,
      tone,
      count: same.length,
      description: data.length > 0 ? `${ends}: ${data.join(', ')}` : ends,
    };
  });
}

export function modelOf(lookup: Lookup, address: Address): MapModel {
  const graph = filtered(lookup, address);
  const owners = privateStores(lookup, graph, address.focus);
  const storesOf = groupBy(owners.keys(), (id) => owners.get(id) ?? '');
  const members = [...graph.ids].flatMap((id) => (owners.has(id) ? [] : (lookup.component(id) ?? [])));
  const { alone, groups, arrows, trail } = arranged(lookup, members, graph.arrows, address);
  const isType = typeTest(lookup, address.type);
  const handled = (ids: string[]): ReturnType<typeof dataOf> =>
    dataOf(lookup, ids.flatMap((id) => lookup.typesOf(id)).filter(isType));

  const homes = new Map<string, string>();
  const boxes = alone.map((component): Box => {
    const { id, kind } = component;
    const stores = (storesOf.get(id) ?? []).flatMap((store) => lookup.component(store) ?? []);
    const products = distinct(stores.map((store) => lookup.product(store)?.name ?? nameOf(lookup, store.id)));
    const subtitle = products.join(', ') || subtitleOf(lookup, component);
    homes.set(id, id);
    return { id, kind, title: nameOf(lookup, id), subtitle, withStores: stores.length > 0, ...handled([id]) };
  });
  for (const { title, members: held, opens } of groups) {
    const { kind } = held[0] as Member;
    const ids = held.map(({ id }) => id);
    for (const id of ids) homes.set(id, opens);
    const stores = ids.flatMap((id) => storesOf.get(id) ?? []).length;
    const subtitle = counted(ids.length, ...PLURALS[kind]) + (stores > 0 ? `, ${counted(stores, 'store')}` : '');
    boxes.push({ id: opens, kind, title, subtitle, withStores: false, opens, ...handled(ids) });
  }
  const logged = arrows.filter(({ to }) => to === 'log').flatMap(({ flows }) => flows.map(({ type }) => type));
  if (logged.length > 0) {
    homes.set('log', 'log');
    const subtitle = 'Written by services';
    boxes.push({ id: 'log', kind: 'log', title: 'Logs', subtitle, withStores: false, ...dataOf(lookup, logged) });
  }
  for (const [store, owner] of owners) if (homes.has(owner)) homes.set(store, homes.get(owner) as string);
  return { boxes, lines: linesOf(lookup, arrows, homes, boxes), homes, trail };
}
