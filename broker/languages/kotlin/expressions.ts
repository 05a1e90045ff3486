import type { SourceNode } from '../../syntax/source-node.js';
import {
  after,
  call,
  callOrCreate,
  declare,
  hole,
  interpolated,
  lambda,
  list,
  member,
  named,
  operation,
  parameterFor,
  recordOfPairs,
  returningLast,
  variable,
  type Hole,
} from '../builders.js';
import { lastName, typePath } from '../children.js';
import type { Expression } from '../code.js';
import { decodeEscapes } from '../escapes.js';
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
  noValue,
  quoted,
  self,
  text,
  unary,
} from '../forms.js';
import type { ExpressionRule, Lowerer } from '../lower.js';
import { argumentsOf, functionBody, parameters, targetOf } from './declarations.js';

/** The grammar leaves `$name` as a lone `$` followed by text. */
function holes(node: SourceNode, lower: Lowerer): Hole[] {
  return node.children.flatMap((part) => {
    if (part.type === 'interpolation') return [hole(part, firstChild(part, lower))];
    const word =
      part.text === '$'
        ? /^[\p{L}_][\p{L}\p{N}_]*/u.exec(node.source.text.slice(part.end, part.end + 200))?.[0]
        : undefined;
    return word ? [{ start: part.start, end: part.end + word.length, value: named(part, word) }] : [];
  });
}

const string: ExpressionRule = (node, lower) => {
  const raw = node.type === 'multiline_string_literal';
  const quotes = raw ? 3 : 1;
  return interpolated(node, {
    start: node.start + quotes,
    end: node.end - quotes,
    holes: holes(node, lower),
    decode: raw ? undefined : decodeEscapes,
    indented: raw,
  });
};

/** The name for the builder that `buildString` gives its lambda as a receiver. No variable can have it. */
const BUILDER = 'this@buildString';

function isInBuilder(node: SourceNode): boolean {
  let outer = node.parent;
  while (outer && outer.children[0]?.text !== 'buildString') outer = outer.parent;
  return outer !== undefined;
}

function builtString(node: SourceNode, body: SourceNode, lower: Lowerer): Expression {
  const [open = body, close = body] = [body.tokens[0], body.tokens.at(-1)];
  const start = declare(open, named(open, BUILDER), text(open, ''));
  return { kind: 'block', node, body: [start, ...lower.statements(body.children), evaluated(named(close, BUILDER))] };
}

const invocation: ExpressionRule = (node, lower) => {
  const steps =
    node.children[0]?.text === 'buildString' ? node.child('annotated_lambda')?.child('lambda_literal') : undefined;
  if (steps) return builtString(node, steps, lower);
  // `f(a) { b }` is one call, which the grammar writes as two.
  const first = node.children[0];
  const head = first?.type === 'call_expression' && !node.child('value_arguments') ? first : node;
  const callee =
    first?.text === 'append' && isInBuilder(node)
      ? member(first, named(first, BUILDER), 'append')
      : firstChild(head, lower);
  const items = argumentsOf(head, lower);
  for (const part of new Set([head, node])) {
    const trailing = part.child('annotated_lambda');
    if (trailing) items.push({ value: lastChild(trailing, lower) });
  }
  const map = /^(?:m|mutableM|hashM|linkedM)apOf$/.test(lastName(callee) ?? '')
    ? recordOfPairs(node, items)
    : undefined;
  return (
    map ??
    callOrCreate(
      node,
      callee,
      items,
      head.child('type_arguments')?.children.map((type) => type.text),
    )
  );
};

const lambdaLiteral: ExpressionRule = (node, lower) => {
  const declared = node.child('lambda_parameters');
  const taken = declared?.children.map((one) => parameterFor(targetOf(one, node), { type: after(one, ':')?.text }));
  const body = lower.statements(node.children.filter((child) => child !== declared));
  return lambda(node, taken ?? (/\bit\b/.test(node.text) ? [variable(node, 'it')] : []), returningLast(body));
};

const operands = (node: SourceNode, lower: Lowerer): Expression[] =>
  node.children.map((child) => lower.expression(child));

export const expressions: Record<string, ExpressionRule> = {
  identifier: (node) =>
    /^(?:true|false|null)$/.test(node.text) ? literal(node) : named(node, node.text.replaceAll('`', '')),
  user_type: (node) => dotted(node, typePath(node.text).join('.')),
  this_expression: self,
  super_expression: (node) => named(node, 'super'),
  ...forTypes('number_literal float_literal', literal),
  character_literal: quoted,
  ...forTypes('string_literal multiline_string_literal', string),
  navigation_expression: (node, lower) => member(node, firstChild(node, lower), node.children[1]?.text ?? 'class'),
  callable_reference: (node, lower) =>
    node.children.length > 1 ? member(node, firstChild(node, lower), node.children[1]?.text) : firstChild(node, lower),
  index_expression: (node, lower) => ({
    kind: 'index',
    node,
    object: firstChild(node, lower),
    key: lastChild(node, lower),
  }),
  call_expression: invocation,
  ...forTypes<ExpressionRule>('constructor_delegation_call constructor_invocation', (node, lower) =>
    call(node, node.hasToken('this') ? self(node) : named(node, 'super'), argumentsOf(node, lower)),
  ),
  infix_expression(node, lower) {
    const [left, method, right] = [firstChild(node, lower), node.children[1]?.text, lastChild(node, lower)];
    return method === 'to' ? list(node, [left, right]) : call(node, member(node, left, method), [{ value: right }]);
  },
  lambda_literal: lambdaLiteral,
  anonymous_function: (node, lower) => lambda(node, parameters(node, lower), functionBody(node, lower)),
  collection_literal: (node, lower) => list(node, operands(node, lower)),
  assignment,
  binary_expression: binary({ join: ['+'], choice: ['?:'] }),
  unary_expression(node, lower) {
    if (node.hasToken('++') || node.hasToken('--')) return increment(node, firstChild(node, lower));
    return node.hasToken('!!') ? firstChild(node, lower) : unary(node, lower);
  },
  ...forTypes<ExpressionRule>('in_expression range_expression range_test', (node, lower) =>
    operation(node, node.tokens[0]?.text ?? '', operands(node, lower)),
  ),
  is_expression: (node, lower) => operation(node, 'is', [lower.field(node, 'left')]),
  type_test: (node) => operation(node, 'pattern', []),
  as_expression: inField('left'),
  ...forTypes('parenthesized_expression spread_expression annotated_expression', lastChild),
  label: noValue,
};
