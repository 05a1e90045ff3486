import type { Field, ModelFact } from '../../formats/schemas/fact.js';
import { expressionsOf, itemAt, itemNamed, lastName, plainType } from '../../languages/children.js';
import type { Expression, Statement, TypeCode, Variable } from '../../languages/code.js';
import { textField } from './builders.js';

/** Eloquent lists a model's attributes as strings. */
const ATTRIBUTE_LISTS = new Set(['fillable', 'hidden', 'visible']);
/** Calls in a Ruby class that declare attributes. */
const MACROS = new Set([
  'field',
  'attribute',
  'attributes',
  'property',
  'encrypts',
  'attr_encrypted',
  'has_one_attached',
  'has_attached_file',
  'mount_uploader',
]);
const COLUMN_MARK = /^(?:Entity|Table|Document|Embeddable|MappedSuperclass|TableName)$/;
/** Marks of a field that is injected or read from settings. */
const SETTING_MARK = /^(?:env|envconfig|mapstructure|koanf|toml|ini|flag|Value|ConfigProperty|Inject|Autowired)$/;

const DJANGO_USER = ['username', 'email', 'password', 'first_name', 'last_name'];
/** What a model inherits from its framework's user, whose source is not in the repository. */
export const INHERITED_FIELDS = new Map([
  ['AbstractUser', DJANGO_USER],
  ['AbstractBaseUser', ['password']],
  ['IdentityUser', ['UserName', 'Email', 'PasswordHash', 'PhoneNumber']],
]);

/** The model that a class, struct, record or interface declares. */
export function modelOfType(type: TypeCode, grammar: string): ModelFact {
  const bases = type.bases.map(plainType);
  const isStored =
    type.annotations.some(({ name }) => COLUMN_MARK.test(plainType(name))) ||
    bases.some((base) => /^(?:Model|ApplicationRecord)$/.test(base));
  const inherited =
    grammar === 'python' || grammar === 'csharp' ? bases.flatMap((base) => INHERITED_FIELDS.get(base) ?? []) : [];
  return {
    kind: 'model',
    line: type.node.line,
    name: type.name,
    origin: isStored ? 'entity' : 'code',
    ...(bases.length > 0 && { bases }),
    fields: [
      ...inherited.map((field) => ({ name: field, line: type.node.line })),
      ...type.fields.flatMap(fieldsOf),
      ...type.body.flatMap(macroFields),
      ...(grammar === 'javascript' || grammar === 'ruby' ? assignedFields(type) : []),
    ],
  };
}

function fieldsOf({ name, node, type, value, modifiers, annotations }: Variable): Field[] {
  if (annotations.some((mark) => SETTING_MARK.test(mark.name))) return [];
  if (modifiers.includes('static') || modifiers.includes('const') || value?.kind === 'function') return [];
  if (ATTRIBUTE_LISTS.has(name) && value?.kind === 'list') return value.items.flatMap((item) => textField(item.value));
  // A field's node may start with its annotations, lines above its name.
  const marksEnd = Math.max(node.start, ...annotations.map((mark) => mark.node.end).filter((end) => end < node.end));
  const offset = marksEnd + Math.max(0, node.source.text.slice(marksEnd, node.end).indexOf(name));
  return [{ name, line: node.source.lineAt(offset), type: (type ?? typeOfValue(value))?.slice(0, 100) }];
}

/** `models.BooleanField()`, `Column(Boolean)` and `false` all say what a field holds. */
function typeOfValue(value: Expression | undefined): string | undefined {
  if (value?.kind === 'literal') return /^(?:true|false)$/i.test(value.text) ? 'boolean' : undefined;
  if (value?.kind !== 'call') return undefined;
  const inner = itemAt(value.items, 0);
  const name = lastName(value.callee);
  return /^(?:Column|mapped_column|Field)$/.test(name ?? '') && inner ? (lastName(inner) ?? typeOfValue(inner)) : name;
}

function macroFields(statement: Statement): Field[] {
  const call = statement.kind === 'expression' ? statement.value : undefined;
  if (call?.kind !== 'call' || call.callee.kind !== 'name' || !MACROS.has(call.callee.name)) return [];
  const names = call.items.filter((item) => item.name === undefined).map((item) => item.value);
  if (call.callee.name === 'attributes') return names.flatMap((name) => textField(name));
  const type = itemNamed(call.items, 'type') ?? names[1];
  return textField(names[0], type?.node.text.replace(':', ''));
}

/** Where fields need no declaration, the constructor makes them. */
function assignedFields({ body, fields }: TypeCode): Field[] {
  const declared = new Set(fields.map(({ name }) => name));
  return body
    .flatMap((member) =>
      member.kind === 'function' && member.function.name === 'constructor' ? member.function.body : [],
    )
    .flatMap(expressionsOf)
    .flatMap((step) => {
      if (step.kind !== 'assign' || step.target.kind !== 'member' || step.target.object.kind !== 'self') return [];
      const { name, node } = step.target;
      return declared.has(name) || step.value.kind === 'function'
        ? []
        : { name, line: node.line, type: typeOfValue(step.value) };
    });
}
