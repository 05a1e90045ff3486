import type { SourceNode } from '../../syntax/source-node.js';
import { assign, callOrCreate, lambda, list, member, named, operation, returningLast } from '../builders.js';
import { lastName } from '../children.js';
import type { Item } from '../code.js';
import { decodeEscapes } from '../escapes.js';
import {
  assignment,
  binary,
  firstChild,
  forTypes,
  inField,
  lastChild,
  literal,
  name,
  noValue,
  positional,
  self,
  text,
  unary,
} from '../forms.js';
import type { ExpressionRule } from '../lower.js';
import { macroCall, tokenItems, tokenTree } from './macros.js';
import { parameters, patterns, targetOf } from './patterns.js';

const invocation: ExpressionRule = (node, lower) => {
  const callee = lower.field(node, 'function');
  const items = positional(node.field('arguments')?.children, lower);
  const given = items[0]?.value;
  const [only, ...others] = given?.kind === 'function' ? given.function.body : [];
  if (only?.kind === 'return' && only.value && others.length === 0) {
    // These closures only put off computing a value.
    if (callee.kind === 'member' && callee.name === 'unwrap_or_else')
      return { kind: 'choice', node, options: [callee.object, only.value] };
    if (callee.kind === 'member' && /^Lazy/.test(lastName(callee.object) ?? '')) return only.value;
  }
  if (given && items.length === 1 && callee.kind === 'name' && /^(?:Some|Ok)$/.test(callee.name)) return given;
  return callOrCreate(
    node,
    callee,
    items,
    node
      .field('function')
      ?.field('type_arguments')
      ?.children.map((type) => type.text),
  );
};

/** The type of a struct literal, with `Self` spelt out. */
function typeNamed(literal: SourceNode): string | undefined {
  const written = literal.field('name')?.text;
  let outer = written === 'Self' ? literal.parent : undefined;
  while (outer && outer.type !== 'impl_item') outer = outer.parent;
  return outer?.field('type')?.text ?? written;
}

export const expressions: Record<string, ExpressionRule> = {
  ...patterns,
  ...forTypes<ExpressionRule>('identifier type_identifier primitive_type crate super metavariable', (node) =>
    node.text === 'Self' ? self(node) : name(node),
  ),
  self,
  ...forTypes('integer_literal float_literal boolean_literal negative_literal unit_expression', literal),
  ...forTypes<ExpressionRule>('string_literal char_literal', (node) =>
    text(
      node,
      decodeEscapes(
        node.text
          .replace(/^[bc]/, '')
          .slice(1, -1)
          .replace(/\\\n\s*/g, ''),
      ),
    ),
  ),
  raw_string_literal: (node) => text(node, node.children[0]?.text ?? ''),
  ...forTypes<ExpressionRule>('scoped_identifier scoped_type_identifier', (node, lower) => {
    const written = node.field('name')?.text ?? '';
    return node.field('path') ? member(node, lower.field(node, 'path'), written) : named(node, written);
  }),
  ...forTypes('generic_type generic_type_with_turbofish', inField('type')),
  generic_function: inField('function'),
  field_expression: (node, lower) => member(node, lower.field(node, 'value'), node.field('field')?.text),
  index_expression: (node, lower) => ({
    kind: 'index',
    node,
    object: firstChild(node, lower),
    key: lastChild(node, lower),
  }),
  call_expression: invocation,
  macro_invocation: (node, lower) =>
    macroCall(node, lower.field(node, 'macro'), tokenItems(node.child('token_tree'), lower)),
  token_tree: tokenTree,
  struct_expression: (node, lower) => ({
    kind: 'record',
    node,
    type: typeNamed(node),
    items: (node.field('body')?.children ?? []).map((field): Item => {
      const value = lastChild(field, lower);
      return field.type === 'base_field_initializer'
        ? { value, spread: true }
        : { name: field.field('field')?.text ?? lastName(value), value };
    }),
  }),
  ...forTypes<ExpressionRule>('array_expression tuple_expression', (node, lower) =>
    list(
      node,
      node.children.map((child) => lower.expression(child)),
    ),
  ),
  closure_expression: (node, lower) =>
    lambda(node, parameters(node.field('parameters'), lower), returningLast(lower.body(node.field('body')))),
  binary_expression: binary({ join: ['+'] }),
  unary_expression: (node, lower) => (node.hasToken('*') ? firstChild(node, lower) : unary(node, lower)),
  ...forTypes('assignment_expression compound_assignment_expr', assignment),
  let_condition: (node, lower) =>
    operation(node, 'is', [assign(node, targetOf(node, node.field('pattern'), lower), lower.field(node, 'value'))]),
  ...forTypes<ExpressionRule>('let_chain range_expression yield_expression', (node, lower) =>
    operation(
      node,
      node.tokens[0]?.text ?? '',
      node.children.map((child) => lower.expression(child)),
    ),
  ),
  ...forTypes('parenthesized_expression await_expression try_expression', firstChild),
  ...forTypes('reference_expression type_cast_expression', inField('value')),
  ...forTypes('bracketed_type attribute_item', noValue),
};
