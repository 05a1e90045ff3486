import { posix } from 'node:path';
import type { DataType, Subject } from '../../../shared/taxonomy/data-type.js';
import { ownerWords } from '../../../shared/taxonomy/owner.js';
import { taxonomyOf, type Taxonomy } from '../../../shared/taxonomy/taxonomy.js';
import { wordsOf } from '../../../shared/taxonomy/words.js';
import type { Field, ModelFact, RemovalFact } from '../../formats/schemas/fact.js';
import type { Located, RepositoryFacts } from '../../resolve/repository-facts.js';
import type { Context } from '../../scan/context.js';
import { reusing } from '../../scan/reuse.js';
import { personalFields } from './model-fields.js';

export interface PersonalField {
  name: string;
  file: string;
  line: number;
  type: DataType;
  subject?: Subject;
}

export interface PersonalModel {
  name: string;
  /** Where it is first declared. Migrations may add fields in other files. */
  file: string;
  origin: ModelFact['origin'];
  fields: PersonalField[];
}

type Model = Omit<ModelFact, 'fields'> & { file: string; fields: (Field & { file: string })[] };

/** `User`, `users` and `USERS` are one name. */
const keyOf = (name: string): string => wordsOf(name).join('');

/** The models of a repository that hold personal data. */
export class PersonalModels {
  readonly all: readonly PersonalModel[];
  private readonly byName = new Map<string, PersonalField[]>();
  private readonly bases = new Map<string, string[]>();

  constructor(repository: Pick<RepositoryFacts, 'all'>, taxonomy: Taxonomy) {
    const declared = repository.all('model');
    const models = [
      ...declared.filter(({ fact }) => fact.origin !== 'table').map(located),
      ...migratedTables([...declared.filter(({ fact }) => fact.origin === 'table'), ...repository.all('removal')]),
    ];
    const found = models.flatMap((model) => {
      if (model.bases) this.bases.set(keyOf(model.name), model.bases.map(keyOf));
      const fields = personalFields(model, taxonomy).map(
        ({ field: { name, file, line }, match: { type, subject } }) => ({
          name,
          file,
          line,
          type,
          ...(subject && { subject }),
        }),
      );
      return fields.length === 0 ? [] : { name: model.name, file: model.file, origin: model.origin, fields };
    });
    this.all = withUserNames(found);
    for (const { name, fields } of this.all)
      this.byName.set(keyOf(name), [...(this.byName.get(keyOf(name)) ?? []), ...fields]);
  }

  /** The personal fields of the types and tables of that name, with those that they inherit. */
  fieldsOf(name: string): PersonalField[] {
    const keys = new Set([keyOf(name)]);
    for (const key of keys) for (const base of this.bases.get(key) ?? []) keys.add(base);
    return [...keys].flatMap((key) => this.byName.get(key) ?? []);
  }
}

const byContext = new WeakMap<Context, Promise<PersonalModels>>();

/** The stages of one analysis share the answer, and a watcher keeps it until a model changes. */
export function personalModelsOf(context: Context): Promise<PersonalModels> {
  const { repository, config, memory } = context;
  const find = (facts: Pick<RepositoryFacts, 'all'>): PersonalModels =>
    new PersonalModels(facts, taxonomyOf(config.dataTypes));
  const models = byContext.get(context) ?? reusing(memory, 'models', { all: repository.all.bind(repository) }, find);
  byContext.set(context, models);
  return models;
}

function located({ file, fact }: Located<ModelFact>): Model {
  return { ...fact, file, fields: fact.fields.map((field) => ({ ...field, file })) };
}

/** Where users have a `name` and no user name, `userName` on another model is that name. */
function withUserNames(models: PersonalModel[]): PersonalModel[] {
  const ofUsers = models.filter(({ name }) => ownerWords(name).join('') === 'user').flatMap(({ fields }) => fields);
  const name = ofUsers.find((field) => field.name.toLowerCase() === 'name');
  if (!name || ofUsers.some(({ type }) => type.id === 'username')) return models;
  const renamed = (field: PersonalField): PersonalField =>
    wordsOf(field.name).join(' ') === 'user name' ? { ...field, type: name.type } : field;
  return models.map((model) => ({ ...model, fields: model.fields.map(renamed) }));
}

/** Numbers in order of size, so that `V10` follows `V9`. */
const sortable = (file: string): string => file.replace(/\d+/g, (digits) => digits.padStart(20, '0'));

/** The folder that holds all the scripts of one database. */
function databaseOf(file: string): string {
  return (
    /^(?:[^/]+\/)*?(?:db|database|sql|migrations?|migrate|changelogs?|liquibase|alembic)\//i.exec(file)?.[0] ??
    posix.dirname(file)
  );
}

/** Plays the migrations in order, so that a column that was dropped since no longer counts. */
function migratedTables(steps: Located<ModelFact | RemovalFact>[]): Model[] {
  const tables = new Map<string, Model>();
  const ordered = steps
    .map((step) => ({ ...step, order: sortable(step.file) }))
    .sort((a, b) => (a.order === b.order ? a.fact.line - b.fact.line : a.order < b.order ? -1 : 1));
  for (const { file, fact } of ordered) {
    const key = `${databaseOf(file)}\n${fact.name.toLowerCase()}`;
    const table = tables.get(key);
    if (fact.kind === 'model') {
      const added = located({ file, fact });
      if (table) for (const field of added.fields) table.fields.push(field);
      else tables.set(key, added);
    } else if (table) {
      // A script without a version, such as `drop-all.sql`, follows no other.
      const isVersioned = /\d/.test(file.slice(databaseOf(file).length));
      const isRemoved = (field: Model['fields'][number]): boolean =>
        (isVersioned || field.file === file) &&
        (fact.field === undefined || fact.field.toLowerCase() === field.name.toLowerCase());
      table.fields = table.fields.filter((field) => !isRemoved(field));
    }
  }
  return [...tables.values()];
}
