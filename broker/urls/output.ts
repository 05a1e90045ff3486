import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { PortolanError } from '../../shared/errors.js';
import { printable } from '../../shared/terminal.js';
import { shortened, widthOf } from '../report/columns.js';
import { NullLogger, type Logger } from './logger.js';
import type { FileResult } from './match.js';
import type { OutputFormat } from './options.js';

export interface OutputFormatterOptions {
  format?: OutputFormat;
  outputFile?: string | null;
  /** One URL a line, whatever the format. */
  onlyUrls?: boolean;
  /** Whether JSON has `line` and `column`. */
  withLineNumbers?: boolean;
  colour?: boolean;
}

const WIDTHS = [28, 18, 8, 48];

function asJson(results: FileResult[], withLines: boolean): string {
  const all = results.flatMap(({ urls }) => urls.map(({ url }) => url));
  const summary = { totalFiles: results.length, totalUrls: all.length, uniqueUrls: new Set(all).size };
  const files = results.map(({ file, urls }) => ({
    file,
    urlCount: urls.length,
    urls: urls.map(({ url, line, column, start, end, context, resolved }) => ({
      url,
      ...(withLines && { line, column }),
      start,
      end,
      context,
      resolved,
    })),
  }));
  return JSON.stringify({ summary, files }, undefined, 2);
}

function csvCell(value: string | number): string {
  // A spreadsheet would run a file name such as `=cmd.js`.
  const text = String(value).replace(/^(?=[=+\-@\t\r])/, "'");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function asCsv(results: FileResult[]): string {
  const rows = results.flatMap(({ file, urls }) =>
    urls.map(({ line, column, url }) => [file, basename(file), line, column, url].map(csvCell).join(',')),
  );
  return ['FilePath,FileName,LineNumber,ColumnPosition,URL', ...rows].join('\n');
}

function asTable(results: FileResult[], colour: boolean): string {
  const cut = (text: string, most: number): string => (text.length > most ? `${text.slice(0, most - 3)}...` : text);
  const rows = results.flatMap(({ file, urls }) =>
    urls.map(({ line, column, url }) => [cut(file, 25), cut(basename(file), 18), `${line}:${column}`, cut(url, 45)]),
  );
  if (rows.length === 0) return 'No URLs found.';
  const paint = (code: number, text: string): string => (colour ? `\x1b[${code}m${text}\x1b[39m` : text);
  const rule = (left: string, middle: string, right: string): string =>
    paint(90, left + WIDTHS.map((width) => '─'.repeat(width + 2)).join(middle) + right);
  const bar = paint(90, '│');
  const lineOf = (cells: string[], isHead = false): string => {
    const padded = WIDTHS.map((width, index) => {
      const text = shortened(printable(cells[index] ?? ''), width);
      return ` ${isHead ? paint(36, text) : text}${' '.repeat(width - widthOf(text))} `;
    });
    return bar + padded.join(bar) + bar;
  };
  const lines = [lineOf(['FilePath', 'FileName', 'Line:Col', 'URL'], true), ...rows.map((row) => lineOf(row))];
  return [rule('┌', '┬', '┐'), lines.join(`\n${rule('├', '┼', '┤')}\n`), rule('└', '┴', '┘')].join('\n');
}

/** Writes results to a file, or else to the logger's `log`. */
export class OutputFormatter {
  constructor(
    private readonly options: OutputFormatterOptions = {},
    private readonly logger: Logger = NullLogger,
  ) {}

  async formatAndOutput(results: FileResult[]): Promise<void> {
    const { outputFile } = this.options;
    const text = this.format(results);
    if (!outputFile) return this.logger.log(text);
    await writeFile(outputFile, text);
    this.logger.info(`Output written to ${outputFile}`);
  }

  private format(results: FileResult[]): string {
    const { format = 'table', onlyUrls, withLineNumbers = true, colour = false, outputFile } = this.options;
    if (onlyUrls) return results.flatMap(({ urls }) => urls.map(({ url }) => url)).join('\n');
    if (format === 'json') return asJson(results, withLineNumbers);
    if (format === 'csv') return asCsv(results);
    if (format === 'table') return asTable(results, colour && !outputFile);
    throw new PortolanError(`Unknown output format: ${String(format)}`);
  }
}
