import type { SourceNode } from '../../syntax/source-node.js';
import {
  assign,
  call,
  callOrCreate,
  capturing,
  findAll,
  hole,
  interpolated,
  lambda,
  list,
  member,
  named,
  operation,
  recordOfPairs,
  returningLast,
  typeStatement,
  variable,
} from '../builders.js';
import { lastName, typePath } from '../children.js';
import type { Case, Expression, Item } from '../code.js';
import { decodeEscapes } from '../escapes.js';
import {
  assignment,
  dotted,
  firstChild,
  forTypes,
  inField,
  lastChild,
  literal,
  name,
  quoted,
  returning,
  self,
  text,
  unary,
} from '../forms.js';
import type { ExpressionRule, Lowerer } from '../lower.js';

/** What a pattern binds: its lower-case names. `Some(x)` counts as `x`. */
export function bindingOf(pattern: SourceNode): Expression | undefined {
  const leaves = findAll(pattern, (node) => node.type.endsWith('identifier') || node.fieldName === 'type');
  const names = leaves.filter((leaf) => leaf.type === 'identifier' && /^[a-z_]/.test(leaf.text));
  return capturing(pattern, names, !pattern.text.includes(','));
}

export function casesOf(parent: SourceNode | undefined, lower: Lowerer): Case[] {
  return (parent?.childrenOfType('case_clause') ?? []).map((node) => {
    const pattern = node.field('pattern') ?? node;
    const binds = bindingOf(pattern);
    const matchesAll = pattern.type === 'wildcard' || (binds && pattern.type === 'identifier');
    const tests = (matchesAll ? [] : pattern.type === 'alternative_pattern' ? pattern.children : [pattern]).map(
      (option) => (option.type.endsWith('_pattern') ? operation(option, 'pattern', []) : lower.expression(option)),
    );
    tests.push(...node.childrenOfType('guard').map((guard) => lower.expression(guard)));
    return { node, tests, binds, body: node.fields('body').flatMap((part) => lower.body(part)), fallsThrough: false };
  });
}

function argument(node: SourceNode, lower: Lowerer): Item {
  if (node.type === 'assignment_expression')
    return { name: node.field('left')?.text, value: lower.field(node, 'right') };
  const value = lower.expression(node);
  // `_.name` is a function of `_`.
  const stops = findAll(node, (part) => /^(?:wildcard|arguments|block|case_block|lambda_expression)$/.test(part.type));
  const takes =
    node.type !== 'wildcard' && node.type !== 'ascription_expression' && stops.some((stop) => stop.type === 'wildcard');
  return { value: takes ? lambda(node, [variable(node, '_')], returning(value)) : value };
}

export function argumentsOf(node: SourceNode | undefined, lower: Lowerer): Item[] {
  if (!node) return [];
  if (node.type === 'arguments') return node.children.map((child) => argument(child, lower));
  const only = node.children.length === 1 ? node.child('lambda_expression', 'indented_cases') : undefined;
  if (only ?? node.type === 'case_block') return [{ value: lower.expression(only ?? node) }];
  const taken = node.field('lambda_start');
  const body = node.children.filter((child) => child !== taken).flatMap((child) => lower.body(child));
  return [
    {
      value: lambda(
        node,
        lambdaParameters(taken).map((one) => variable(one, (one.field('name') ?? one).text)),
        returningLast(body),
      ),
    },
  ];
}

const lambdaParameters = (node: SourceNode | undefined): SourceNode[] =>
  node?.type === 'bindings' ? node.children : node ? [node] : [];

const invocation: ExpressionRule = (node, lower) => {
  const written = node.field('function');
  const callee = lower.part(node, written);
  const items = argumentsOf(node.field('arguments'), lower);
  // Further lists of arguments belong to the same call.
  if (callee.kind === 'call' && written?.type === 'call_expression')
    return { ...callee, node, items: [...callee.items, ...items] };
  const map = lastName(callee) === 'Map' ? recordOfPairs(node, items) : undefined;
  return (
    map ??
    callOrCreate(
      node,
      callee,
      items,
      written?.field('type_arguments')?.children.map((type) => type.text),
    )
  );
};

const infix: ExpressionRule = (node, lower) => {
  const operator = node.field('operator')?.text ?? '';
  if (operator === '+' || operator === '++') {
    const chain = [];
    let left: SourceNode | undefined = node;
    for (; left?.field('operator')?.text === operator; left = left.field('left')) chain.push(left.field('right'));
    return { kind: 'join', node, parts: [left, ...chain.reverse()].map((part) => lower.part(node, part)) };
  }
  const [left, right] = [
    lower.field(node, 'left'),
    argumentsOf(node.child('block', 'case_block'), lower)[0]?.value ?? lower.field(node, 'right'),
  ];
  if (operator === '->') return list(node, [left, right]);
  if (/^[-+*/]{1,2}=$/.test(operator)) return assign(node, left, right, operator === '++=' ? '+=' : operator);
  return /^\w/.test(operator)
    ? call(node, member(node, left, operator), [{ value: right }])
    : operation(node, operator, [left, right]);
};

const interpolation: ExpressionRule = (node, lower) => {
  const body = node.child('interpolated_string') ?? node;
  const quotes = body.text.startsWith('"""') ? 3 : 1;
  const raw = node.field('interpolator')?.text === 'raw';
  const holes = body.childrenOfType('interpolation').map((part) => {
    const inner = part.child('block');
    return hole(part, firstChild(inner?.children.length === 1 ? inner : part, lower));
  });
  const formats = node.field('interpolator')?.text === 'f';
  const decode = (piece: string): string => {
    const plain = (formats ? piece.replace(/^%[\d.]*[a-z]/, '') : piece).replaceAll('$$', '$');
    return raw ? plain : decodeEscapes(plain);
  };
  return interpolated(node, { start: body.start + quotes, end: body.end - quotes, holes, decode });
};

export const expressions: Record<string, ExpressionRule> = {
  identifier: (node) => (node.text === 'this' ? self(node) : named(node, node.text.replaceAll('`', ''))),
  ...forTypes('wildcard operator_identifier', name),
  stable_identifier: (node) => dotted(node, node.text),
  ...forTypes('integer_literal floating_point_literal boolean_literal null_literal unit', literal),
  character_literal: quoted,
  string: (node) => (node.text.startsWith('"""') ? text(node, node.text.slice(3, -3)) : quoted(node)),
  interpolated_string_expression: interpolation,
  ...forTypes<ExpressionRule>('field_expression postfix_expression', (node, lower) =>
    member(node, firstChild(node, lower), node.children.at(-1)?.text),
  ),
  call_expression: invocation,
  generic_function: inField('function'),
  instance_expression(node, lower) {
    const [type, members] = [node.children[0] ?? node, node.child('template_body')];
    const items = node.fields('arguments').flatMap((given) => argumentsOf(given, lower));
    if (members)
      items.push({
        value: {
          kind: 'block',
          node: members,
          body: [typeStatement(members, '', { body: lower.statements(members.children) })],
        },
      });
    return {
      kind: 'call',
      node,
      callee: dotted(type, type === members ? '' : typePath(type.text).join('.')),
      items,
      creates: true,
    };
  },
  lambda_expression(node, lower) {
    const taken = node.field('parameters');
    const body = node.children.filter((child) => !child.fieldName).flatMap((child) => lower.body(child));
    const declared = lambdaParameters(taken).map((one) =>
      variable(one, (one.field('name') ?? one).text, { type: one.field('type')?.text }),
    );
    return lambda(node, declared, returningLast(body));
  },
  ...forTypes<ExpressionRule>('case_block indented_cases', (node, lower) =>
    lambda(
      node,
      [variable(node, '_')],
      returningLast([
        { kind: 'switch', node, subject: named(node, '_'), cases: casesOf(node, lower), breakable: false },
      ]),
    ),
  ),
  infix_expression: infix,
  prefix_expression: unary,
  assignment_expression: assignment,
  tuple_expression: (node, lower) =>
    list(
      node,
      node.children.map((child) => lower.expression(child)),
    ),
  ascription_expression: firstChild,
  ...forTypes('parenthesized_expression guard', lastChild),
};
