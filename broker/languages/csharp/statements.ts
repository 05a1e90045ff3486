import type { SourceNode } from '../../syntax/source-node.js';
import { operation } from '../builders.js';
import type { Case, Statement } from '../code.js';
import {
  block,
  evaluated,
  firstChild,
  forLoop,
  forTypes,
  ifElse,
  jump,
  labelled,
  noStatement,
  whileLoop,
} from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { declarations, initialValue } from './declarations.js';
import { bindingOf, inner } from './expressions.js';

function isStatement(node: SourceNode): boolean {
  return node.type === 'block' || node.type.endsWith('_statement') || node.type.startsWith('preproc_');
}

function branch(node: SourceNode, labels: SourceNode[], body: Statement[], lower: Lowerer): Case {
  const tests = labels
    .filter((label) => label.type !== 'discard')
    .map((label) =>
      label.type.endsWith('_pattern') && label.type !== 'constant_pattern'
        ? operation(label, 'pattern', [])
        : lower.expression(label),
    );
  // Only a label with no statements runs on into the next.
  return { node, tests, binds: labels[0] && bindingOf(labels[0]), body, fallsThrough: body.length === 0 };
}

const leaving =
  (kind: 'return' | 'throw'): StatementRule =>
  (node, lower) => ({ kind, node, value: lower.optional(inner(node)[0]) });

export const statements: Record<string, StatementRule> = {
  ...declarations,
  ...forTypes('compilation_unit block checked_statement unsafe_statement fixed_statement lock_statement', block),
  ...forTypes<StatementRule>(
    'global_statement local_declaration_statement preproc_if preproc_elif preproc_else',
    (node, lower) => lower.statements(node.children.filter((child) => child.fieldName !== 'condition')),
  ),
  ...forTypes(
    'empty_statement modifier field_declaration event_field_declaration enum_member_declaration delegate_declaration global_attribute attribute_list extern_alias_directive preproc_region preproc_endregion preproc_pragma preproc_nullable preproc_define preproc_undef preproc_error preproc_warning preproc_line',
    noStatement,
  ),
  expression_statement: (node, lower) => evaluated(firstChild(node, lower)),
  variable_declaration(node, lower) {
    const type = node.field('type');
    const constant = node.parent?.child('modifier')?.text === 'const';
    return node.childrenOfType('variable_declarator').map((one) => ({
      kind: 'declare',
      node: one,
      target: firstChild(one, lower),
      type: type?.type === 'implicit_type' ? undefined : type?.text,
      value: lower.optional(initialValue(one)),
      constant,
    }));
  },
  if_statement: ifElse,
  while_statement: whileLoop(false),
  do_statement: whileLoop(true),
  for_statement: forLoop('initializer'),
  foreach_statement: (node, lower) => ({
    kind: 'each',
    node,
    target: lower.field(node, 'left'),
    type: node.child('implicit_type') ? undefined : node.field('type')?.text,
    over: lower.field(node, 'right'),
    body: lower.body(node.field('body')),
  }),
  switch_statement: (node, lower) => ({
    kind: 'switch',
    node,
    subject: lower.field(node, 'value'),
    cases: (node.field('body')?.childrenOfType('switch_section') ?? []).map((section) =>
      branch(
        section,
        section.children.filter((child) => !isStatement(child)),
        lower.statements(section.children.filter(isStatement)),
        lower,
      ),
    ),
    breakable: true,
  }),
  switch_expression: (node, lower) => ({
    kind: 'switch',
    node,
    subject: lower.part(node, inner(node)[0]),
    cases: node
      .childrenOfType('switch_expression_arm')
      .map((arm) => branch(arm, inner(arm).slice(0, -1), lower.statement(inner(arm).at(-1)), lower)),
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
        name: clause.child('catch_declaration')?.field('name')?.text,
        body: lower.body(clause.field('body')),
      })),
      finally: last && lower.body(last.child('block')),
    };
  },
  using_statement: (node, lower) => ({
    kind: 'try',
    node,
    body: [...lower.statement(node.children[0]), ...lower.body(node.field('body'))],
    catches: [],
  }),
  return_statement: leaving('return'),
  ...forTypes('throw_statement throw_expression', leaving('throw')),
  yield_statement: (node, lower) =>
    node.hasToken('break') ? { kind: 'return', node } : evaluated(operation(node, 'yield', [firstChild(node, lower)])),
  break_statement: jump('break'),
  continue_statement: jump('continue'),
  goto_statement: jump('goto'),
  labeled_statement: labelled,
};
