import type { SourceNode } from '../../syntax/source-node.js';
import { enumMember, functionStatement, importing, storing, variable } from '../builders.js';
import type { Annotation, Item, Statement, Variable } from '../code.js';
import { forTypes, returning } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';

/** What follows `=` in a declaration. */
export function initialValue(node: SourceNode): SourceNode | undefined {
  return node.hasToken('=') ? (node.tokens.find((token) => token.type === 'this') ?? node.children.at(-1)) : undefined;
}

export function argumentsOf(parent: SourceNode | undefined, lower: Lowerer): Item[] {
  return (parent?.children ?? []).map((node) => ({
    name: node.field('name')?.text,
    value: lower.part(node, node.children.find((child) => child.fieldName !== 'name') ?? node.tokens.at(-1)),
  }));
}

function described(node: SourceNode, lower: Lowerer): { annotations: Annotation[]; modifiers: string[] } {
  const attributes = node.childrenOfType('attribute_list').flatMap((group) => group.childrenOfType('attribute'));
  return {
    annotations: attributes.map((attribute) => ({
      node: attribute,
      name: attribute.field('name')?.text.replace(/Attribute$/, '') ?? '',
      items: argumentsOf(attribute.child('attribute_argument_list'), lower),
    })),
    modifiers: node.childrenOfType('modifier').flatMap(({ text }) => (text === 'const' ? ['static', 'final'] : [text])),
  };
}

export function parameters(parent: SourceNode | undefined, lower: Lowerer): Variable[] {
  if (!parent) return [];
  if (parent.type === 'implicit_parameter') return [variable(parent, parent.text)];
  const declared = parent.childrenOfType('parameter').map((node) =>
    variable(node, node.field('name')?.text, {
      ...described(node, lower),
      type: node.field('type')?.text,
      value: lower.optional(initialValue(node)),
    }),
  );
  const rest = parent.field('name');
  return rest
    ? [...declared, variable(rest, rest.text, { type: parent.field('type')?.text, modifiers: ['rest'] })]
    : declared;
}

export function functionBody(node: SourceNode | undefined, lower: Lowerer): Statement[] {
  return !node || node.type === 'block' ? lower.body(node) : returning(lower.expression(node));
}

const method: StatementRule = (node, lower) =>
  functionStatement(node, {
    ...described(node, lower),
    name: node.type === 'constructor_declaration' ? 'constructor' : (node.field('name')?.text ?? 'operator'),
    parameters: parameters(node.field('parameters'), lower),
    returns: (node.field('returns') ?? node.field('type'))?.text,
    body: [...lower.statement(node.child('constructor_initializer')), ...functionBody(node.field('body'), lower)],
  });

/** A property's accessors that have code, as methods. The property itself is a field. */
const accessors: StatementRule = (node, lower) =>
  (node.field('accessors')?.children ?? [])
    .filter((accessor) => accessor.field('body'))
    .map((accessor) => {
      const kind = accessor.field('name')?.text ?? 'get';
      return functionStatement(accessor, {
        name: node.field('name')?.text ?? 'this',
        parameters: [
          ...parameters(node.field('parameters'), lower),
          ...(kind === 'get' ? [] : [variable(accessor, 'value')]),
        ],
        modifiers: [kind],
        body: functionBody(accessor.field('body'), lower),
      });
    });

function fieldsOf(node: SourceNode, lower: Lowerer): Variable[] {
  if (node.type.startsWith('preproc_'))
    return node.children.flatMap((child) => (child.type.startsWith('preproc_if') ? [] : fieldsOf(child, lower)));
  const written = node.field('name')?.text;
  if (node.type === 'enum_member_declaration') return [enumMember(node, written, lower.optional(node.field('value')))];
  if (node.type === 'property_declaration') {
    return [
      variable(node, written, {
        ...described(node, lower),
        type: node.field('type')?.text,
        value: lower.optional(node.field('value')),
      }),
    ];
  }
  const declaration = node.type === 'field_declaration' ? node.child('variable_declaration') : undefined;
  return (declaration?.childrenOfType('variable_declarator') ?? []).map((one) =>
    variable(one, one.field('name')?.text, {
      ...described(node, lower),
      type: declaration?.field('type')?.text,
      value: lower.optional(initialValue(one)),
    }),
  );
}

const typeDeclaration: StatementRule = (node, lower) => {
  const members = node.field('body')?.children ?? [];
  const primary = node.child('parameter_list');
  const given = parameters(primary, lower);
  // A record's parameters are properties. A class only keeps them for its own methods.
  const kept =
    node.type === 'record_declaration' ? given : given.map((field) => ({ ...field, modifiers: ['private'] }));
  const constructor = primary
    ? [functionStatement(primary, { name: 'constructor', parameters: given, body: storing(given) })]
    : [];
  const bases = node.child('base_list')?.children.filter((base) => base.type !== 'argument_list') ?? [];
  return {
    kind: 'type',
    node,
    type: {
      node,
      name: node.field('name')?.text ?? '',
      form: node.hasToken('enum') ? 'enum' : node.hasToken('interface') ? 'interface' : 'class',
      bases: bases.map(
        (base) => (base.type === 'primary_constructor_base_type' ? (base.field('type') ?? base) : base).text,
      ),
      annotations: described(node, lower).annotations,
      fields: [...kept, ...members.flatMap((child) => fieldsOf(child, lower))],
      body: [...constructor, ...lower.statements(members)],
    },
  };
};

export const declarations: Record<string, StatementRule> = {
  ...forTypes(
    'class_declaration struct_declaration record_declaration interface_declaration enum_declaration',
    typeDeclaration,
  ),
  ...forTypes(
    'method_declaration constructor_declaration destructor_declaration local_function_statement operator_declaration conversion_operator_declaration',
    method,
  ),
  ...forTypes('property_declaration indexer_declaration event_declaration', accessors),
  ...forTypes<StatementRule>('namespace_declaration file_scoped_namespace_declaration', (node, lower) => [
    { kind: 'namespace', node, name: namespaceOf(node) },
    ...lower.statements(node.field('body')?.children ?? []),
  ]),
  using_directive: (node) =>
    importing(node, node.children.at(-1)?.text.replace(/^global::/, '') ?? '', node.field('name')?.text ?? '*'),
};

function namespaceOf(node: SourceNode): string {
  const names: string[] = [];
  for (let outer: SourceNode | undefined = node; outer; outer = outer.parent?.parent)
    names.push(outer.field('name')?.text ?? '');
  return names.filter(Boolean).reverse().join('.');
}
