import type { Command } from 'commander';
import { printable } from '../../shared/terminal.js';
import { concreteTree, firstError, sExpression } from '../syntax/display/tree.js';
import { parseTree } from '../syntax/parse.js';
import { addColourOption, addSyntaxOptions, loadToolkit, usesColour, type SyntaxFlags } from './syntax-options.js';

type Flags = SyntaxFlags & { cst?: boolean; ranges: boolean };

async function run(paths: string[], flags: Flags): Promise<void> {
  const toolkit = await loadToolkit(flags);
  const theme = usesColour(flags, true) ? toolkit.parseTheme : undefined;
  for (const path of paths) {
    const { grammar, text } = toolkit.open(path, flags.language);
    const tree = parseTree(grammar, text);
    if (paths.length > 1) process.stdout.write(`; ${printable(path)}\n`);
    process.stdout.write(`${flags.cst ? concreteTree(tree, theme) : sExpression(tree, flags.ranges)}\n`);
    const error = firstError(tree);
    if (!error) continue;
    const { row, column } = error.startPosition;
    const problem = error.isMissing ? `${error.type} is missing` : 'syntax error';
    process.stderr.write(`${printable(`${path}:${row + 1}:${column + 1}: ${problem}`)}\n`);
    process.exitCode = 1;
  }
}

export function define(command: Command): void {
  command
    .argument('<file...>', 'what to parse; "-" is standard input')
    .option('-c, --cst', 'print every node, with the text of the leaves')
    .option('--no-ranges', 'leave the positions out of the S-expression');
  addColourOption(addSyntaxOptions(command), 'with --cst').action(run);
}
