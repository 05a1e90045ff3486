import { visit } from 'jsonc-parser';
import { readScript } from '../../extract/code/reader.js';
import { type Fact, withLines } from '../../extract/facts.js';
import { languageOf } from '../../languages/registry.js';
import { MalformedFile, type TextFile } from '../reader.js';

const EXTENSIONS = new Map(
  Object.entries({
    python: 'py',
    javascript: 'js',
    typescript: 'ts',
    ruby: 'rb',
    kotlin: 'kt',
    rust: 'rs',
    bash: 'sh',
    'c#': 'cs',
    'c++': 'cpp',
  }),
);

interface Cell {
  type?: string;
  /** Each piece of its source, with the line of the file that holds it. */
  pieces: { text: string; line: number }[];
}

function parseNotebook(text: string): { cells: Cell[]; language: string } {
  const cells = new Map<string, Cell>();
  let language = 'python';
  visit(text, {
    onLiteralValue(value: unknown, _offset, _length, row, _column, pathOf) {
      if (typeof value !== 'string') return;
      const path = pathOf().join('/');
      if (path === 'metadata/kernelspec/language' || path === 'metadata/language_info/name')
        language = value.toLowerCase();
      const [, id, key] = /^((?:worksheets\/\d+\/)?cells\/\d+)\/(cell_type|source|input)(?:\/\d+)?$/.exec(path) ?? [];
      if (!id) return;
      const cell = cells.get(id) ?? { pieces: [] };
      cells.set(id, cell);
      if (key === 'cell_type') cell.type = value;
      else cell.pieces.push({ text: value, line: row + 1 });
    },
    onError(_code, _offset, _length, row) {
      throw new MalformedFile(`line ${row + 1}: the notebook is not valid JSON`);
    },
  });
  return { cells: [...cells.values()], language };
}

/** A cell's lines, each with its line in the file. */
function linesOf({ pieces }: Cell): Cell['pieces'] {
  const lines: Cell['pieces'] = [];
  let isOpen = false;
  for (const { text, line } of pieces) {
    for (const part of text.split(/(?<=\n)/)) {
      const last = isOpen ? lines.pop() : undefined;
      lines.push({ text: (last?.text ?? '') + part.replace(/\r?\n$/, ''), line: last?.line ?? line });
      isOpen = !part.endsWith('\n');
    }
  }
  return lines;
}

/** Reads the code cells as one script, and the shell commands among them as another. Text and outputs are left out. */
export function readNotebook(file: TextFile): Fact[] {
  const { cells, language: name } = parseNotebook(file.text);
  const code: Cell['pieces'] = [];
  const shell: Cell['pieces'] = [];
  for (const cell of cells.filter(({ type }) => type === 'code')) {
    const lines = linesOf(cell);
    // `%%name` hands the whole cell to another program, but for those that only watch it run.
    const magic = /^%%(?!time|capture|prun)(\w+)/.exec(lines[0]?.text ?? '')?.[1];
    for (const { text, line } of lines.slice(magic ? 1 : 0)) {
      if (magic === 'bash' || magic === 'sh') shell.push({ text, line });
      else if (!magic && /^\s*!/.test(text)) shell.push({ text: text.replace('!', ''), line });
      else if (!magic && !/^\s*%/.test(text)) code.push({ text, line });
    }
  }
  const read = (extension: string, lines: Cell['pieces']): Fact[] => {
    const language = languageOf(`.${extension}`);
    if (!language || lines.length === 0) return [];
    const facts = readScript({ ...file, language, text: lines.map(({ text }) => text).join('\n') });
    return facts.map((fact) => withLines(fact, (line) => lines[line - 1]?.line ?? 1));
  };
  const extension = EXTENSIONS.get(name) ?? name;
  const unread: Fact[] =
    languageOf(`.${extension}`) || !code[0]
      ? []
      : [{ kind: 'cut-short', line: code[0].line, what: 'cells in a language that is not read' }];
  return [...read(extension, code), ...read('sh', shell), ...unread];
}
