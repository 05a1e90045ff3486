import type { Evidence } from '../inventory/document.js';
import type { AnyPlace, Lookup } from '../inventory/lookup.js';
import { printable } from '../terminal.js';

const COLUMNS = [
  'record',
  'name',
  'kind',
  'catalog',
  'category',
  'hosts',
  'from',
  'to',
  'queues',
  'data_type',
  'sensitivity',
  'protection',
  'repository',
  'file',
  'line',
  'evidence_id',
  'reason',
  'evidence_count',
] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], string | number>>;

function field(value: string | number = ''): string {
  // A spreadsheet runs a cell that starts like a formula. In some locales a cell also starts after a semicolon.
  const text = printable(String(value)).replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function firstOf(evidence: Evidence<AnyPlace>[]): Row {
  const { repository, file, line, id, reason } = evidence[0] ?? {};
  return { repository, file, line, evidence_id: id, reason, evidence_count: evidence.length };
}

/** One table, with a row for each entry of the inventory. */
export function writeCsv(lookup: Lookup): string {
  const { components, connections, data, flows, candidates, skipped, repositories } = lookup.inventory;
  const typed = (type: string): Row => ({ data_type: type, sensitivity: lookup.type(type).sensitivity });
  const described = (id: string): Row => {
    const component = lookup.component(id);
    if (!component) return { kind: id };
    return { kind: component.kind, catalog: component.catalog, category: lookup.category(component) };
  };
  const ends = ({ from, to }: { from: string; to: string }): Row => ({
    from: lookup.name(from),
    to: lookup.name(to),
    ...described(to),
  });
  const rows: Row[] = [
    ...components.map(({ id, hosts, evidence }) => ({
      record: 'component',
      name: lookup.name(id),
      ...described(id),
      hosts: hosts.join(' '),
      ...firstOf(evidence),
    })),
    ...connections.map((each) => ({
      record: 'connection',
      ...ends(each),
      queues: each.queues?.join(' '),
      ...firstOf(each.evidence),
    })),
    ...data.map(({ component, type, evidence }) => ({
      record: 'data',
      name: lookup.name(component),
      ...described(component),
      ...typed(type),
      ...firstOf(evidence),
    })),
    ...flows.map((each) => ({
      record: 'flow',
      ...ends(each),
      ...typed(each.type),
      protection: each.protection,
      ...firstOf(each.evidence),
    })),
    ...candidates.map(({ host, evidence }) => ({ record: 'candidate', hosts: host, ...firstOf(evidence) })),
    ...skipped.map(({ repository, file, reason }) => ({ record: 'skipped', repository, file, reason })),
    ...repositories.filter(({ stale }) => stale).map(({ name }) => ({ record: 'stale', repository: name })),
  ];
  const lines = [COLUMNS, ...rows.map((row) => COLUMNS.map((column) => field(row[column])))];
  return lines.map((cells) => `${cells.join(',')}\r\n`).join('');
}
