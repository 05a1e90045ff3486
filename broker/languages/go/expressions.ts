import type { SourceNode } from '../../syntax/source-node.js';
import type { Expression, Item } from '../code.js';
import * as forms from '../forms.js';
import type { ExpressionRule, Lowerer } from '../lower.js';
import { functionCode, stringOf } from './declarations.js';
import { identifier } from './receiver.js';

const LIST_TYPES = new Set(['slice_type', 'array_type', 'implicit_length_array_type']);

function keyOf(node: SourceNode | undefined): string {
  const key = node?.children[0];
  return key?.type.endsWith('string_literal') ? stringOf(key) : (key?.text ?? '');
}

/** The type of a literal. One nested in a slice or map may leave it out. */
function typeOf(body: SourceNode): SourceNode | undefined {
  let owner = body.parent;
  if (owner?.type === 'composite_literal') return owner.field('type');
  while (owner && owner.type !== 'literal_value') owner = owner.parent;
  const outer = owner && typeOf(owner);
  return outer?.field('element') ?? outer?.field('value');
}

function composite(node: SourceNode, body: SourceNode | undefined, lower: Lowerer): Expression {
  const type = body && typeOf(body);
  const items = (body?.children ?? []).map((child): Item =>
    child.type === 'keyed_element'
      ? { name: keyOf(child.field('key')), value: lower.field(child, 'value') }
      : { value: lower.expression(child) },
  );
  if (type && LIST_TYPES.has(type.type)) return { kind: 'list', node, items };
  return { kind: 'record', node, type: type?.text, items };
}

const call: ExpressionRule = (node, lower) => {
  const callee = lower.field(node, 'function');
  const items = (node.field('arguments')?.children ?? []).map((child) => ({
    value: lower.expression(child),
    spread: child.type === 'variadic_argument',
  }));
  const [first] = items;
  if (first && callee.kind === 'name' && callee.name === 'new') {
    return { kind: 'record', node, type: first.value.node.text, items: [] };
  }
  const typeArguments = node.field('type_arguments')?.children.map((type) => type.text);
  return { kind: 'call', node, callee, items, creates: false, typeArguments };
};

export const expressions: Record<string, ExpressionRule> = {
  identifier,
  ...forms.forTypes('int_literal float_literal imaginary_literal true false nil iota', forms.literal),
  ...forms.forTypes<ExpressionRule>('interpreted_string_literal raw_string_literal rune_literal', (node) =>
    forms.text(node, stringOf(node)),
  ),
  ...forms.forTypes('parenthesized_expression literal_element variadic_argument', forms.firstChild),
  ...forms.forTypes('type_assertion_expression type_conversion_expression', forms.inField('operand')),
  ...forms.forTypes(
    'type_identifier qualified_type map_type slice_type array_type channel_type pointer_type generic_type ' +
      'function_type interface_type struct_type',
    forms.noValue,
  ),
  expression_list: (node, lower) =>
    node.children.length > 1
      ? { kind: 'list', node, items: forms.positional(node.children, lower) }
      : forms.firstChild(node, lower),
  selector_expression: (node, lower) => ({
    kind: 'member',
    node,
    object: lower.field(node, 'operand'),
    name: node.field('field')?.text ?? '',
  }),
  index_expression: (node, lower) => ({
    kind: 'index',
    node,
    object: lower.field(node, 'operand'),
    key: lower.field(node, 'index'),
  }),
  call_expression: call,
  composite_literal: (node, lower) => composite(node, node.field('body'), lower),
  literal_value: (node, lower) => composite(node, node, lower),
  func_literal: (node, lower) => ({ kind: 'function', node, function: functionCode(node, lower) }),
  binary_expression: forms.binary({ join: ['+'] }),
  unary_expression: (node, lower) =>
    node.hasToken('&') || node.hasToken('*') ? lower.field(node, 'operand') : forms.unary(node, lower),
  assignment_statement: forms.assignment,
  ...forms.forTypes<ExpressionRule>('inc_statement dec_statement', (node, lower) =>
    forms.increment(node, forms.firstChild(node, lower)),
  ),
  send_statement: (node, lower) => ({
    kind: 'assign',
    node,
    target: lower.field(node, 'channel'),
    operator: '<-',
    value: lower.field(node, 'value'),
  }),
};
