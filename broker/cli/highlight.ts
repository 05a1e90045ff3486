import type { Command } from 'commander';
import { printable } from '../../shared/terminal.js';
import { writeOutput } from '../report/output.js';
import { htmlPage, terminalLine } from '../syntax/display/highlight.js';
import { nameOf } from '../syntax/grammar-list.js';
import { printWarning } from './scan-options.js';
import {
  addColourOption,
  addQueriesOption,
  addSyntaxOptions,
  loadToolkit,
  usesColour,
  type SyntaxFlags,
} from './syntax-options.js';

type Flags = SyntaxFlags & { html?: boolean; output?: string };

async function run(paths: string[], flags: Flags): Promise<void> {
  const toolkit = await loadToolkit(flags);
  const files = paths.map((path) => {
    const { grammar, text } = toolkit.open(path, flags.language);
    if (toolkit.highlighter.sourceOf(grammar) === '') printWarning(`${nameOf(grammar)} has no highlights query.`);
    return { path, lines: toolkit.highlighter.lines(grammar, text.replace(/\n$/, '')) };
  });
  if (flags.html) return writeOutput(flags.output, htmlPage(files));
  const colour = usesColour(flags, true);
  const rows = files.flatMap(({ path, lines }) => [
    ...(files.length > 1 ? [`==> ${printable(path)} <==`] : []),
    ...lines.map((pieces) => terminalLine(pieces, colour)),
  ]);
  writeOutput(flags.output, `${rows.join('\n')}\n`);
}

export function define(command: Command): void {
  command
    .argument('<file...>', 'what to colour; "-" is standard input')
    .option('-H, --html', 'write a page instead of terminal colours')
    .option('-o, --output <file>', 'write to this file instead of standard output');
  addColourOption(addQueriesOption(addSyntaxOptions(command)), 'always').action(run);
}
