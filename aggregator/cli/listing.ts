import { printable } from '../../shared/terminal.js';

/** Prints records as JSON, or as a table of `columns`. */
export function printListing<Row extends object>(rows: Row[], columns: (keyof Row & string)[], json = false): void {
  if (json) return void process.stdout.write(`${JSON.stringify(rows, null, 2)}\n`);
  const heading = columns.map((column) => column.replace(/[A-Z]/g, ' $&').toUpperCase());
  const lines = [heading, ...rows.map((row) => columns.map((column) => printable(String(row[column] ?? '')) || '-'))];
  const widths = columns.map((_, at) => lines.reduce((width, line) => Math.max(width, line[at]?.length ?? 0), 0));
  for (const line of lines) {
    const cells = line.map((cell, at) => cell.padEnd(widths[at] ?? 0));
    process.stdout.write(`${cells.join('  ').trimEnd()}\n`);
  }
}
