import type { SourceNode } from '../../syntax/source-node.js';
import { assign, call, creating, joined, lambda, list, member, operation } from '../builders.js';
import { lastName, typePath } from '../children.js';
import type { Expression, Item } from '../code.js';
import { decodeEscapes } from '../escapes.js';
import {
  assignment,
  binary,
  dotted,
  firstChild,
  forTypes,
  increment,
  inField,
  lastChild,
  literal,
  name,
  noValue,
  positional,
  self,
  ternary,
  text,
  unary,
} from '../forms.js';
import type { ExpressionRule, Lowerer } from '../lower.js';
import { parameters } from './declarations.js';

/** Functions that write a string into their first argument, with the position of the format or text. */
const WRITERS = new Map(
  Object.entries({ sprintf: 1, asprintf: 1, snprintf: 2, sprintf_s: 2, strcpy: 1, strncpy: 1, strlcpy: 1 }),
);

const invocation: ExpressionRule = (node, lower) => {
  const written = node.field('function');
  const callee = lower.part(node, written);
  const items = positional(node.field('arguments')?.children, lower);
  const called = lastName(callee) ?? '';
  const [first, from] = [items[0]?.value, WRITERS.get(called)];
  if (first && from !== undefined) {
    const value = called.endsWith('cpy') ? items[from]?.value : call(node, dotted(node, 'sprintf'), items.slice(from));
    if (value) return assign(node, first, value);
  }
  if (first && items[1] && /^str[nl]?cat$/.test(called)) return assign(node, first, items[1].value, '+=');
  if (first && /^(?:static|const|dynamic|reinterpret)_cast$/.test(called)) return first;
  const typeArguments = (written?.field('field') ?? written?.field('name') ?? written)
    ?.field('arguments')
    ?.children.map((type) => type.text);
  return { kind: 'call', node, callee, items, creates: false, typeArguments };
};

function initializer(node: SourceNode, lower: Lowerer, type?: string): Expression {
  const items = node.children.map((child): Item =>
    child.type === 'initializer_pair'
      ? { name: child.field('designator')?.text.replace(/^\./, ''), value: lower.field(child, 'value') }
      : { value: lower.expression(child) },
  );
  return items.some((item) => item.name) ? { kind: 'record', node, type, items } : { kind: 'list', node, items };
}

const operator = binary({ join: ['+'] });

/** `stream << a << b` appends to the stream. A shift has no string in it. */
const operatorOrStream: ExpressionRule = (node, lower) => {
  const value = operator(node, lower);
  if (value.kind !== 'operation' || value.operator !== '<<') return value;
  const [stream, ...parts] = value.operands;
  const streams = node.parent?.type === 'expression_statement' || parts.some((part) => part.kind === 'text');
  return stream && streams ? call(node, member(node, stream, 'append'), [{ value: joined(node, parts) }]) : value;
};

/** A namespace's declarations count as its file's, so a constant in one goes by its own name. */
const qualified: ExpressionRule = (node) => {
  const path = node.text
    .split('::')
    .map((segment) => segment.split('<', 1)[0] ?? '')
    .filter((segment) => /^\w+$/.test(segment));
  const isConstant = /^(?:k[A-Z]|[A-Z][A-Z\d_]+$)/.test(path.at(-1) ?? '') && /^[a-z]/.test(path.at(-2) ?? '');
  return dotted(node, (isConstant ? path.slice(-1) : path).join('.'));
};

export const expressions: Record<string, ExpressionRule> = {
  ...forTypes('identifier field_identifier type_identifier namespace_identifier primitive_type', name),
  qualified_identifier: qualified,
  ...forTypes('template_function template_method template_type', inField('name')),
  this: self,
  ...forTypes('number_literal true false null', literal),
  ...forTypes<ExpressionRule>('string_literal char_literal', (node) =>
    text(node, decodeEscapes(node.text.replace(/^\w*/, '').slice(1, -1))),
  ),
  raw_string_literal: (node) => text(node, node.child('raw_string_content')?.text ?? ''),
  concatenated_string: (node, lower) =>
    joined(
      node,
      node.children.map((part) => lower.expression(part)),
    ),
  field_expression: (node, lower) => member(node, lower.field(node, 'argument'), lastName(lower.field(node, 'field'))),
  subscript_expression: (node, lower) => ({
    kind: 'index',
    node,
    object: firstChild(node, lower),
    key: lastChild(node, lower),
  }),
  call_expression: invocation,
  new_expression: (node, lower) =>
    creating(
      node,
      typePath(node.field('type')?.text ?? '').join('.'),
      positional(node.field('arguments')?.children, lower),
    ),
  initializer_list: (node, lower) => initializer(node, lower),
  compound_literal_expression(node, lower) {
    const type = node.field('type')?.text ?? '';
    const value = initializer(node.field('value') ?? node, lower, type);
    return value.kind === 'list' && !node.hasToken('(') ? creating(node, typePath(type).join('.'), value.items) : value;
  },
  argument_list: (node, lower) =>
    list(
      node,
      node.children.map((child) => lower.expression(child)),
    ),
  lambda_expression: (node, lower) =>
    lambda(node, parameters(node.field('declarator'), lower), lower.body(node.field('body'))),
  binary_expression: operatorOrStream,
  ...forTypes('unary_expression delete_expression co_yield_statement', unary),
  update_expression: (node, lower) => increment(node, firstChild(node, lower)),
  assignment_expression: assignment,
  conditional_expression: (node, lower) =>
    node.field('consequence')
      ? ternary(node, lower)
      : { kind: 'choice', node, options: [firstChild(node, lower), lastChild(node, lower)] },
  comma_expression: (node, lower) => operation(node, ',', [firstChild(node, lower), lastChild(node, lower)]),
  ...forTypes(
    'parenthesized_expression pointer_expression user_defined_literal co_await_expression subscript_argument_list parameter_pack_expansion extension_expression',
    firstChild,
  ),
  cast_expression: inField('value'),
  ...forTypes('sizeof_expression alignof_expression offsetof_expression gnu_asm_expression type_descriptor', noValue),
};
