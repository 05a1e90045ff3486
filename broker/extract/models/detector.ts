import { isSettings, ownerOf, ownerOfModel } from '../../../shared/taxonomy/owner.js';
import { taxonomyOf } from '../../../shared/taxonomy/taxonomy.js';
import { MalformedFile } from '../../formats/reader.js';
import type { SchemaFact } from '../../formats/schemas/fact.js';
import { graphqlFacts } from '../../formats/schemas/graphql.js';
import { sqlFacts, TABLE_STATEMENT } from '../../formats/schemas/sql.js';
import type { Expression } from '../../languages/code.js';
import type { Code, Detector, Parent } from '../code/detector.js';
import { someWord } from '../code/words.js';
import { builtModels, hasBuilders } from './builders.js';
import { mayDeclareModel, mentionsData } from './cue.js';
import { modelOfType } from './declared-types.js';

const GRAPHQL_ROOT = /\btype (?:Query|Mutation|Subscription) ?\{\s{1,80}(?:\w+ ?[(:]|["#])/;
const UNDOES = /^(?:down|downgrade|rollback|revert|uninstall|teardown)$/i;
const MIGRATION = /migrat|alembic/i;
const DROPS_TABLE = /drop_?table|dropIfExists/i;
const namesTable = someWord(/^table$/i);

/** Finds the models that may hold personal data, and the schemas that code keeps in strings. */
export const modelDetector: Detector = {
  name: 'models',
  cue(text, { path, language, options }) {
    const taxonomy = taxonomyOf(options?.dataTypes);
    if ((namesTable(text) && TABLE_STATEMENT.test(text)) || GRAPHQL_ROOT.test(text)) return true;
    if (
      hasBuilders(text, language.grammar) &&
      (mentionsData(text, taxonomy) || (MIGRATION.test(path) && DROPS_TABLE.test(text)))
    )
      return true;
    return mayDeclareModel(text, language.grammar, taxonomy);
  },
  ignores({ start, end }, { text, language: { grammar } }) {
    const body = text.slice(start, end);
    const declares =
      /\b(?:class|record|struct|interface)\s/.test(body) || TABLE_STATEMENT.test(body) || GRAPHQL_ROOT.test(body);
    // In the other languages a method can give its object a field.
    return /^(?:java|csharp|go)$/.test(grammar) && !declares && !hasBuilders(body, grammar);
  },
  start(code) {
    const taxonomy = taxonomyOf(code.options?.dataTypes);
    const source = code.text;
    const readsCalls = hasBuilders(source, code.language.grammar);
    const hasSchemas = TABLE_STATEMENT.test(source) || GRAPHQL_ROOT.test(source);
    const matters = (fact: SchemaFact): boolean => {
      if (fact.kind === 'model') return fact.fields.some(({ name }) => taxonomy.mayClassify(name));
      return (
        fact.kind === 'api' ||
        (MIGRATION.test(code.path) && (fact.field === undefined || taxonomy.mayClassify(fact.field)))
      );
    };
    return {
      type(type) {
        if (type.form === 'enum' || ownerOf(type.name).worker || code.parents.some(isSettingsType)) return;
        if (type.annotations.some(({ name }) => name.endsWith('ConfigurationProperties'))) return;
        const model = modelOfType(type, code.language.grammar);
        const owner = { ...ownerOfModel(model.name, model.bases), impersonal: false };
        if (model.fields.some(({ name }) => taxonomy.classify(name, owner))) code.emit(model);
      },
      expression(expression) {
        let facts: SchemaFact[] = [];
        if (expression.kind === 'call' && readsCalls) facts = builtModels(expression, code.parents);
        else if (hasSchemas) facts = embeddedSchemas(expression, code);
        if (facts.length > 0 && !isUndoing(code)) for (const fact of facts.filter(matters)) code.emit(fact);
      },
    };
  },
};

function isSettingsType(parent: Parent): boolean {
  return parent.kind === 'type' && isSettings(parent.type.name);
}

function embeddedSchemas(expression: Expression, code: Code): SchemaFact[] {
  if ((expression.kind !== 'text' && expression.kind !== 'join') || code.parents.at(-1)?.kind === 'join') return [];
  const parts = expression.kind === 'join' ? expression.parts : [expression];
  const text = parts.map((part) => (part.kind === 'text' ? part.text : '_')).join('');
  const { line } = expression.node;
  const lastLine = expression.node.source.lineAt(expression.node.end);
  if (TABLE_STATEMENT.test(text)) return sqlFacts(text, line, lastLine);
  if (!GRAPHQL_ROOT.test(text)) return [];
  try {
    return graphqlFacts(text, line);
  } catch (error) {
    // A string that only looks like a schema is no fault of the file.
    if (error instanceof MalformedFile) return [];
    throw error;
  }
}

/** Whether the walk is in the half of a migration that takes it back. */
function isUndoing({ parents }: Code): boolean {
  return parents.some((parent, index) => {
    if (parent.kind === 'function') return UNDOES.test(parent.function.name ?? '');
    if (parent.kind === 'record')
      return parent.items.some(({ name = '', value }) => value === parents[index + 1] && UNDOES.test(name));
    if (parent.kind !== 'assign' && parent.kind !== 'declare') return false;
    return 'name' in parent.target && UNDOES.test(parent.target.name);
  });
}
