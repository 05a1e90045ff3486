// Ways to write a name so that no reader takes it for anything but text.
import { printable } from '../terminal.js';

/** JSON in which the control characters that `JSON.stringify` lets through are escaped too. */
export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2).split('\n').map(printable).join('\n')}\n`;
}

/**
 * A plain name stands as it is. Anything else becomes a code span, the one place where Markdown hosts also leave
 * addresses, mentions and issue numbers unlinked.
 */
export function markdownText(text: string): string {
  if (/^(?!\d+\))[\p{L}\p{N}](?:[\p{L}\p{N} (),'-]|(?<=[a-z\d])_(?=[a-z\d]))*$/u.test(text)) return text;
  const shown = printable(text);
  if (shown.trim() === '') return '';
  const longest = (shown.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = '`'.repeat(longest + 1);
  return longest > 0 ? `${fence} ${shown} ${fence}` : `${fence}${shown}${fence}`;
}

/** The cells are Markdown already. */
export function markdownTable(headings: string[], rows: string[][]): string {
  // Hosts disagree on whether a backslash before an escaped bar undoes the escape, so the two are kept apart.
  const cell = (text: string): string => text.replace(/\\(?=\|)/g, '\\ ').replaceAll('|', '\\|');
  return [headings, headings.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n');
}

export function markdownList(names: string[]): string {
  return names.map(markdownText).join(', ');
}

/** A path as a relative address. Half a surrogate pair cannot be encoded, so it is replaced. */
export function uriPath(path: string): string {
  const segments = path.replace(/\p{Surrogate}/gu, '\ufffd').split('/');
  return segments.map(encodeURIComponent).join('/');
}
