// An entry is one component, connection, held type, flow or candidate of the merged graph. Repositories may describe
// it differently (other hosts, other queues), so its row counts each distinct description, or variant. One
// repository's update then changes counts, and never has to read the other repositories.
import type { ComponentKind, Evidence, Graph } from '../../shared/inventory/document.js';
import { mergeGraphs } from '../../shared/link/index.js';
import { builtinDataType } from '../../shared/taxonomy/data-types.js';
import type { AnonymousPlace } from '../../shared/wire/messages.js';
import type { Tables } from './tables.js';

export const SECTIONS = ['components', 'connections', 'data', 'flows', 'candidates'] as const;
export type Section = (typeof SECTIONS)[number];

export type Part = Graph<AnonymousPlace>;
export const EMPTY_PART: Part = { components: [], connections: [], data: [], flows: [], candidates: [] };

/** Enough of a component to read a connection or flow without looking it up. */
export interface End {
  id: string;
  kind: ComponentKind | 'log';
  name: string;
  catalog?: string;
  category?: string;
}

/** An entry of the inventory document, without evidence, and with ends in place of the ids of components. */
export type Variant = Partial<End> & { type?: string; sensitivity?: string; from?: End; to?: End; component?: End };

/** Each variant as JSON, and how many repositories give it. */
export type Variants = Map<string, number>;

export interface Mention {
  variant: string;
  evidence: Evidence<AnonymousPlace>[];
}

const LOG: End = { id: 'log', kind: 'log', name: 'log' };

export const sectionOf = (key: string): Section => key.slice(0, key.indexOf(':')) as Section;

/** The keys that begin with these parts lie between the two that this returns. */
export function keyRange(...parts: [Section, ...string[]]): [string, string] {
  return [`${parts.join(':')}:`, `${parts.join(':')};`];
}

/** What a repository's part says about each entry, by the entry's key. */
export function mentionsIn(part: Part): Map<string, Mention> {
  const ends = new Map<string, End>([[LOG.id, LOG]]);
  const mentions = new Map<string, Mention>();
  function add(key: string, entry: Pick<Mention, 'evidence'>, named?: Variant): void {
    const variant = JSON.stringify({ ...entry, ...named, evidence: undefined });
    mentions.set(key, { variant, evidence: entry.evidence });
  }
  for (const component of part.components) {
    const { id, kind, name, catalog, category } = component;
    ends.set(id, { id, kind, name, catalog, category });
    add(`components:${id}`, component);
  }
  for (const each of part.connections) {
    add(`connections:${each.from}:${each.to}`, each, { from: ends.get(each.from), to: ends.get(each.to) });
  }
  for (const each of part.data) {
    add(`data:${each.component}:${each.type}`, each, { component: ends.get(each.component) });
  }
  for (const each of part.flows) {
    add(`flows:${each.from}:${each.to}:${each.type}`, each, { from: ends.get(each.from), to: ends.get(each.to) });
  }
  for (const each of part.candidates) add(`candidates:${each.host}:${each.reason}`, each);
  return mentions;
}

/** JSON has no raw tab or line break, so variants are stored as lines and need no escaping. */
export function writeVariants(variants: Variants): string {
  return Array.from(variants, ([variant, count]) => `${variant}\t${count}`)
    .sort()
    .join('\n');
}

export function readVariants(text: string): Variants {
  const lines = text.split('\n').map((line) => line.split('\t') as [string, string]);
  return new Map(lines.map(([variant, count]) => [variant, Number(count)]));
}

/** The type's sensitivity. The customer's own types are pseudonyms here, so theirs is unknown. */
const sensitivityOf = (type: string): string => builtinDataType(type)?.sensitivity ?? 'unknown';

/** The columns that filters use. */
export function facetsOf(
  variants: string,
): Pick<Tables['entries'], 'kind' | 'catalog' | 'category' | 'type' | 'sensitivity' | 'target'> {
  const variant = JSON.parse(variants.slice(0, variants.indexOf('\t'))) as Variant;
  const { kind = null, catalog = null, category = null } = variant.to ?? variant;
  const { type = null } = variant;
  return { kind, catalog, category, type, sensitivity: type && sensitivityOf(type), target: variant.to?.id ?? null };
}

/** An entry as the API shows it. */
export function describeEntry({
  key,
  variants,
}: Pick<Tables['entries'], 'key' | 'variants'>): Variant & { id: string } {
  const section = sectionOf(key);
  const all = [...readVariants(variants).keys()].map((variant) => JSON.parse(variant) as Variant);
  const [first = {}] = all;
  return {
    id: key.slice(section.length + 1),
    ...(all.length === 1 ? first : mergeVariants(section, first, all)),
    ...(first.type !== undefined && { sensitivity: sensitivityOf(first.type) }),
  };
}

function mergeVariants(section: Section, { from, to, component }: Variant, all: Variant[]): Variant {
  const entries = all.map((each) => ({ ...each, from: from?.id, to: to?.id, component: component?.id, evidence: [] }));
  const [merged] = mergeGraphs([{ ...EMPTY_PART, [section]: entries }])[section];
  const variant = { ...merged, evidence: undefined, from, to, component };
  return variant;
}
