import type { SourceNode } from '../../syntax/source-node.js';
import type { Expression, Item } from '../code.js';
import { decodeEscapes } from '../escapes.js';
import * as forms from '../forms.js';
import { nothing, type ExpressionRule, type Lowerer } from '../lower.js';
import { classCode, functionCode, keyOf } from './declarations.js';

function items(nodes: readonly SourceNode[] | undefined, lower: Lowerer): Item[] {
  return nodes?.map((node) => item(node, lower)) ?? [];
}

function item(node: SourceNode, lower: Lowerer): Item {
  switch (node.type) {
    case 'spread_element':
    case 'rest_pattern':
      return { value: forms.firstChild(node, lower), spread: true };
    case 'pair':
    case 'pair_pattern':
      return { name: keyOf(node.field('key')), value: lower.field(node, 'value') };
    case 'shorthand_property_identifier':
    case 'shorthand_property_identifier_pattern':
      return { name: node.text, value: forms.name(node) };
    case 'object_assignment_pattern':
      return { name: node.field('left')?.text, value: lower.expression(node) };
    case 'method_definition':
      return { name: keyOf(node.field('name')), value: lambda(node, lower) };
    default:
      return { value: lower.expression(node) };
  }
}

/** `[, b]` has no node for its hole, which the positions of the rest depend on. */
const arrayPattern: ExpressionRule = (node, lower) => {
  const commas = node.tokens.filter((token) => token.type === ',');
  const entries: Item[] = [];
  for (const child of node.children) {
    while ((commas[entries.length]?.start ?? Infinity) < child.start) entries.push({ value: nothing(node) });
    entries.push(item(child, lower));
  }
  return { kind: 'list', node, items: entries };
};

const lambda: ExpressionRule = (node, lower) => ({ kind: 'function', node, function: functionCode(node, lower) });

const template: ExpressionRule = (node, lower) => {
  const parts: Expression[] = [];
  let from = node.start + 1;
  const addText = (to: number): void => {
    if (to > from) parts.push(forms.text(node, decodeEscapes(node.source.text.slice(from, to))));
  };
  for (const substitution of node.childrenOfType('template_substitution')) {
    addText(substitution.start);
    parts.push(forms.firstChild(substitution, lower));
    from = substitution.end;
  }
  addText(node.end - 1);
  if (parts.some((part) => part.node !== node)) return { kind: 'join', node, parts };
  return parts[0] ?? forms.text(node, '');
};

const call: ExpressionRule = (node, lower) => {
  const list = node.field('arguments');
  const creates = node.type === 'new_expression';
  return {
    kind: 'call',
    node,
    callee: lower.field(node, creates ? 'constructor' : 'function'),
    items: items(list?.type === 'template_string' ? [list] : list?.children, lower),
    creates,
    typeArguments: node.field('type_arguments')?.children.map((type) => type.text),
  };
};

function attribute(node: SourceNode, lower: Lowerer): Item {
  if (node.type !== 'jsx_attribute') return item(node.children[0] ?? node, lower);
  const [key, value] = node.children;
  // JSX strings have no backslash escapes.
  if (value?.type === 'string') return { name: key?.text, value: forms.text(value, value.text.slice(1, -1)) };
  return { name: key?.text, value: lower.part(node, value) };
}

const element: ExpressionRule = (node, lower) => {
  const tag = node.field('open_tag') ?? node;
  const content = node.childrenOfType('jsx_element', 'jsx_self_closing_element', 'jsx_expression');
  return {
    kind: 'record',
    node,
    type: `<${tag.field('name')?.text ?? ''}>`,
    items: [
      ...tag.fields('attribute').map((child) => attribute(child, lower)),
      ...(tag === node ? [] : items(content, lower)),
    ],
  };
};

const withDefault: ExpressionRule = (node, lower) => ({
  kind: 'assign',
  node,
  target: lower.field(node, 'left'),
  operator: '=',
  value: lower.field(node, 'right'),
});

export const expressions: Record<string, ExpressionRule> = {
  ...forms.forTypes('identifier shorthand_property_identifier_pattern import', forms.name),
  ...forms.forTypes('this super', forms.self),
  ...forms.forTypes('number true false null undefined regex', forms.literal),
  ...forms.forTypes(
    'parenthesized_expression await_expression as_expression satisfies_expression non_null_expression ' +
      'jsx_expression instantiation_expression rest_pattern spread_element',
    forms.firstChild,
  ),
  ...forms.forTypes('call_expression new_expression', call),
  ...forms.forTypes('arrow_function function_expression generator_function', lambda),
  ...forms.forTypes('assignment_expression augmented_assignment_expression', forms.assignment),
  ...forms.forTypes('assignment_pattern object_assignment_pattern', withDefault),
  ...forms.forTypes('jsx_element jsx_self_closing_element', element),
  ...forms.forTypes<ExpressionRule>('object object_pattern', (node, lower) => ({
    kind: 'record',
    node,
    items: items(node.children, lower),
  })),
  ...forms.forTypes('type_annotation type_arguments type_parameters', forms.noValue),
  type_assertion: forms.lastChild,
  string: forms.quoted,
  template_string: template,
  array: (node, lower) => ({ kind: 'list', node, items: items(node.children, lower) }),
  array_pattern: arrayPattern,
  meta_property: (node) => forms.dotted(node, node.text),
  member_expression: (node, lower) => ({
    kind: 'member',
    node,
    object: lower.field(node, 'object'),
    name: node.field('property')?.text ?? '',
  }),
  subscript_expression: (node, lower) => ({
    kind: 'index',
    node,
    object: lower.field(node, 'object'),
    key: lower.field(node, 'index'),
  }),
  binary_expression: forms.binary({ join: ['+'], choice: ['||', '??'] }),
  unary_expression: forms.unary,
  update_expression: (node, lower) => forms.increment(node, lower.field(node, 'argument')),
  ternary_expression: forms.ternary,
  class: (node, lower) => ({ kind: 'block', node, body: [{ kind: 'type', node, type: classCode(node, lower) }] }),
};
