import type { SourceNode } from '../../syntax/source-node.js';
import type { Expression } from '../code.js';
import { decodeEscapes, stripIndent } from '../escapes.js';
import * as forms from '../forms.js';
import type { ExpressionRule } from '../lower.js';
import { annotationItems, anonymousClass, functionCode } from './declarations.js';

const string: ExpressionRule = (node) =>
  node.text.startsWith('"""')
    ? forms.text(node, decodeEscapes(stripIndent(node.text.slice(3, -3))))
    : forms.quoted(node);

function typeArgumentsOf(node: SourceNode | undefined): string[] | undefined {
  return node?.child('type_arguments')?.children.map((type) => type.text);
}

const invocation: ExpressionRule = (node, lower) => {
  const object = lower.optional(node.field('object'));
  const method = node.field('name') ?? node;
  return {
    kind: 'call',
    node,
    callee: object ? { kind: 'member', node: method, object, name: method.text } : forms.name(method),
    items: forms.positional(node.field('arguments')?.children, lower),
    creates: false,
    typeArguments: typeArgumentsOf(node),
  };
};

const creation: ExpressionRule = (node, lower) => {
  const type = node.field('type') ?? node;
  const name = (type.type === 'generic_type' ? type.children[0] : undefined) ?? type;
  const items = forms.positional(node.field('arguments')?.children, lower);
  const body = node.child('class_body');
  if (body) items.push({ value: anonymousClass(body, type.text, lower) });
  const callee = forms.dotted(name, name.text);
  return { kind: 'call', node, callee, items, creates: true, typeArguments: typeArgumentsOf(type) };
};

const fieldAccess: ExpressionRule = (node, lower) => {
  const name = node.field('field')?.text ?? '';
  return name === 'this' ? forms.self(node) : { kind: 'member', node, object: lower.field(node, 'object'), name };
};

/** `x instanceof User user` also gives `user` a value. */
const instanceOf: ExpressionRule = (node, lower) => {
  const value = lower.field(node, 'left');
  const name = node.field('name');
  const operand: Expression = name ? { kind: 'assign', node, target: forms.name(name), operator: '=', value } : value;
  return { kind: 'operation', node, operator: 'instanceof', operands: [operand] };
};

export const expressions: Record<string, ExpressionRule> = {
  ...forms.forTypes('identifier type_identifier', forms.name),
  ...forms.forTypes('this super', forms.self),
  ...forms.forTypes(
    'decimal_integer_literal hex_integer_literal octal_integer_literal binary_integer_literal ' +
      'decimal_floating_point_literal hex_floating_point_literal true false null_literal',
    forms.literal,
  ),
  ...forms.forTypes<ExpressionRule>('array_initializer element_value_array_initializer', (node, lower) => ({
    kind: 'list',
    node,
    items: forms.positional(node.children, lower),
  })),
  ...forms.forTypes<ExpressionRule>('annotation marker_annotation', (node, lower) => ({
    kind: 'record',
    node,
    type: node.field('name')?.text,
    items: annotationItems(node, lower),
  })),
  string_literal: string,
  character_literal: forms.quoted,
  parenthesized_expression: forms.firstChild,
  cast_expression: forms.inField('value'),
  array_creation_expression: forms.inField('value'),
  field_access: fieldAccess,
  class_literal: (node, lower) => ({ kind: 'member', node, object: forms.firstChild(node, lower), name: 'class' }),
  scoped_type_identifier: (node) => forms.dotted(node, node.text),
  generic_type: forms.firstChild,
  method_reference: (node, lower) => ({
    kind: 'member',
    node,
    object: forms.firstChild(node, lower),
    name: node.hasToken('new') ? 'new' : (node.children.at(-1)?.text ?? ''),
  }),
  array_access: (node, lower) => ({
    kind: 'index',
    node,
    object: lower.field(node, 'array'),
    key: lower.field(node, 'index'),
  }),
  method_invocation: invocation,
  object_creation_expression: creation,
  explicit_constructor_invocation: (node, lower) => ({
    kind: 'call',
    node,
    callee: forms.name(node.field('constructor') ?? node),
    items: forms.positional(node.field('arguments')?.children, lower),
    creates: false,
  }),
  lambda_expression: (node, lower) => ({ kind: 'function', node, function: functionCode(node, lower) }),
  assignment_expression: forms.assignment,
  binary_expression: forms.binary({ join: ['+'] }),
  unary_expression: forms.unary,
  update_expression: (node, lower) => forms.increment(node, forms.firstChild(node, lower)),
  ternary_expression: forms.ternary,
  instanceof_expression: instanceOf,
};
