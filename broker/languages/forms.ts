// Rules and builders that most languages share.
import type { SourceNode } from '../syntax/source-node.js';
import type { Expression, Item, Statement } from './code.js';
import { decodeEscapes } from './escapes.js';
import { nothing, type ExpressionRule, type Lowerer, type StatementRule } from './lower.js';

/** The same rule for several node types, to spread into a table. */
export function forTypes<Rule>(types: string, rule: Rule): Record<string, Rule> {
  return Object.fromEntries(types.split(' ').map((type) => [type, rule]));
}

export function text(node: SourceNode, content: string): Expression {
  return { kind: 'text', node, text: content };
}

export function name(node: SourceNode): Expression {
  return { kind: 'name', node, name: node.text };
}

export function literal(node: SourceNode): Expression {
  return { kind: 'literal', node, text: node.text };
}

export function self(node: SourceNode): Expression {
  return { kind: 'self', node };
}

/** A string between single quote characters, with the usual escapes. */
export function quoted(node: SourceNode): Expression {
  return text(node, decodeEscapes(node.text.slice(1, -1)));
}

/** `a.b.c` as members of a name. */
export function dotted(node: SourceNode, path: string): Expression {
  // No real name is longer, and readers of the lowered form recurse.
  const [first = '', ...rest] = path.split('.').slice(-20);
  return rest.reduce<Expression>((object, member) => ({ kind: 'member', node, object, name: member }), {
    kind: 'name',
    node,
    name: first,
  });
}

/** For parentheses, `await` and casts: gives the operand. */
export const firstChild: ExpressionRule = (node, lower) => lower.part(node, node.children[0]);
export const lastChild: ExpressionRule = (node, lower) => lower.part(node, node.children.at(-1));
export const inField =
  (field: string): ExpressionRule =>
  (node, lower) =>
    lower.field(node, field);

/** For types and other syntax that does nothing when it runs. */
export const noValue: ExpressionRule = nothing;
export const noStatement: StatementRule = () => [];

export const block: StatementRule = (node, lower) => ({ kind: 'block', node, body: lower.statements(node.children) });

export function evaluated(value: Expression): Statement {
  return { kind: 'expression', node: value.node, value };
}

/** The body of a function that is one expression. */
export function returning(value: Expression): Statement[] {
  return [{ kind: 'return', node: value.node, value }];
}

export function positional(nodes: readonly SourceNode[] | undefined, lower: Lowerer): Item[] {
  return nodes?.map((node) => ({ value: lower.expression(node) })) ?? [];
}

/** `i++` and `--i`, which read and write their operand. */
export function increment(node: SourceNode, target: Expression): Expression {
  const operator = node.hasToken('--') ? '-=' : '+=';
  return { kind: 'assign', node, target, operator, value: { kind: 'literal', node, text: '1' } };
}

/** Reads `left operator right` from a node: by its fields where it has them, or else by position. */
function sides(node: SourceNode): { left?: SourceNode; operator: string; right?: SourceNode } {
  return {
    left: node.field('left') ?? node.children[0],
    operator: (node.field('operator') ?? node.tokens[0])?.text ?? '',
    right: node.field('right') ?? node.children.at(-1),
  };
}

/** A binary operator. A chain of one operator becomes one flat expression, with no recursion however long it is. */
export function binary(operators: { join: string[]; choice?: string[] }): ExpressionRule {
  return (node, lower) => {
    const { operator } = sides(node);
    const chain: (SourceNode | undefined)[] = [];
    let left: SourceNode | undefined = node;
    while (left?.type === node.type) {
      const link = sides(left);
      if (link.operator !== operator) break;
      chain.push(link.right);
      left = link.left;
    }
    chain.push(left);
    const operands = chain.reverse().map((operand) => lower.part(node, operand));
    if (operators.join.includes(operator)) return { kind: 'join', node, parts: operands };
    if (operators.choice?.includes(operator)) return { kind: 'choice', node, options: operands };
    return { kind: 'operation', node, operator, operands };
  };
}

/** `!x`, `-x` and the like. */
export const unary: ExpressionRule = (node, lower) => ({
  kind: 'operation',
  node,
  operator: node.tokens[0]?.text ?? node.type,
  operands: [lower.part(node, node.children.at(-1))],
});

/** `left = right` and `left += right`. */
export const assignment: ExpressionRule = (node, lower) => {
  const { left, operator, right } = sides(node);
  return { kind: 'assign', node, target: lower.part(node, left), operator, value: lower.part(node, right) };
};

/** `condition ? consequence : alternative`, by those fields. */
export const ternary: ExpressionRule = (node, lower) => ({
  kind: 'choice',
  node,
  test: lower.field(node, 'condition'),
  options: [lower.field(node, 'consequence'), lower.field(node, 'alternative')],
});

/** An `if` with the fields `condition`, `consequence` and `alternative`. */
export const ifElse: StatementRule = (node, lower) => ({
  kind: 'if',
  node,
  test: lower.field(node, 'condition'),
  then: lower.body(node.field('consequence')),
  otherwise: lower.body(node.field('alternative')),
});

/** A loop with the fields `condition` and `body`. */
export function whileLoop(testsLast: boolean): StatementRule {
  return (node, lower) => ({
    kind: 'loop',
    node,
    test: lower.field(node, 'condition'),
    testsLast,
    body: lower.body(node.field('body')),
  });
}

/** `for (setup; condition; update) body`, where the grammar names the first field `setupField`. */
export function forLoop(setupField: string): StatementRule {
  return (node, lower) => ({
    kind: 'loop',
    node,
    setup: lower.statements(node.fields(setupField)),
    test: lower.optional(node.field('condition')),
    update: lower.statements(node.fields('update')),
    body: lower.body(node.field('body')),
  });
}

/** `return` or `throw`, with the first child as its value. */
export function leaving(kind: 'return' | 'throw'): StatementRule {
  return (node, lower) => ({ kind, node, value: lower.optional(node.children[0]) });
}

/** A jump, with the first child as its label. */
export function jump(how: 'break' | 'continue' | 'goto'): StatementRule {
  return (node) => ({ kind: 'jump', node, how, label: node.children[0]?.text });
}

/** A label followed by its statement. */
export const labelled: StatementRule = (node, lower) => ({
  kind: 'label',
  node,
  label: node.children[0]?.text ?? '',
  body: lower.statements(node.children.slice(1)),
});
