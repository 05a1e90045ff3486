import { Option, type Command } from 'commander';
import { languageNamed } from '../languages/registry.js';
import { layOut } from '../report/columns.js';
import { GRAMMAR_NAMES, GRAMMARS, type OwnGrammar } from '../syntax/grammar-list.js';
import { binaryOf } from '../syntax/grammars.js';
import { factsOf } from '../syntax/language.js';
import { addConfigOption, addQueriesOption, loadToolkit, type SyntaxFlags } from './syntax-options.js';

interface Row {
  name: string;
  fileTypes: string[];
  /** `bundled`, or the grammar's folder. */
  from: string;
  built: boolean;
  version?: string;
  abiVersion?: number;
  /** Whether values and flows are followed in it. */
  analyzed: boolean;
  queries: string[];
}

function ownRow(grammar: OwnGrammar): Omit<Row, 'queries'> {
  const { name, fileTypes, folder } = grammar;
  return { name, fileTypes, from: folder, built: binaryOf(grammar) !== undefined, analyzed: false };
}

async function run(flags: SyntaxFlags & { format: 'table' | 'json' }): Promise<void> {
  const { grammars, queries } = await loadToolkit(flags);
  const bundled = GRAMMAR_NAMES.map((name): Omit<Row, 'queries'> => {
    const { version, abiVersion } = factsOf(name);
    const analyzed = languageNamed(name) !== undefined;
    return { name, fileTypes: GRAMMARS[name].extensions, from: 'bundled', built: true, version, abiVersion, analyzed };
  });
  const rows = [...bundled, ...grammars.map(ownRow)].map((row): Row => ({
    ...row,
    queries: queries.namesFor(row.name),
  }));
  if (flags.format === 'json')
    return void process.stdout.write(`${JSON.stringify({ schemaVersion: 1, languages: rows }, undefined, 2)}\n`);
  const cells = rows.map(({ name, fileTypes, from, built, version, queries }) => [
    name,
    fileTypes,
    queries,
    { place: version ? `${from} ${version}` : built ? from : `${from} (not built)` },
  ]);
  const lines = layOut(['LANGUAGE', 'FILES', 'NAMED QUERIES', 'GRAMMAR'], cells, process.stdout.columns || Infinity);
  process.stdout.write(`${lines.join('\n')}\n`);
}

export function define(command: Command): void {
  command.addOption(new Option('-f, --format <format>', 'what to print').choices(['table', 'json']).default('table'));
  addQueriesOption(addConfigOption(command)).action(run);
}
