import { printable } from '../../shared/terminal.js';

const GAP = '  ';
const NARROWEST = 12;
const LIST_LINES = 6;

/** A list is wrapped. A place that is too long keeps its end, which holds the file's name and the line. */
export type Cell = string | string[] | { place: string };

const WIDE = /[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu;

/** How many cells of a terminal a text takes. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(/\p{M}/gu, '')].length + (text.match(WIDE)?.length ?? 0);
}

function textOf(cell: Cell): string {
  return printable(typeof cell === 'string' ? cell : Array.isArray(cell) ? cell.join(', ') : cell.place);
}

export function shortened(text: string, width: number, keepsEnd = false): string {
  if (widthOf(text) <= width) return text;
  let kept = keepsEnd ? [...text].slice(-width) : [...text].slice(0, width);
  while (kept.length > 0 && widthOf(kept.join('')) >= width) kept = keepsEnd ? kept.slice(1) : kept.slice(0, -1);
  return keepsEnd ? `…${kept.join('')}` : `${kept.join('')}…`;
}

function linesOf(cell: Cell, width: number): string[] {
  if (!Array.isArray(cell)) return [shortened(textOf(cell), width, typeof cell === 'object')];
  const lines: string[] = [];
  for (const [index, item] of cell.entries()) {
    const text = index < cell.length - 1 ? `${shortened(textOf(item), width - 1)},` : shortened(textOf(item), width);
    const joined = `${lines.at(-1)} ${text}`;
    if (lines.length > 0 && widthOf(joined) <= width) lines[lines.length - 1] = joined;
    else if (lines.length < LIST_LINES - 1 || index === cell.length - 1) lines.push(text);
    else return [...lines, `and ${cell.length - index} more`];
  }
  return lines;
}

/** Lines up rows within `width`, narrowing the widest columns first. A column with a heading alone is dropped. */
export function layOut(headings: string[], rows: Cell[][], width: number): string[] {
  const columns = headings
    .map((heading, index) => {
      const widest = rows.reduce((most, row) => Math.max(most, widthOf(textOf(row[index] ?? ''))), 0);
      return { index, width: widest && Math.min(width, Math.max(widest, heading.length)) };
    })
    .filter((column) => column.width > 0);
  let excess = columns.reduce((sum, column) => sum + column.width + GAP.length, -GAP.length) - width;
  for (; excess > 0; excess--) {
    const widest = columns.reduce((a, b) => (b.width > a.width ? b : a));
    if (widest.width <= NARROWEST) break;
    widest.width--;
  }
  return [headings, ...rows].flatMap((row) => {
    const cells = columns.map(({ index, width }) => ({ width, lines: linesOf(row[index] ?? '', width) }));
    return Array.from({ length: Math.max(...cells.map(({ lines }) => lines.length)) }, (_, line) =>
      cells
        .map(({ width, lines: { [line]: text = '' } }) => text + ' '.repeat(Math.max(0, width - widthOf(text))))
        .join(GAP)
        .trimEnd(),
    );
  });
}
