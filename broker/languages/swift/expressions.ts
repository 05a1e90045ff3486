import type { SourceNode } from '../../syntax/source-node.js';
import {
  assign,
  callOrCreate,
  entry,
  findAll,
  hole,
  inOrder,
  interpolated,
  lambda,
  list,
  member,
  named,
  operation,
  returningLast,
  variable,
  type Hole,
} from '../builders.js';
import { lastName, typePath } from '../children.js';
import type { Expression, Item } from '../code.js';
import { decodeEscapes } from '../escapes.js';
import { dotted, firstChild, forTypes, inField, literal, name, noValue, self } from '../forms.js';
import { nothing, type ExpressionRule, type Lowerer } from '../lower.js';

function holes(node: SourceNode, lower: Lowerer): Hole[] {
  const source = node.source.text;
  return node.fields('interpolation').map((part) =>
    part.type === 'raw_str_interpolation'
      ? hole(part, lower.field(part.field('interpolation') ?? part, 'value'))
      : {
          start: source.lastIndexOf('\\(', part.start),
          end: source.indexOf(')', part.end) + 1,
          value: lower.field(part, 'value'),
        },
  );
}

const string: ExpressionRule = (node, lower) => {
  const opening = /^#*"(?:""(?=\s))?/.exec(node.text)?.[0] ?? '"';
  const long = opening.endsWith('"""');
  return interpolated(node, {
    start: node.start + opening.length,
    end: long ? node.source.text.lastIndexOf('\n', node.end - 1) : node.end - opening.length,
    holes: holes(node, lower),
    decode: opening.startsWith('#') ? undefined : decodeEscapes,
    indented: long,
  });
};

function argumentsOf(suffix: SourceNode | undefined, lower: Lowerer): Item[] {
  const given = suffix?.child('value_arguments')?.children ?? [];
  return [
    ...given.map((node) => ({ name: node.field('name')?.text, value: lower.field(node, 'value') })),
    ...(suffix?.childrenOfType('lambda_literal') ?? []).map((node) => ({ value: lower.expression(node) })),
  ];
}

const invocation: ExpressionRule = (node, lower) => {
  const suffix = node.child('call_suffix', 'constructor_suffix');
  const items = argumentsOf(suffix, lower);
  const apply = (callee: Expression): Expression => {
    // The grammar binds an operator tighter than the call that follows it: `a + f(b)` comes as `(a + f)(b)`.
    const inner = callee.node.type === 'tuple_expression' ? undefined : callee;
    if (inner?.kind === 'join' && inner.node.type === 'additive_expression')
      return { ...inner, parts: onLast(inner.parts, apply) };
    if (inner?.kind === 'choice') return { ...inner, options: onLast(inner.options, apply) };
    if (inner?.kind === 'operation' && inner.operands.length > 0)
      return { ...inner, operands: onLast(inner.operands, apply) };
    if (suffix?.child('value_arguments')?.hasToken('['))
      return { kind: 'index', node, object: callee, key: items[0]?.value ?? nothing(node) };
    // `URL(string:relativeTo:)` names its base last.
    if (lastName(callee) === 'URL' && items[1]?.name === 'relativeTo') items.reverse();
    return callOrCreate(
      node,
      callee,
      items,
      node.children[0]?.child('type_arguments')?.children.map((type) => type.text),
    );
  };
  return apply(firstChild(node, lower));
};

function onLast(values: Expression[], change: (value: Expression) => Expression): Expression[] {
  return values.map((value, at) => (at === values.length - 1 ? change(value) : value));
}

const closure: ExpressionRule = (node, lower) => {
  const declared = node.field('type')?.child('lambda_function_type_parameters')?.children;
  const implicit = ['$0', '$1'].filter((word) => node.text.includes(word));
  const taken =
    declared?.map((one) => variable(one, (one.field('name') ?? one).text)) ??
    implicit.map((word) => variable(node, word));
  return lambda(node, taken, returningLast(lower.body(node.child('statements'))));
};

const operator: ExpressionRule = (node, lower) => {
  const written = node.field('op')?.text ?? '';
  const chain = [];
  let left: SourceNode | undefined = node;
  for (; left?.field('op')?.text === written && left.field('lhs'); left = left.field('lhs'))
    chain.push(left.field('rhs'));
  const operands = [left, ...chain.reverse()].map((part) => lower.part(node, part));
  return written === '+' ? { kind: 'join', node, parts: operands } : operation(node, written, operands);
};

const affix: ExpressionRule = (node, lower) => {
  const [mark, target] = [node.field('operation')?.text ?? '', lower.field(node, 'target')];
  // `.post` is a member of a type that the compiler infers.
  if (mark === '.') return target.kind === 'name' ? member(node, nothing(node), target.name) : target;
  return mark === '&' || (mark === '!' && node.type === 'postfix_expression')
    ? target
    : operation(node, mark, [target]);
};

/** The variables that a pattern introduces. */
export function capturesOf(pattern: SourceNode): SourceNode[] {
  return findAll(
    pattern,
    (node) =>
      node.type === 'simple_identifier' && (node.fieldName === 'bound_identifier' || node.parent?.text === node.text),
  );
}

export const expressions: Record<string, ExpressionRule> = {
  simple_identifier: (node) => (node.text === 'Self' ? self(node) : named(node, node.text.replaceAll('`', ''))),
  user_type: (node) => dotted(node, typePath(node.text).join('.')),
  self_expression: self,
  super_expression: (node) => named(node, 'super'),
  ...forTypes(
    'integer_literal real_literal hex_literal oct_literal bin_literal boolean_literal regex_literal special_literal nil',
    literal,
  ),
  ...forTypes('line_string_literal multi_line_string_literal raw_string_literal', string),
  navigation_expression: (node, lower) =>
    member(node, firstChild(node, lower), node.field('suffix')?.field('suffix')?.text),
  ...forTypes('call_expression constructor_expression macro_invocation', invocation),
  lambda_literal: closure,
  array_literal: (node, lower) =>
    list(
      node,
      node.children.map((child) => lower.expression(child)),
    ),
  dictionary_literal(node, lower) {
    const values = inOrder(node).filter((part) => part.fieldName === 'value');
    return {
      kind: 'record',
      node,
      items: node.fields('key').flatMap((key, at) => entry(lower.expression(key), lower.part(node, values[at]))),
    };
  },
  tuple_expression(node, lower) {
    const values = node.fields('value').map((value) => lower.expression(value));
    return values.length === 1 && values[0] ? values[0] : list(node, values);
  },
  pattern(node, lower) {
    const parts = node.childrenOfType('pattern');
    const bound = node.child('simple_identifier');
    return parts.length > 0
      ? list(
          node,
          parts.map((part) => lower.expression(part)),
        )
      : bound
        ? name(bound)
        : nothing(node);
  },
  ...forTypes(
    'additive_expression multiplicative_expression comparison_expression equality_expression conjunction_expression disjunction_expression bitwise_operation infix_expression',
    operator,
  ),
  ...forTypes('prefix_expression postfix_expression', affix),
  ...forTypes<ExpressionRule>('range_expression open_start_range_expression open_end_range_expression', (node, lower) =>
    operation(
      node,
      '..',
      node.children.map((end) => lower.expression(end)),
    ),
  ),
  check_expression: (node, lower) => operation(node, 'is', [lower.field(node, 'target')]),
  nil_coalescing_expression: (node, lower) => ({
    kind: 'choice',
    node,
    options: [lower.field(node, 'value'), lower.field(node, 'if_nil')],
  }),
  ternary_expression: (node, lower) => ({
    kind: 'choice',
    node,
    test: lower.field(node, 'condition'),
    options: [lower.field(node, 'if_true'), lower.field(node, 'if_false')],
  }),
  assignment: (node, lower) =>
    assign(node, lower.field(node, 'target'), lower.field(node, 'result'), node.field('operator')?.text),
  directly_assignable_expression: firstChild,
  ...forTypes('try_expression await_expression as_expression', inField('expr')),
  ...forTypes(
    'bang key_path_expression selector_expression availability_condition array_type dictionary_type',
    noValue,
  ),
};
