// Splits more components than a map can show into a few groups.
import { groupBy } from '../../group-by.js';
import type { Arrow } from '../../inventory/arrows.js';
import type { Component } from '../../inventory/document.js';
import type { AnyPlace, Lookup } from '../../inventory/lookup.js';
import { printable } from '../../terminal.js';
import { nameOf, titleOf } from '../parts.js';

const MOST_GROUPS = { service: 12, datastore: 5, third_party: 7, internal: 5 };

type Member = Component<AnyPlace>;

export interface Group {
  /** Has no slash. */
  key: string;
  title: string;
  /** All of one kind. */
  members: Member[];
}

interface Cluster {
  members: Member[];
  links: Map<Cluster, number>;
}

/** Joins the smallest set to the one that it has most to do with, until few are left. */
function clustered(sets: Member[][], arrows: Arrow[], most: number): Member[][] {
  const clusters = new Set(sets.map((members): Cluster => ({ members: [...members], links: new Map() })));
  const homes = new Map([...clusters].flatMap((cluster) => cluster.members.map(({ id }) => [id, cluster] as const)));
  const link = (a: Cluster | undefined, b: Cluster | undefined, weight: number): void => {
    if (!a || !b || a === b) return;
    a.links.set(b, (a.links.get(b) ?? 0) + weight);
    b.links.set(a, (b.links.get(a) ?? 0) + weight);
  };
  for (const { from, to } of arrows) link(homes.get(from), homes.get(to), 1);
  const takeSmallest = (): Cluster => {
    let smallest: Cluster | undefined;
    for (const each of clusters) if (!smallest || each.members.length < smallest.members.length) smallest = each;
    clusters.delete(smallest as Cluster);
    return smallest as Cluster;
  };
  const largest = (2 * homes.size) / most;
  while (clusters.size > most) {
    const small = takeSmallest();
    const pull = ([other, weight]: [Cluster, number]): number => weight / other.members.length;
    const fitting = [...small.links].filter(([other]) => other.members.length + small.members.length <= largest);
    const partner = fitting.sort((a, b) => pull(b) - pull(a))[0]?.[0] ?? takeSmallest();
    clusters.add(partner);
    partner.members.push(...small.members);
    for (const [other, weight] of small.links) {
      other.links.delete(small);
      link(partner, other, weight);
    }
  }
  return [...clusters].map(({ members }) => members);
}

function serviceGroups(lookup: Lookup, services: Member[], arrows: Arrow[]): Omit<Group, 'key'>[] {
  const repositoryOf = ({ evidence }: Member): string => printable(evidence[0]?.repository ?? '');
  const byRepository = [...groupBy(services, repositoryOf).values()];
  const sets = byRepository.length > 1 ? byRepository : services.map((service) => [service]);
  const degree = ({ id }: Member): number => lookup.callsFrom(id).length + lookup.callsTo(id).length;
  return clustered(sets, arrows, MOST_GROUPS.service).map((members) => {
    const hub = members.reduce((best, each) => (degree(each) > degree(best) ? each : best));
    const others = new Set(members.map(repositoryOf)).size - 1;
    if (byRepository.length === 1) return { title: `Around ${nameOf(lookup, hub.id)}`, members };
    return { title: others > 0 ? `${repositoryOf(hub)} and ${others} more` : repositoryOf(hub), members };
  });
}

/** By category, else by product, else by the alphabet. */
function productGroups(lookup: Lookup, members: Member[], most: number): Omit<Group, 'key'>[] {
  const titles = [
    (member: Member) => titleOf(lookup.category(member) ?? 'not in the catalog'),
    (member: Member) => lookup.product(member)?.name ?? 'Not in the catalog',
  ];
  for (const titleFor of titles) {
    const sets = [...groupBy(members, titleFor)].sort(([, a], [, b]) => b.length - a.length);
    if (sets.length === 1) continue;
    const kept = sets.length > most ? sets.slice(0, most - 1) : sets;
    const rest = sets.slice(kept.length).flatMap(([, set]) => set);
    const groups = kept.map(([title, set]) => ({ title, members: set }));
    return rest.length > 0 ? [...groups, { title: 'Other kinds', members: rest }] : groups;
  }
  const sorted = lookup.byName(members);
  const size = Math.ceil(sorted.length / most);
  return Array.from({ length: Math.ceil(sorted.length / size) }, (_, index) => {
    const set = sorted.slice(index * size, (index + 1) * size);
    const [first, last] = [set[0], set.at(-1)].map((member) => nameOf(lookup, member?.id ?? '').slice(0, 12));
    return { title: `${first} to ${last}`, members: set };
  });
}

/** More than one group, for more than one member. */
export function groupsOf(lookup: Lookup, members: Member[], arrows: Arrow[]): Group[] {
  const kinds = groupBy(members, ({ kind }) => kind);
  return [...kinds.values()].flatMap((same) => {
    const { kind } = same[0];
    let groups: Omit<Group, 'key'>[];
    if (kind === 'service') groups = serviceGroups(lookup, same, arrows);
    else if (kind === 'internal' && kinds.size > 1) groups = [{ title: 'Internal hosts', members: same }];
    else groups = productGroups(lookup, same, kinds.size > 1 ? MOST_GROUPS[kind] : MOST_GROUPS.service);
    const uses = new Map<string, number>();
    return groups.map((group) => {
      const key = `${kind}:${group.title.replaceAll('/', ' ')}`;
      uses.set(key, (uses.get(key) ?? 0) + 1);
      return { ...group, key: uses.get(key) === 1 ? key : `${key}:${uses.get(key)}` };
    });
  });
}
