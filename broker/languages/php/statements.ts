import type { SourceNode } from '../../syntax/source-node.js';
import { declare, ifChain, list } from '../builders.js';
import type { Statement } from '../code.js';
import { block, evaluated, firstChild, forTypes, jump, lastChild, leaving, noStatement, whileLoop } from '../forms.js';
import type { StatementRule } from '../lower.js';
import { declarations } from './declarations.js';

const BREAKABLE = new Set([
  'for_statement',
  'foreach_statement',
  'while_statement',
  'do_statement',
  'switch_statement',
]);

/** The loops that a `break 2` or `continue 2` has counted its way to. They get a label, as in other languages. */
const counted = new WeakSet<SourceNode>();
const labelOf = (loop: SourceNode): string => `loop ${loop.start}`;

function countedJump(how: 'break' | 'continue'): StatementRule {
  return (node) => {
    let levels = Number(node.children[0]?.text ?? 1);
    if (levels <= 1) return { kind: 'jump', node, how };
    let loop = node.parent;
    while (loop && !(BREAKABLE.has(loop.type) && --levels === 0)) loop = loop.parent;
    if (loop) counted.add(loop);
    return { kind: 'jump', node, how, label: loop && labelOf(loop) };
  };
}

function countable(rule: StatementRule): StatementRule {
  return (node, lower) => {
    const body = [rule(node, lower)].flat();
    return counted.has(node) ? { kind: 'label', node, label: labelOf(node), body } : body;
  };
}

const forEach: StatementRule = (node, lower) => {
  const [over, taken] = node.children;
  const target =
    taken?.type === 'pair' ? list(taken, [firstChild(taken, lower), lastChild(taken, lower)]) : lower.part(node, taken);
  return { kind: 'each', node, target, over: lower.part(node, over), body: lower.body(node.field('body')) };
};

const switchStatement: StatementRule = (node, lower) => ({
  kind: 'switch',
  node,
  subject: lower.field(node, 'condition'),
  cases: (node.field('body')?.childrenOfType('case_statement', 'default_statement') ?? []).map((label) => ({
    node: label,
    tests: label.fields('value').map((test) => lower.expression(test)),
    body: lower.statements(label.children.filter((child) => child.fieldName !== 'value')),
    fallsThrough: true,
  })),
  breakable: true,
});

export const statements: Record<string, StatementRule> = {
  ...declarations,
  ...forTypes('program compound_statement colon_block', block),
  ...forTypes('php_tag text text_interpolation empty_statement declare_directive', noStatement),
  ...forTypes<StatementRule>('declare_statement function_static_declaration', (node, lower) =>
    lower.statements(node.children),
  ),
  expression_statement: (node, lower): Statement[] | Statement =>
    node.child('throw_expression', 'match_expression')
      ? lower.statements(node.children)
      : evaluated(firstChild(node, lower)),
  static_variable_declaration: (node, lower) =>
    declare(node, lower.field(node, 'name'), lower.optional(node.field('value'))),
  if_statement: (node, lower) =>
    ifChain(
      node,
      [node, ...node.childrenOfType('else_if_clause')].map((branch) => ({
        node: branch,
        test: lower.field(branch, 'condition'),
        body: lower.body(branch.field('body')),
      })),
      lower.body(node.child('else_clause')?.field('body')),
    ),
  while_statement: countable(whileLoop(false)),
  do_statement: countable(whileLoop(true)),
  for_statement: countable((node, lower) => ({
    kind: 'loop',
    node,
    setup: lower.statement(node.field('initialize')),
    test: lower.optional(node.field('condition')),
    update: lower.statement(node.field('update')),
    body: node.fields('body').flatMap((part) => lower.body(part)),
  })),
  foreach_statement: countable(forEach),
  switch_statement: countable(switchStatement),
  match_expression: (node, lower) => ({
    kind: 'switch',
    node,
    subject: lower.field(node, 'condition'),
    cases: (node.field('body')?.children ?? []).map((arm) => ({
      node: arm,
      tests: arm.field('conditional_expressions')?.children.map((test) => lower.expression(test)) ?? [],
      body: lower.statement(arm.field('return_expression')),
      fallsThrough: false,
    })),
    breakable: false,
  }),
  try_statement(node, lower) {
    const last = node.child('finally_clause');
    return {
      kind: 'try',
      node,
      body: lower.body(node.field('body')),
      catches: node.childrenOfType('catch_clause').map((clause) => ({
        node: clause,
        name: clause.field('name')?.text.slice(1),
        body: lower.body(clause.field('body')),
      })),
      finally: last && lower.body(last.field('body')),
    };
  },
  return_statement: leaving('return'),
  throw_expression: leaving('throw'),
  break_statement: countedJump('break'),
  continue_statement: countedJump('continue'),
  goto_statement: jump('goto'),
  named_label_statement: (node) => ({ kind: 'label', node, label: node.children[0]?.text ?? '', body: [] }),
};
