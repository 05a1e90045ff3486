// What differs between two inventories of the same repositories.
import type { ComponentKind, Evidence, SkippedFile } from '../inventory/document.js';
import type { Protection } from '../inventory/findings.js';
import type { SourcePlace } from '../inventory/local.js';
import { alphabetically, distinct, type Lookup } from '../inventory/lookup.js';

type Side = Lookup<SourcePlace>;

/** The evidence is in the head for what was added, and in the base otherwise. */
export type Difference = { evidence: Evidence<SourcePlace>[] } & (
  | { kind: ComponentKind; name: string; catalog?: string; usedBy: string[] }
  | { kind: 'connection'; from: string; to: string }
  | { kind: 'data'; type: string; component: string }
  | { kind: 'flow'; type: string; from: string; to: string; protection?: Exclude<Protection, 'none'> }
);

export interface Revision {
  revision: string;
  repositories: { name: string; commit?: string }[];
  skipped: SkippedFile[];
}

/** Outside programs read it: add fields, never change or remove one. */
export interface Diff {
  schemaVersion: 1;
  base: Revision;
  head: Revision;
  added: Difference[];
  removed: Difference[];
  /** Found in the base alone, but what could not be scanned in the head may still hold it. */
  unconfirmed: Difference[];
}

const ORDER: Difference['kind'][] = ['third_party', 'datastore', 'flow', 'service', 'internal', 'connection', 'data'];

/** By identity. A flow that gains or loses its protection is another flow. */
function entriesOf(side: Side): Map<string, Difference> {
  const { components, connections, data, flows } = side.inventory;
  const entries = new Map<string, Difference>();
  for (const { id, kind, catalog, evidence } of components) {
    entries.set(id, { kind, name: side.name(id), ...(catalog && { catalog }), usedBy: side.users(id), evidence });
  }
  for (const { from, to, evidence } of connections) {
    entries.set(`${from} ${to}`, { kind: 'connection', from: side.name(from), to: side.name(to), evidence });
  }
  for (const { type, component, evidence } of data) {
    entries.set(`${component}:${type}`, { kind: 'data', type, component: side.name(component), evidence });
  }
  for (const { type, from, to, protection, evidence } of flows) {
    const ends = { from: side.name(from), to: side.name(to) };
    const flow: Difference = { kind: 'flow', type, ...ends, ...(protection && { protection }), evidence };
    entries.set(`${from} ${to}:${type}:${protection}`, flow);
  }
  return entries;
}

function onlyIn(entries: Map<string, Difference>, others: Map<string, Difference>): Difference[] {
  const keyOf = (each: Difference): string =>
    'name' in each ? each.name : 'from' in each ? each.from : each.component;
  return [...entries]
    .flatMap(([key, entry]) => (others.has(key) ? [] : entry))
    .sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind) || alphabetically(keyOf(a), keyOf(b)));
}

/**
 * The repositories in which the head hides a file that the base could read. Such a file may hold a constant or a
 * manifest that findings in any other file depend on, so nothing there counts as removed.
 */
function blindSpots(base: Side, head: Side): string[] {
  const keyOf = ({ repository, file }: SkippedFile): string => `${repository}\0${file}`;
  const unread = new Set(base.inventory.skipped.filter(({ reason }) => reason !== 'cut-short').map(keyOf));
  const skipped = head.inventory.skipped.filter((each) => !unread.has(keyOf(each)));
  const scanned = new Set(head.inventory.repositories.map(({ name }) => name));
  const missing = base.inventory.repositories.map(({ name }) => name).filter((name) => !scanned.has(name));
  return distinct([...skipped.map(({ repository }) => repository), ...missing]);
}

export function diffOf(base: Side, head: Side, revisions: { base: string; head: string }): Diff {
  const [before, after] = [entriesOf(base), entriesOf(head)];
  const blind = new Set(blindSpots(base, head));
  // With a whole repository missing, the calls of the others to it end elsewhere too.
  const repositoryLost = head.inventory.skipped.some(({ file }) => file === '.');
  const inDoubt = ({ evidence }: Difference): boolean =>
    repositoryLost ||
    (evidence.length === 0 ? blind.size > 0 : evidence.some(({ repository }) => blind.has(repository)));
  const gone = onlyIn(before, after);
  const describe = ({ inventory: { repositories, skipped } }: Side, revision: string): Revision => ({
    revision,
    repositories,
    skipped,
  });
  return {
    schemaVersion: 1,
    base: describe(base, revisions.base),
    head: describe(head, revisions.head),
    added: onlyIn(after, before),
    removed: gone.filter((each) => !inDoubt(each)),
    unconfirmed: gone.filter(inDoubt),
  };
}
