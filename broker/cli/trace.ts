import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { PortolanError } from '../../shared/errors.js';
import { problemAt } from '../discover/repositories.js';
import { languageOf } from '../languages/registry.js';
import { linesOf, sliceAsJson, sliceAsText } from '../report/slice.js';
import { Project } from '../statements/library/project.js';
import type { SourceFile } from '../statements/library/source-file.js';
import type { Statement } from '../statements/library/statement.js';
import { RELATIONS, type Relation } from '../statements/library/walk.js';
import { printWarning } from './scan-options.js';
import { addColourOption, addConfigOption, painterOf, type SyntaxFlags } from './syntax-options.js';

interface Flags extends SyntaxFlags {
  backward?: boolean;
  along: Relation[];
  depth?: number;
  root?: string;
  format: 'text' | 'json';
}

function relationsIn(list: string): Relation[] {
  return list.split(',').map((name) => {
    const relation = RELATIONS.find((each) => each === name.trim());
    if (!relation) throw new InvalidArgumentError(`Choose from ${RELATIONS.join(', ')}.`);
    return relation;
  });
}

function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    throw problemAt(path, error).error;
  }
}

/** The checkout that holds a file, or else the current folder, or else its own. */
function rootOf(file: string): string {
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) return folder;
  }
  const current = realPath('.');
  return file.startsWith(current + sep) ? current : dirname(file);
}

async function openFile(name: string, flags: Flags): Promise<SourceFile> {
  const real = realPath(name);
  if (!languageOf(real)) {
    throw new PortolanError(
      `${name} is not in a language that has a statement graph.`,
      'docs/statements.md lists them.',
    );
  }
  const root = flags.root === undefined ? rootOf(real) : realPath(flags.root);
  const path = relative(root, real).split(sep).join('/');
  if (path.startsWith('../')) throw new PortolanError(`${name} is not below ${root}.`, 'Choose another --root.');
  const project = await Project.open(root);
  const file = project.file(path);
  if (file) return file;
  const cause = project.unreadable.get(path);
  if (cause !== undefined) throw new PortolanError(`Cannot read ${name}: ${cause}.`);
  throw new PortolanError(
    `${name} is ignored by git, or belongs to another repository.`,
    'Name its folder with --root.',
  );
}

function sliceFrom(starts: Statement[], { backward, along, depth }: Flags): Statement[] {
  const walks = starts.map((start) =>
    backward ? start.walkBackward({ along, depth }) : start.walkForward({ along, depth }),
  );
  const order = (a: Statement, b: Statement): number =>
    a.file === b.file ? a.node.start - b.node.start : a.file.path < b.file.path ? -1 : 1;
  return [...new Set(walks.flatMap((walk) => [...walk]))].sort(order);
}

async function run(place: string, flags: Flags): Promise<void> {
  const [, name, digits] = /^(.+?):(\d+)(?::\d+)?$/.exec(place) ?? [];
  if (name === undefined) throw new PortolanError(`${place} names no line.`, 'Write FILE:LINE, as in src/pay.go:42.');
  const file = await openFile(name, flags);
  const line = Number(digits);
  const starts = file
    .statementsByLine(line)
    .filter((statement) => linesOf(statement).includes(line) || statement.startLine === line);
  const around =
    starts.length > 0
      ? starts
      : file.statementsByLine(line).filter(({ statements }) => line < (statements[0]?.startLine ?? 0));
  if (around.length === 0) throw new PortolanError(`There is no statement on line ${line} of ${name}.`);
  const slice = sliceFrom(around, flags);
  process.stdout.write(
    flags.format === 'json' ? sliceAsJson(slice, flags) : sliceAsText(slice, file, line, await painterOf(flags)),
  );
  for (const each of new Set(slice.map((statement) => statement.file))) {
    for (const cut of each.cutShort) printWarning(`${each.path}:${cut.line}: cut short: ${cut.what}.`);
  }
  for (const [path, cause] of file.project.unreadable) printWarning(`${path} was left out: ${cause}.`);
}

export function define(command: Command): void {
  command
    .argument('<file:line>', 'where the slice starts')
    .option('--backward', 'show what the line depends on')
    .addOption(new Option('--forward', 'show what depends on the line (the default)').conflicts('backward'))
    .addOption(
      new Option('--along <relations>', `the edges to follow, from ${RELATIONS.join(', ')}`)
        .argParser(relationsIn)
        .default(['data', 'control-dependence'], 'data,control-dependence'),
    )
    .option('--depth <edges>', 'the most edges from the line (default: no limit)', count)
    .option('--root <dir>', "the project's folder (default: the checkout that holds the file)")
    .addOption(new Option('--format <format>', 'how to print the slice').choices(['text', 'json']).default('text'));
  addColourOption(addConfigOption(command)).action(run);
}
