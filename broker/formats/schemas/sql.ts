import { SourceText } from '../../syntax/source-node.js';
import { withoutComments } from '../comments.js';
import type { Reader } from '../reader.js';
import type { Field, SchemaFact } from './fact.js';

export const TABLE_STATEMENT =
  /\b(?:create(?:\s{1,20}(?:or replace|unlogged|external|foreign|virtual|cached))?|alter|drop)\s{1,20}table\b/i;
const TOKEN = /\s*("[^"\n]{0,200}"|`[^`\n]{0,200}`|\[[^\]\n]{0,200}\]|'(?:[^']|''){0,2000}'|[\p{L}\w$#]+|\S)/uy;
/** Scripts may leave out the semicolon, so the next statement ends one too. */
const ENDING = /^(?:;|create|insert|go)$/i;
const NOT_A_COLUMN = /^(?:constraint|primary|foreign|unique|key|index|check|fulltext|spatial|exclude|like|partition)$/i;
const FILLER = /^(?:if|not|exists|only|column|to)$/i;
/** Where goose, dbmate, sql-migrate, Play and MyBatis start the part that undoes a migration. */
const UNDO = /^[ \t]{0,8}(?:--|#)[ \t#-]{0,8}(?:\+goose down|\+migrate down|migrate:down|!downs|\/\/ ?@undo)/im;

export const sql: Reader = {
  name: 'sql',
  matches: (path) =>
    /\.(?:sql|ddl|cql|psql|pgsql)$/i.test(path) &&
    !/(?:^|[/._-])(?:down|rollback|undo|revert)(?:\.sql$|\/)|(?:^|\/)U[\d._]+__/.test(path),
  read({ text }) {
    if (!TABLE_STATEMENT.test(text)) return [];
    return sqlFacts(text.slice(0, UNDO.exec(text)?.index));
  },
};

interface Word {
  /** Without its quotes. */
  name: string;
  written: string;
  line: number;
}

/** The tables and columns that a script creates and drops, in any dialect. */
export function sqlFacts(written: string, firstLine = 1, lastLine = Infinity): SchemaFact[] {
  const text = withoutComments(written, 'sql');
  const source = new SourceText(text);
  const starts = [...text.matchAll(new RegExp(TABLE_STATEMENT, 'gi'))];
  return starts.flatMap(({ 0: opening, index }, position): SchemaFact[] => {
    const from = index + opening.length;
    const lineAt = (offset: number): number => Math.min(lastLine, source.lineAt(from + offset) + firstLine - 1);
    const words = wordsIn(text.slice(from, starts[position + 1]?.index).trimEnd(), lineAt);
    let at = 0;
    while (words[at + 1]?.written === '.') at += 2;
    const name = words[at]?.name;
    if (name === undefined) return [];
    const line = lineAt(0);
    const rest = words.slice(at + 1);
    if (/^drop/i.test(opening)) return [{ kind: 'removal', line, name }];
    if (/^alter/i.test(opening)) return alterations(name, line, rest);
    return rest[0]?.written === '(' ? [{ kind: 'model', line, name, origin: 'table', fields: columnsIn(rest) }] : [];
  });
}

function wordsIn(text: string, lineAt: (offset: number) => number): Word[] {
  const words: Word[] = [];
  TOKEN.lastIndex = 0;
  for (let written; (written = TOKEN.exec(text)?.[1]) !== undefined && !ENDING.test(written);) {
    if (FILLER.test(written)) continue;
    words.push({
      name: /^["`['].+/.test(written) ? written.slice(1, -1) : written,
      written,
      line: lineAt(TOKEN.lastIndex - 1),
    });
  }
  return words;
}

/** Splits at the commas outside parentheses, up to a parenthesis that was not opened here. */
function clausesOf(words: Word[]): Word[][] {
  const clauses: Word[][] = [[]];
  let depth = 0;
  for (const word of words) {
    if (word.written === '(') depth++;
    if (word.written === ')' && --depth < 0) break;
    if (word.written === ',' && depth === 0) clauses.push([]);
    else clauses.at(-1)?.push(word);
  }
  return clauses;
}

/** One definition, or several in parentheses. */
function columnsIn(words: Word[]): Field[] {
  return clausesOf(words[0]?.written === '(' ? words.slice(1) : words).flatMap(([column, type, , size]) => {
    if (!column || NOT_A_COLUMN.test(column.written)) return [];
    const isFlag = type?.name.toLowerCase() === 'tinyint' && size?.name === '1';
    return { name: column.name, line: column.line, ...(type && { type: isFlag ? 'boolean' : type.name }) };
  });
}

function alterations(name: string, line: number, words: Word[]): SchemaFact[] {
  let verb = '';
  return clausesOf(words).flatMap((clause): SchemaFact[] => {
    // SQL Server names the verb once for several columns.
    if (/^(?:add|drop|rename|change|alter|modify|set|owner)$/i.test(clause[0]?.written ?? ''))
      verb = clause.shift()?.name.toLowerCase() ?? '';
    const [first, second] = clause;
    if (!first || NOT_A_COLUMN.test(first.written)) return [];
    const removal: SchemaFact = { kind: 'removal', line, name, field: first.name };
    const added = (definition: Word[]): SchemaFact => ({
      kind: 'model',
      line,
      name,
      origin: 'table',
      fields: columnsIn(definition),
    });
    if (verb === 'add') return [added(clause)];
    if (verb === 'drop') return [removal];
    return second && (verb === 'rename' || verb === 'change') ? [removal, added(clause.slice(1))] : [];
  });
}
