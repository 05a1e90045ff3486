// Models and migrations that are built by calls: Rails, Laravel, Knex, Sequelize, Mongoose, Drizzle, Alembic, Zod.
import type { Field, ModelFact, SchemaFact } from '../../formats/schemas/fact.js';
import { itemAt, itemNamed, lastName, literalText, pathOf } from '../../languages/children.js';
import type { Expression, Item } from '../../languages/code.js';
import type { Parent } from '../code/detector.js';

type Call = Extract<Expression, { kind: 'call' }>;

const TABLE = String.raw`(?:create|change|alter|batch_alter)_?[tT]able(?:IfNotExists)?|(?:pg|mysql|sqlite)Table|Table`;
const CHANGE = String.raw`(?:add|remove|drop|rename)_?[cC]olumns?|drop_?[tT]able(?:IfExists)?|dropIfExists`;
const SHAPE = String.raw`Schema|(?:z|Joi|joi|yup|Yup|v|t|Type)\s{0,40}\.(?:object|Object|strictObject)`;

const BUILDER = new RegExp(
  String.raw`\b(?:(?:${TABLE}|${CHANGE})(?: ?\(\s{0,80}| )[:"'\x60[]|(?:${SHAPE}) ?[(<]|Schema::|schema\s{0,40}\.\w|sequelize\b)`,
);
const BUILDER_GRAMMARS = new Set(['javascript', 'typescript', 'tsx', 'python', 'ruby', 'php']);

/** Holds for every file with a call that `builtModels` should read. */
export function hasBuilders(text: string, grammar: string): boolean {
  return grammar === 'go' ? text.includes('ent.Field') : BUILDER_GRAMMARS.has(grammar) && BUILDER.test(text);
}

const IS_TABLE = new RegExp(
  String.raw`^(?:[\w.]*\.)?(?:${TABLE}|Schema\.(?:create|table)|schema\.table|sequelize\.define)$`,
);
const IS_CHANGE = new RegExp(`^(?:${CHANGE})$`);
const IS_SHAPE = new RegExp(String.raw`^(?:\w+\.)?(?:${SHAPE})$`);
const COLUMN_TYPE =
  /^(?:string|citext|char|varchar|(?:tiny|medium|long)?text|date|datetime|timestamp(?:tz)?|(?:unsigned)?(?:tiny|small|big)?int(?:eger)?|float|double|decimal|binary|bytes|blob|boolean|bool|jsonb?|enum?|inet|ipaddress|macaddress|uuid|point|column|specifictype|time|strings)$/i;
const REMOVES = /^(?:remove|drop_?columns?)$/i;

/** The field that a string names. */
export function textField(value: Expression | undefined, type?: string): Field[] {
  return value?.kind === 'text' ? [{ name: value.text, line: value.node.line, type }] : [];
}

const calleeOf = (call: Call): string => pathOf(call.callee)?.join('.') ?? lastName(call.callee) ?? '';

function table(name: string, call: Call, fields: Field[]): SchemaFact[] {
  return fields.length > 0 ? [{ kind: 'model', line: call.node.line, name, origin: 'table', fields }] : [];
}

function removals(name: string, columns: readonly Item[]): SchemaFact[] {
  return columns
    .flatMap(({ value }) =>
      value.kind === 'list' ? value.items.flatMap((item) => textField(item.value)) : textField(value),
    )
    .map(({ name: field, line }) => ({ kind: 'removal', line, name, field }));
}

/** What one call adds to a model or takes from it. */
export function builtModels(call: Call, parents: readonly Parent[]): SchemaFact[] {
  const callee = calleeOf(call);
  const verb = callee.slice(callee.lastIndexOf('.') + 1);
  const name = literalText(itemAt(call.items, 0));
  const record = call.items.find((item) => item.name === undefined && item.value.kind === 'record')?.value;
  if (IS_SHAPE.test(callee))
    return recordModels(holderName([...parents, call]), record, verb === 'Schema' ? 'entity' : 'code');
  if (verb === 'init' && record && /\bsequelize\b/.test(call.items[1]?.value.node.text ?? ''))
    return recordModels(callee.split('.').at(-2) ?? '', record, 'entity');
  if (IS_TABLE.test(callee) && name !== undefined)
    return [
      ...recordModels(name, record, 'table'),
      ...table(
        name,
        call,
        call.items.flatMap((item) => columnOf(item.value)),
      ),
    ];
  if (!COLUMN_TYPE.test(verb) && !IS_CHANGE.test(verb) && !REMOVES.test(verb) && verb !== 'rename') return [];

  const around = tableAround(call, parents);
  if (around === undefined)
    return name !== undefined && IS_CHANGE.test(verb) ? changes(name, verb, call, call.items.slice(1)) : [];
  if (COLUMN_TYPE.test(verb)) return table(around, call, textField(itemAt(call.items, 0), verb));
  return changes(around, verb, call, call.items);
}

function changes(name: string, verb: string, call: Call, columns: readonly Item[]): SchemaFact[] {
  const [first, second] = columns.map((item) => item.value);
  if (/table|exists/i.test(verb)) return [{ kind: 'removal', line: call.node.line, name }];
  if (verb.startsWith('add'))
    return table(name, call, first?.kind === 'call' ? columnOf(first) : textField(first, typeIn(second)));
  if (verb.startsWith('rename'))
    return [...removals(name, columns.slice(0, 1)), ...table(name, call, textField(second))];
  return removals(name, verb === 'remove_column' ? columns.slice(0, 1) : columns);
}

/** The table whose builder receives the call, as in `t.string` inside `create_table`, or Ent's `field.String`. */
function tableAround(call: Call, parents: readonly Parent[]): string | undefined {
  if (call.callee.kind !== 'member') return undefined;
  const receiver = lastName(call.callee.object);
  for (const [index, parent] of parents.entries()) {
    if (parent.kind !== 'function') continue;
    const { name, owner, parameters } = parent.function;
    if (name === 'Fields' && receiver === 'field') return owner;
    const outer = parents[index - 1];
    if (outer?.kind === 'call' && parameters[0]?.name === receiver && IS_TABLE.test(calleeOf(outer)))
      return literalText(itemAt(outer.items, 0));
  }
  // Kysely chains its columns: `createTable('user').addColumn('email', 'text')`.
  for (let link = call.callee.object; link.kind === 'call' && link.callee.kind === 'member'; link = link.callee.object)
    if (IS_TABLE.test(link.callee.name)) return literalText(itemAt(link.items, 0));
  return undefined;
}

function columnOf(value: Expression): Field[] {
  if (value.kind !== 'call' || lastName(value.callee) !== 'Column') return [];
  return textField(itemAt(value.items, 0), typeIn(itemAt(value.items, 1)));
}

/** The type in a column's definition: `:string`, `DataTypes.TEXT`, `{ type: Boolean }`, `z.boolean().optional()`. */
function typeIn(value: Expression | undefined): string | undefined {
  if (value?.kind === 'record') return typeIn(itemNamed(value.items, 'type'));
  if (value?.kind !== 'call') return value && (literalText(value) ?? lastName(value));
  const { callee } = value;
  return callee.kind === 'member' && callee.object.kind === 'call' ? typeIn(callee.object) : lastName(callee);
}

function recordModels(name: string, record: Expression | undefined, origin: ModelFact['origin']): SchemaFact[] {
  if (record?.kind === 'list') return recordModels(name, record.items[0]?.value, origin);
  if (record?.kind !== 'record') return [];
  const entries = record.items.flatMap(({ name: key, value }) => (key === undefined ? [] : { key, value }));
  const fields = entries.map(({ key, value }) => ({ name: key, line: value.node.line, type: typeIn(value) }));
  const nested = entries.filter(({ value }) => value.kind !== 'record' || !itemNamed(value.items, 'type'));
  return [
    { kind: 'model', line: record.node.line, name, origin, fields },
    ...nested.flatMap(({ key, value }) => recordModels(`${name}.${key}`, value, origin)),
  ];
}

/** The variable that a schema is given to, followed by the keys that it is nested under. */
function holderName(parents: readonly Parent[]): string {
  const names: string[] = [];
  for (const [index, parent] of parents.entries()) {
    if (parent.kind === 'function') names.length = 0;
    if (parent.kind === 'declare' || parent.kind === 'assign') names.push(lastName(parent.target) ?? '');
    if (parent.kind !== 'record') continue;
    const inner = parents[index + 1];
    names.push(parent.items.find((item) => item.value === inner)?.name ?? '');
  }
  return names.join('.');
}
