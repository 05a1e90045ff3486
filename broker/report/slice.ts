// Writes the statements that `trace` reached.
import { printable } from '../../shared/terminal.js';
import type { SourceFile } from '../statements/library/source-file.js';
import type { Statement } from '../statements/library/statement.js';
import type { Relation } from '../statements/library/walk.js';
import { maskedLine } from './masked-line.js';

/** A statement's first line, past any annotations, or all its lines if it holds no other. */
export function linesOf(statement: Statement): number[] {
  const { startLine, lineCount, statements, text } = statement;
  if (statements.length === 0) return Array.from({ length: lineCount }, (_, offset) => startLine + offset);
  return [
    startLine +
      Math.max(
        text.split('\n', 20).findIndex((line) => !/^\s*(?:@|#?\[)/.test(line)),
        0,
      ),
  ];
}

export function sliceAsText(
  slice: Statement[],
  origin: SourceFile,
  start: number,
  paint: (path: string, line: string) => string,
): string {
  const byFile = new Map<SourceFile, Set<number>>();
  for (const statement of slice) {
    const lines = byFile.get(statement.file) ?? new Set<number>();
    for (const line of linesOf(statement)) lines.add(line);
    byFile.set(statement.file, lines);
  }
  const sections = [...byFile].map(([file, lines]) => {
    const source = file.text.split('\n');
    const width = String(source.length).length;
    const rows = [...lines]
      .sort((a, b) => a - b)
      .map((line) => {
        const text = source[line - 1] ?? '';
        const indent = text
          .slice(0, text.length - text.trimStart().length)
          .replace(/\t/g, '  ')
          .replace(/\s/g, ' ');
        const mark = file === origin && line === start ? '>' : ' ';
        return `${mark} ${String(line).padStart(width)}  ${indent.slice(0, 80)}${paint(file.path, maskedLine(text))}`.trimEnd();
      });
    return [printable(file.path), ...rows].join('\n');
  });
  return `${sections.join('\n\n')}\n`;
}

export function sliceAsJson(
  slice: Statement[],
  { backward, along }: { backward?: boolean; along: Relation[] },
): string {
  const statements = slice.map(({ file, type, startLine, startColumn, endLine, endColumn, function: within }) => ({
    file: file.path,
    type,
    startLine,
    startColumn,
    endLine,
    endColumn,
    function: within?.name,
  }));
  const direction = backward ? 'backward' : 'forward';
  return `${JSON.stringify({ schemaVersion: 1, direction, along, statements }, undefined, 2)}\n`;
}
