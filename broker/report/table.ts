// The inventory for a terminal: which services run, what they talk to, and which personal data goes where.
import { groupBy } from '../../shared/group-by.js';
import type { Component, Evidence } from '../../shared/inventory/document.js';
import type { LocalInventory, SourcePlace } from '../../shared/inventory/local.js';
import { counted } from '../../shared/inventory/lookup.js';
import { layOut, type Cell } from './columns.js';
import type { WriterOptions } from './formats.js';

/** For a file or a pipe, where little should be cut. */
const DEFAULT_WIDTH = 160;
const MINOR_ROWS = 10;

interface Section {
  title: string;
  headings: string[];
  rows: Cell[][];
  /** Shown in part when long. */
  minor?: boolean;
}

function sorted(texts: string[]): string[] {
  return [...new Set(texts)].sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
}

function sectionsOf(inventory: LocalInventory): Section[] {
  const { components, connections, data, flows, candidates, skipped, repositories } = inventory;
  const names = new Map(components.map(({ id, name }) => [id, name]));
  const nameOf = (id: string): string => names.get(id) ?? id;
  const outgoing = groupBy(connections, ({ from }) => from);
  const incoming = groupBy(connections, ({ to }) => to);
  const held = groupBy(data, ({ component }) => component);
  const several = repositories.length > 1;

  const placeOf = ([first]: Evidence<SourcePlace>[]): Cell =>
    first ? { place: `${several ? `${first.repository}/` : ''}${first.file}:${first.line}` } : '';
  const users = ({ id }: Component<SourcePlace>): string[] =>
    sorted(incoming.get(id)?.map(({ from }) => nameOf(from)) ?? []);
  const rowsOf = (kind: Component<SourcePlace>['kind'], cells: (each: Component<SourcePlace>) => Cell[]): Cell[][] =>
    components
      .filter((each) => each.kind === kind)
      .sort((a, b) => a.name.localeCompare(b.name, 'en'))
      .map((each) => [each.name, ...cells(each), placeOf(each.evidence)]);

  return [
    {
      title: 'Services',
      headings: ['NAME', 'TALKS TO', 'ROUTES', 'EVIDENCE'],
      rows: rowsOf('service', ({ id, routes }) => [
        sorted(outgoing.get(id)?.map(({ to }) => nameOf(to)) ?? []),
        routes?.length ? String(routes.length) : '',
      ]),
    },
    {
      title: 'Data stores',
      headings: ['NAME', 'PRODUCT', 'USED BY', 'EVIDENCE'],
      rows: rowsOf('datastore', (each) => [each.catalog ?? '', users(each)]),
    },
    {
      title: 'Third parties',
      headings: ['NAME', 'CATEGORY', 'HOSTS', 'USED BY', 'EVIDENCE'],
      rows: rowsOf('third_party', (each) => [each.category ?? '', each.hosts, users(each)]),
    },
    {
      title: 'Internal hosts that no scanned service answers to',
      headings: ['HOST', 'USED BY', 'EVIDENCE'],
      rows: rowsOf('internal', (each) => [users(each)]),
    },
    {
      title: 'Personal data held',
      headings: ['BY', 'TYPES'],
      rows: [...held].map(([id, types]) => [nameOf(id), sorted(types.map(({ type }) => type))]),
    },
    {
      title: 'Personal data sent',
      headings: ['FROM', 'TO', 'TYPES', 'EVIDENCE'],
      rows: [...groupBy(flows, ({ from, to }) => `${nameOf(from)}\0${nameOf(to)}\0${to}`)]
        .sort(([a], [b]) => a.localeCompare(b, 'en'))
        .map(([ends, group]) => [
          ...ends.split('\0', 2),
          sorted(group.map(({ type, protection }) => (protection ? `${type} (${protection})` : type))),
          placeOf(group[0]?.evidence ?? []),
        ]),
    },
    {
      title: 'Hosts too uncertain to be components',
      headings: ['HOST', 'REASON', 'EVIDENCE'],
      rows: candidates.map(({ host, reason, evidence }) => [host, reason, placeOf(evidence)]),
      minor: true,
    },
    {
      title: 'Skipped',
      headings: ['FILE', 'REASON', 'DETAIL'],
      rows: skipped.map(({ repository, file, reason, detail }) => [
        { place: file === '.' ? repository : several ? `${repository}/${file}` : file },
        reason,
        detail ?? '',
      ]),
      minor: true,
    },
  ];
}

function summaryOf({ components, connections, repositories, skipped, stats }: LocalInventory): string[] {
  const count = (kind: string): number => components.filter((each) => each.kind === kind).length;
  const found = [
    counted(count('service'), 'service'),
    counted(count('datastore'), 'data store'),
    counted(count('third_party'), 'third party', 'third parties'),
    counted(connections.length, 'connection'),
  ];
  const files = `${counted(stats.files, 'file')} in ${counted(repositories.length, 'repository', 'repositories')}`;
  return [found.join(', '), `${files}: ${stats.parsed} read, ${stats.cached} cached, ${skipped.length} skipped`];
}

export function writeTable(inventory: LocalInventory, options: Pick<WriterOptions, 'colour' | 'width'>): string {
  const style = (code: number, text: string): string => (options.colour ? `\x1b[${code}m${text}\x1b[0m` : text);
  const lines: string[] = [];
  for (const { title, headings, rows, minor } of sectionsOf(inventory)) {
    if (rows.length === 0) continue;
    const shown = minor ? rows.slice(0, MINOR_ROWS) : rows;
    const [heading = '', ...body] = layOut(headings, shown, (options.width || DEFAULT_WIDTH) - 2);
    lines.push(style(1, `${title} (${rows.length})`), `  ${style(2, heading)}`, ...body.map((line) => `  ${line}`));
    if (shown.length < rows.length) lines.push(style(2, `  and ${rows.length - shown.length} more: see --format json`));
    lines.push('');
  }
  const [found = '', files = ''] = summaryOf(inventory);
  return `${[...lines, style(1, found), style(2, files)].join('\n')}\n`;
}
