// The flags of the commands that show source code.
import { Option, type Command } from 'commander';
import { wantsColour } from '../../shared/terminal.js';
import type { Toolkit } from '../syntax/toolkit.js';
import { printWarning } from './scan-options.js';

export interface SyntaxFlags {
  config?: string;
  queries?: string[];
  language?: string;
  color?: 'auto' | 'always' | 'never';
}

export function addConfigOption(command: Command): Command {
  return command.option('--config <file>', "Portolan's or Tree-sitter's config file (default: see init-config)");
}

export function addSyntaxOptions(command: Command): Command {
  return addConfigOption(command).option('-l, --language <name>', "the grammar (default: by each file's name)");
}

export function addQueriesOption(command: Command): Command {
  const add = (file: string, earlier: string[] = []): string[] => [...earlier, file];
  return command.option('--queries <file>', 'a YAML file of further named queries', add);
}

export function addColourOption(command: Command, usually = 'on a terminal'): Command {
  const help = `when to colour (default: ${usually}, unless NO_COLOR is set)`;
  return command.addOption(new Option('--color <when>', help).choices(['auto', 'always', 'never']));
}

/** `usually` is for the commands whose purpose is colour. They keep it in a pipe, as Tree-sitter's do. */
export function usesColour({ color }: SyntaxFlags, usually = false): boolean {
  if (color === undefined && usually) return !process.env.NO_COLOR;
  return color === 'always' || (color !== 'never' && wantsColour(process.stdout));
}

export async function loadToolkit(flags: SyntaxFlags): Promise<Toolkit> {
  const { Toolkit } = await import('../syntax/toolkit.js');
  return Toolkit.load(flags, printWarning);
}

export type Paint = (path: string, line: string) => string;

/** Colours source lines with the theme, if this run has colour. */
export async function painterOf(flags: SyntaxFlags): Promise<Paint> {
  const toolkit = usesColour(flags) ? await loadToolkit(flags) : undefined;
  return (path, line) => toolkit?.paint(path, line) ?? line;
}
