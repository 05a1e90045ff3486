import type { SourceNode } from '../../syntax/source-node.js';
import {
  assign,
  call,
  declare,
  elementOf,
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
  unnamed,
} from '../builders.js';
import { lastName, typePath } from '../children.js';
import type { Expression, Item, Statement } from '../code.js';
import { decodeEscapes, stripIndent } from '../escapes.js';
import {
  assignment,
  binary,
  dotted,
  evaluated,
  firstChild,
  forTypes,
  increment,
  inField,
  lastChild,
  literal,
  name,
  noValue,
  self,
  ternary,
  text,
  unary,
} from '../forms.js';
import type { ExpressionRule, Lowerer } from '../lower.js';
import { argumentsOf, functionBody, parameters } from './declarations.js';

const interpolatedString: ExpressionRule = (node, lower) => {
  const quotes = node.childrenOfType('interpolation_quote');
  const prefix = node.child('interpolation_start');
  const verbatim = prefix?.text.includes('@');
  const raw = quotes.length > 0;
  return interpolated(node, {
    start: quotes[0]?.end ?? (prefix?.end ?? node.start) + 1,
    end: quotes[1]?.start ?? node.end - 1,
    holes: node.childrenOfType('interpolation').map((part) =>
      hole(
        part,
        lower.part(
          part,
          inner(part).find((child) => !child.type.startsWith('interpolation_')),
        ),
      ),
    ),
    indented: raw && node.text.includes('\n'),
    decode(piece) {
      if (raw) return piece;
      const single = piece.replace(/([{}])\1/g, '$1');
      return verbatim ? single.replaceAll('""', '"') : decodeEscapes(single);
    },
  });
};

/** Children, with `this` and `base`, which the grammar has as keywords. */
export function inner(node: SourceNode): SourceNode[] {
  const keywords = node.tokens.filter((token) => token.type === 'this' || token.type === 'base');
  return keywords.length > 0 ? [...node.children, ...keywords].sort((a, b) => a.start - b.start) : node.children;
}

function simpleName(node: SourceNode | undefined): string | undefined {
  return (node?.type === 'generic_name' ? node.children[0] : node)?.text;
}

function typeArguments(node: SourceNode | undefined): string[] | undefined {
  const last = node?.child('member_binding_expression') ?? node;
  return (last?.field('name') ?? last)?.child('type_argument_list')?.children.map((type) => type.text);
}

function initializer(node: SourceNode | undefined, lower: Lowerer): Item[] {
  return (node?.children ?? []).flatMap((child): Item[] => {
    const [left, right] = child.children;
    if (child.type === 'initializer_expression' && child.children.length === 2)
      return entry(lower.part(child, left), lower.part(child, right));
    if (child.type !== 'assignment_expression') return [{ value: lower.expression(child) }];
    const value = lower.field(child, 'right');
    return left?.type === 'identifier'
      ? [{ name: left.text, value }]
      : entry(lower.part(child, left?.children[0]?.children[0]), value);
  });
}

function collection(node: SourceNode, items: Item[], type?: string): Expression {
  return items.some((item) => item.name !== undefined)
    ? { kind: 'record', node, type, items }
    : { kind: 'list', node, items };
}

const creation: ExpressionRule = (node, lower) => {
  // `new()` takes its type from the variable or property that it starts.
  const owner = node.parent?.type === 'variable_declarator' ? node.parent.parent : node.parent;
  const type = node.field('type') ?? owner?.field('type');
  const given = argumentsOf(node.child('argument_list'), lower);
  const set = initializer(node.child('initializer_expression'), lower);
  if (given.length === 0 && set.length > 0) return collection(node, set, type?.text);
  const callee = dotted(node, typePath(type?.text ?? '').join('.'));
  return { kind: 'call', node, callee, items: [...given, ...set], creates: true, typeArguments: typeArguments(type) };
};

const anonymousObject: ExpressionRule = (node, lower) => {
  const equals = new Set(node.tokens.filter((token) => token.type === '=').map((token) => token.start));
  const items: Item[] = [];
  let key: string | undefined;
  for (const part of inOrder(node)) {
    if (equals.has(part.start)) key = items.pop()?.name;
    else if (!['new', '{', '}', ','].includes(part.type)) {
      const value = lower.expression(part);
      items.push({ name: key ?? lastName(value), value });
      key = undefined;
    }
  }
  return { kind: 'record', node, items };
};

/** The variables that a pattern introduces. */
function capturesOf(pattern: SourceNode): Expression[] {
  return findAll(
    pattern,
    (node) => node.fieldName === 'name' && /_pattern$|_designation$/.test(node.parent?.type ?? ''),
  ).map(name);
}

/** The target for what a pattern captures: the whole subject for `User user`, or else its parts. */
export function bindingOf(pattern: SourceNode): Expression | undefined {
  const captures = capturesOf(pattern);
  if (captures.length === 0) return undefined;
  return pattern.field('name') && captures.length === 1 ? captures[0] : list(pattern, captures);
}

const query: ExpressionRule = (node, lower) => ({
  kind: 'block',
  node,
  body: node.children.map((clause): Statement => {
    const values = clause.children.filter((child) => child.fieldName !== 'type');
    if (!/^(?:from|join|let)_/.test(clause.type))
      return evaluated(
        list(
          clause,
          values.map((value) => lower.expression(value)),
        ),
      );
    const source = lower.part(clause, values[1]);
    return declare(clause, lower.part(clause, values[0]), clause.type === 'let_clause' ? source : elementOf(source));
  }),
});

const affix: ExpressionRule = (node, lower) => {
  if (node.hasToken('++') || node.hasToken('--')) return increment(node, firstChild(node, lower));
  return node.type === 'postfix_unary_expression' ? firstChild(node, lower) : unary(node, lower);
};

function indexed(node: SourceNode, object: Expression, keys: SourceNode | undefined, lower: Lowerer): Expression {
  const items = argumentsOf(keys, lower);
  return {
    kind: 'index',
    node,
    object,
    key: items.length === 1 && items[0] ? items[0].value : { kind: 'list', node, items },
  };
}

export const expressions: Record<string, ExpressionRule> = {
  identifier: (node) => named(node, node.text.replace(/^@/, '')),
  predefined_type: name,
  generic_name: firstChild,
  ...forTypes<ExpressionRule>('qualified_name alias_qualified_name', (node) =>
    dotted(node, typePath(node.text.replace(/^global::/, '')).join('.')),
  ),
  this: self,
  base: (node) => named(node, 'super'),
  ...forTypes('integer_literal real_literal boolean_literal null_literal default_expression', literal),
  ...forTypes<ExpressionRule>('string_literal character_literal', (node) =>
    text(node, decodeEscapes(node.text.replace(/u8$/i, '').slice(1, -1))),
  ),
  verbatim_string_literal: (node) => text(node, node.text.slice(2, -1).replaceAll('""', '"')),
  raw_string_literal(node) {
    const content = node.child('raw_string_content')?.text ?? '';
    return text(node, content.includes('\n') ? stripIndent(content).trimEnd() : content);
  },
  interpolated_string_expression: interpolatedString,
  member_access_expression: (node, lower) =>
    member(node, lower.field(node, 'expression'), simpleName(node.field('name'))),
  conditional_access_expression(node, lower) {
    const object = lower.field(node, 'condition');
    const binding = node.children.at(-1);
    return binding?.type === 'element_binding_expression'
      ? indexed(node, object, binding, lower)
      : member(node, object, simpleName(binding?.field('name')));
  },
  element_access_expression: (node, lower) =>
    indexed(node, lower.field(node, 'expression'), node.field('subscript'), lower),
  invocation_expression(node, lower) {
    const callee = node.field('function');
    const items = argumentsOf(node.field('arguments'), lower);
    if (callee?.text === 'nameof' && items[0]) return text(node, lastName(items[0].value) ?? '');
    return {
      kind: 'call',
      node,
      callee: lower.part(node, callee),
      items,
      creates: false,
      typeArguments: typeArguments(callee),
    };
  },
  constructor_initializer: (node, lower) =>
    call(
      node,
      node.hasToken('base') ? named(node, 'super') : self(node),
      argumentsOf(node.child('argument_list'), lower),
    ),
  ...forTypes('object_creation_expression implicit_object_creation_expression', creation),
  anonymous_object_creation_expression: anonymousObject,
  initializer_expression: (node, lower) => collection(node, initializer(node, lower)),
  ...forTypes<ExpressionRule>(
    'array_creation_expression implicit_array_creation_expression stackalloc_expression',
    (node, lower) =>
      list(node, node.child('initializer_expression')?.children.map((child) => lower.expression(child)) ?? []),
  ),
  collection_expression: (node, lower) => ({
    kind: 'list',
    node,
    items: node.children.map((element) => ({
      value: lower.expression(element),
      spread: element.child('spread_element') !== undefined,
    })),
  }),
  tuple_expression: (node, lower) => ({ kind: 'list', node, items: argumentsOf(node, lower) }),
  tuple_pattern: (node, lower) => ({
    kind: 'list',
    node,
    items: unnamed(node.children.map((child) => lower.expression(child))),
  }),
  with_expression: (node, lower) => ({
    kind: 'record',
    node,
    items: [
      { value: lower.part(node, inner(node)[0]), spread: true },
      ...node
        .childrenOfType('with_initializer')
        .map((set) => ({ name: set.children[0]?.text, value: lastChild(set, lower) })),
    ],
  }),
  binary_expression: binary({ join: ['+'], choice: ['??'] }),
  ...forTypes('prefix_unary_expression postfix_unary_expression', affix),
  assignment_expression: assignment,
  conditional_expression: ternary,
  is_pattern_expression(node, lower) {
    const subject = lower.field(node, 'expression');
    const target = bindingOf(node.field('pattern') ?? node);
    return operation(node, 'is', [target ? assign(node, target, subject) : subject]);
  },
  is_expression: (node, lower) => operation(node, 'is', [lower.field(node, 'left')]),
  range_expression: (node, lower) =>
    operation(
      node,
      '..',
      node.children.map((end) => lower.expression(end)),
    ),
  ...forTypes<ExpressionRule>(
    'parenthesized_expression await_expression checked_expression ref_expression collection_element expression_element spread_element arrow_expression_clause constant_pattern when_clause',
    (node, lower) => lower.part(node, inner(node)[0]),
  ),
  cast_expression: inField('value'),
  as_expression: inField('left'),
  declaration_expression: inField('name'),
  ...forTypes('typeof_expression sizeof_expression discard', noValue),
  ...forTypes<ExpressionRule>('lambda_expression anonymous_method_expression', (node, lower) =>
    lambda(
      node,
      parameters(node.child('parameter_list', 'implicit_parameter'), lower),
      functionBody(node.field('body') ?? node.child('block'), lower),
    ),
  ),
  query_expression: query,
};
