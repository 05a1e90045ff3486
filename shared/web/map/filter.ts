// Which components and arrows the filters and the focus leave.
import { groupBy } from '../../group-by.js';
import { arrowsOf, type Arrow } from '../../inventory/arrows.js';
import type { Lookup } from '../../inventory/lookup.js';
import type { Address } from '../address.js';

/** Values of the data filter that stand for many types. No type's id has a star. */
export const ANY_DATA = '*';
export const SENSITIVE_DATA = '*sensitive';

export interface Subgraph {
  ids: Set<string>;
  arrows: Arrow[];
}

export function typeTest(lookup: Lookup, wanted = ANY_DATA): (type: string) => boolean {
  return (type) => wanted === ANY_DATA || wanted === type || (wanted === SENSITIVE_DATA && lookup.isSensitive(type));
}

/** A third party outside the catalog counts as `other`. */
export function categoryOf(lookup: Lookup, id: string): string | undefined {
  const component = lookup.component(id);
  return component && (lookup.category(component) ?? (component.kind === 'third_party' ? 'other' : undefined));
}

const endsOf = (arrows: Arrow[]): string[] => arrows.flatMap(({ from, to }) => [from, to]);

/** What leads to a component and what it leads to, but not the other callers of what it calls. */
function around(arrows: Arrow[], focus: string, depth: number): Arrow[] {
  const reached = new Set<Arrow>();
  for (const [near, far] of [['from', 'to'] as const, ['to', 'from'] as const]) {
    const next = groupBy(arrows, (arrow) => arrow[near]);
    let frontier = new Set([focus]);
    for (let step = 0; step < depth; step++) {
      const found = [...frontier].flatMap((id) => next.get(id) ?? []);
      for (const arrow of found) reached.add(arrow);
      frontier = new Set(found.map((arrow) => arrow[far]));
    }
  }
  return [...reached];
}

export function filtered(lookup: Lookup, { type, category, repository, focus, depth }: Address): Subgraph {
  const isType = typeTest(lookup, type);
  const inCategory = (id: string): boolean => !category || categoryOf(lookup, id) === category;
  const inRepository = (entry?: { evidence: { repository: string }[] }): boolean =>
    !repository || !!entry?.evidence.some((each) => each.repository === repository);

  const arrows = arrowsOf(lookup)
    .map((arrow) => ({ ...arrow, flows: arrow.flows.filter((flow) => isType(flow.type)) }))
    .filter(({ to, flows }) => (!type || flows.length > 0) && inCategory(to))
    .filter(({ connection, flows }) => [connection, ...flows].some(inRepository));
  if (focus) {
    const near = around(arrows, focus, depth === '2' ? 2 : 1);
    return { ids: new Set([...(lookup.component(focus) ? [focus] : []), ...endsOf(near)]), arrows: near };
  }
  const matching = lookup.inventory.components
    .filter((component) => inCategory(component.id) && inRepository(component))
    .filter(({ id }) => !type || lookup.heldBy(id).some((held) => isType(held.type)));
  return { ids: new Set([...matching.map(({ id }) => id), ...endsOf(arrows)]), arrows };
}
