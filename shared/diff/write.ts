// A diff for a terminal, and for a pull request.
import { markdownTable, markdownText } from '../exports/text.js';
import { counted, KIND_NAMES } from '../inventory/lookup.js';
import { printable } from '../terminal.js';
import type { Diff, Difference } from './diff.js';

/** Keeps a comment within what code hosts accept. */
const MARKDOWN_ROWS = 100;

const KINDS = { ...KIND_NAMES, connection: 'Connection', data: 'Data held', flow: 'Flow' };

type Quote = (name: string) => string;

interface Section {
  title: string;
  sign: string;
  headings: string[];
  rows: string[][];
}

function describe(entry: Difference, quote: Quote): string {
  switch (entry.kind) {
    case 'connection':
      return `${quote(entry.from)} → ${quote(entry.to)}`;
    case 'data':
      return `${quote(entry.type)} in ${quote(entry.component)}`;
    case 'flow': {
      const protection = entry.protection ? ` (${entry.protection})` : '';
      return `${quote(entry.type)}${protection}: ${quote(entry.from)} → ${quote(entry.to)}`;
    }
    default:
      return quote(entry.name) + (entry.usedBy.length > 0 ? `, used by ${entry.usedBy.map(quote).join(', ')}` : '');
  }
}

function sectionsOf({ base, head, added, removed, unconfirmed }: Diff, quote: Quote): Section[] {
  const several = Math.max(base.repositories.length, head.repositories.length) > 1;
  const pathOf = (repository: string, file: string): string =>
    file === '.' ? repository : several ? `${repository}/${file}` : file;
  const changes = (title: string, sign: string, entries: Difference[]): Section => ({
    title,
    sign,
    headings: ['Kind', 'What', 'Where'],
    rows: entries.map((entry) => {
      const [first] = entry.evidence;
      const place = first ? quote(`${pathOf(first.repository, first.file)}:${first.line}`) : '';
      return [KINDS[entry.kind], describe(entry, quote), place];
    }),
  });
  const gaps = (title: string, { skipped }: Diff['base']): Section => ({
    title,
    sign: '!',
    headings: ['Reason', 'File', 'Detail'],
    rows: skipped.map(({ repository, file, reason, detail = '' }) => [
      reason,
      quote(pathOf(repository, file)),
      quote(detail),
    ]),
  });
  return [
    changes('Added', '+', added),
    changes('Removed', '-', removed),
    changes('No longer seen, perhaps only because of what was not scanned', '?', unconfirmed),
    gaps('Not scanned in the head, so additions may be missing', head),
    gaps('Not scanned in the base, so some additions may be old', base),
  ].filter(({ rows }) => rows.length > 0);
}

function summaryOf({ base, head, added, removed, unconfirmed }: Diff, quote: Quote): string {
  const changes = [
    added.length > 0 && `${added.length} added`,
    removed.length > 0 && `${removed.length} removed`,
    unconfirmed.length > 0 && `${unconfirmed.length} unconfirmed`,
  ].filter(Boolean);
  const gaps = head.skipped.length > 0 ? ` Incomplete: ${counted(head.skipped.length, 'path')} not scanned.` : '';
  return `From ${quote(base.revision)} to ${quote(head.revision)}: ${changes.join(', ') || 'no change found'}.${gaps}`;
}

export function diffAsText(diff: Diff): string {
  const blocks = sectionsOf(diff, printable).map(({ title, sign, rows }) => {
    const width = rows.reduce((most, [kind = '']) => Math.max(most, kind.length), 0);
    const lines = rows.map(([kind = '', what, where]) =>
      `  ${sign} ${kind.padEnd(width)}  ${what}  ${where}`.trimEnd(),
    );
    return [title, ...lines].join('\n');
  });
  return `${[...blocks, summaryOf(diff, printable)].join('\n\n')}\n`;
}

export function diffAsMarkdown(diff: Diff): string {
  const blocks = sectionsOf(diff, markdownText).flatMap(({ title, headings, rows }) => [
    `### ${title}`,
    markdownTable(headings, rows.slice(0, MARKDOWN_ROWS)),
    ...(rows.length > MARKDOWN_ROWS ? [`And ${rows.length - MARKDOWN_ROWS} more: \`--format json\` lists all.`] : []),
  ]);
  return `${['## Third parties, stores and personal data', summaryOf(diff, markdownText), ...blocks].join('\n\n')}\n`;
}
