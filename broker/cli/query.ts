import { readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { PortolanError } from '../../shared/errors.js';
import { packagePath } from '../../shared/package-path.js';
import { printable } from '../../shared/terminal.js';
import { decode } from '../discover/decode.js';
import { problemAt } from '../discover/repositories.js';
import { walk } from '../discover/walk.js';
import { Pool } from '../scan/pool/pool.js';
import { isWrittenIn, nameOf, type Grammar } from '../syntax/grammar-list.js';
import { grammarOfFile } from '../syntax/own-grammars.js';
import { compileQuery, QueryError } from '../syntax/query.js';
import type { Match, QueryJob, QuerySettings } from '../syntax/query-task.js';
import type { Toolkit } from '../syntax/toolkit.js';
import { printWarning } from './scan-options.js';
import { addQueriesOption, addSyntaxOptions, loadToolkit, type SyntaxFlags } from './syntax-options.js';

type Flags = SyntaxFlags & { format: 'text' | 'json' };
type Target = Omit<QueryJob, 'query'> & { grammar: Grammar };

const MAX_SHOWN = 120;

function reading<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw problemAt(path, error).error;
  }
}

/** `--language` says what a named file is written in, and picks among the files of a folder. */
function targetsAt(path: string, toolkit: Toolkit, language: string | undefined): Target[] {
  const target = (file: string, grammar: Grammar): Target =>
    reading(file, () => ({ file, grammar, realPath: realpathSync(file), size: statSync(file).size }));
  if (!reading(path, () => statSync(path)).isDirectory()) return [target(path, toolkit.grammarFor(path, language))];
  const wanted = language === undefined ? undefined : toolkit.grammarFor(path, language);
  const { paths, unreadable } = reading(path, () => walk(path));
  for (const folder of unreadable) printWarning(`Cannot read ${join(path, folder)}.`);
  return paths.sort().flatMap((file) => {
    const grammar = wanted ? isWrittenIn(file, wanted) && wanted : grammarOfFile(file, toolkit.grammars);
    return grammar ? target(join(path, file), grammar) : [];
  });
}

/** The query for each grammar that it fits. It must fit one. */
function queriesFor(query: string, grammars: Grammar[], { queries }: Toolkit): QuerySettings {
  const isName = /^[\w.-]+$/.test(query) && !query.endsWith('.scm');
  if (isName && !grammars.some((grammar) => queries.sourceOf(grammar, query) !== undefined)) {
    const known = [...new Set(grammars.flatMap((grammar) => queries.namesFor(grammar)))].join(', ') || 'none';
    throw new PortolanError(
      `No query is named "${query}" for ${grammars.map(nameOf).join(', ')}.`,
      `There are: ${known}.`,
    );
  }
  const inline = query.endsWith('.scm') ? reading(query, () => decode(readFileSync(query)) ?? '') : query;
  const errors: QueryError[] = [];
  const fitting = grammars.flatMap((grammar) => {
    const source = isName ? queries.sourceOf(grammar, query) : inline;
    if (source === undefined) return [];
    try {
      compileQuery(grammar, source);
      return { grammar, source };
    } catch (error) {
      if (isName || !(error instanceof QueryError)) throw error;
      errors.push(error);
      return [];
    }
  });
  // The grammar that got furthest is the one that was meant.
  const [furthest] = errors.toSorted((a, b) => b.line - a.line || b.column - a.column);
  if (furthest && fitting.length === 0) throw furthest;
  for (const { message } of errors) printWarning(`${message} Those files were left out.`);
  return fitting;
}

function asText(file: string, { captures }: Match): string[] {
  return captures.map(({ name, text, line, column }) => {
    const shown = text.split('\n', 1)[0]?.slice(0, MAX_SHOWN) ?? '';
    return `${printable(`${file}:${line}:${column}: @${name} ${shown.replaceAll('\t', ' ')}`)}${shown === text ? '' : ' …'}\n`;
  });
}

async function run(query: string, paths: string[], flags: Flags): Promise<void> {
  const toolkit = await loadToolkit(flags);
  const targets = paths.flatMap((path) => targetsAt(path, toolkit, flags.language));
  if (targets.length === 0) throw new PortolanError(`No file in ${paths.join(', ')} has a grammar that fits.`);
  const settings = queriesFor(query, [...new Set(targets.map(({ grammar }) => grammar))], toolkit);
  if (!settings.some(({ source }) => /@[^_]/.test(source))) printWarning('The query has no @capture to show.');
  const jobs = targets
    .map(({ grammar, ...job }) => ({ ...job, query: settings.findIndex((each) => each.grammar === grammar) }))
    .filter((job) => job.query >= 0);
  const found = new Map<QueryJob, Match[]>();
  const pool = new Pool<QueryJob, Match[], QuerySettings>({ task: packagePath('dist/query-task.cjs'), settings });
  await pool
    .run(jobs, (job, outcome) => {
      if (outcome.kind === 'done') found.set(job, outcome.result);
      else printWarning(`${job.file} was left out: ${outcome.detail}.`);
    })
    .finally(() => pool.close());
  const matches = jobs.flatMap((job) => (found.get(job) ?? []).map((match) => ({ file: job.file, ...match })));
  process.stdout.write(
    flags.format === 'json'
      ? `${JSON.stringify({ schemaVersion: 1, matches }, undefined, 2)}\n`
      : matches.flatMap((match) => asText(match.file, match)).join(''),
  );
}

export function define(command: Command): void {
  command
    .argument('<query>', 'the name of a query, a query written out, or a .scm file')
    .argument('[path...]', 'files and folders', ['.'])
    .addOption(new Option('-f, --format <format>', 'what to print').choices(['text', 'json']).default('text'));
  addQueriesOption(addSyntaxOptions(command)).action(run);
}
