import { printable } from '../../shared/terminal.js';

const GAP = '  ';
const NARROWEST = 14;

/** A list is shortened by whole items; a place keeps its end, which holds the file's name and the line. */
export type Cell = string | string[] | { place: string };

const WIDE = /[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu;

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(/\p{M}/gu, '')].length + (text.match(WIDE)?.length ?? 0);
}

function textOf(cell: Cell): string {
  return printable(typeof cell === 'string' ? cell : Array.isArray(cell) ? cell.join(', ') : cell.place);
}

function fit(cell: Cell, width: number): string {
  const text = textOf(cell);
  if (widthOf(text) <= width) return text;
  if (Array.isArray(cell) && cell.length > 1) {
    for (let shown = Math.min(cell.length - 1, width); shown > 1; shown--) {
      const shorter = `${textOf(cell.slice(0, shown))} +${cell.length - shown}`;
      if (widthOf(shorter) <= width) return shorter;
    }
    const more = ` +${cell.length - 1}`;
    return fit(cell[0] ?? '', width - more.length) + more;
  }
  const keepsEnd = typeof cell === 'object' && 'place' in cell;
  let kept = keepsEnd ? [...text].slice(-width) : [...text].slice(0, width);
  while (kept.length > 0 && widthOf(kept.join('')) >= width) kept = keepsEnd ? kept.slice(1) : kept.slice(0, -1);
  return keepsEnd ? `…${kept.join('')}` : `${kept.join('')}…`;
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
  return [headings, ...rows].map((row) =>
    columns
      .map((column) => {
        const text = fit(row[column.index] ?? '', column.width);
        return text + ' '.repeat(Math.max(0, column.width - widthOf(text)));
      })
      .join(GAP)
      .trimEnd(),
  );
}
