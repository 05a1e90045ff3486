import type { SourceNode } from '../../syntax/source-node.js';
import { lastName } from '../children.js';
import type { Expression, Statement } from '../code.js';
import { block, forTypes, jump, labelled, leaving, noStatement, whileLoop } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { declarations, targetOf, typeOf } from './declarations.js';

/** In C++ a condition may declare: `if (auto a = f())`, `if (int a = f(); a)`. */
function condition(node: SourceNode, lower: Lowerer): { setup: Statement[]; test: Expression } {
  const clause = node.field('condition');
  if (clause?.type !== 'condition_clause') return { setup: [], test: lower.part(node, clause) };
  const value = clause.field('value');
  const setup = lower.statement(clause.field('initializer'));
  if (value?.type !== 'declaration') return { setup, test: lower.part(clause, value) };
  return { setup: [...setup, ...lower.statement(value)], test: targetOf(value, value.field('declarator'), lower) };
}

const switchStatement: StatementRule = (node, lower) => {
  const { setup, test } = condition(node, lower);
  const cases = [];
  // Statements between the cases, such as those under `#ifdef`, belong to the case before.
  for (const child of node.field('body')?.children ?? []) {
    if (child.type !== 'case_statement') (cases.at(-1)?.body ?? setup).push(...lower.statement(child));
    else {
      const body = lower.statements(child.children.filter((part) => part.fieldName !== 'value'));
      cases.push({
        node: child,
        tests: child.fields('value').map((value) => lower.expression(value)),
        body,
        fallsThrough: true,
      });
    }
  }
  return { kind: 'switch', node, setup, subject: test, cases, breakable: true };
};

export const statements: Record<string, StatementRule> = {
  ...declarations,
  ...forTypes('translation_unit compound_statement', block),
  // Every branch of the preprocessor is read, since any of them may be built.
  ...forTypes<StatementRule>(
    'expression_statement init_statement else_clause declaration_list template_declaration attributed_statement case_statement ' +
      'preproc_if preproc_ifdef preproc_elif preproc_elifdef preproc_else',
    (node, lower) => {
      if (node.field('condition')?.text === '0') return lower.statement(node.field('alternative'));
      return lower.statements(node.children.filter((child) => !child.fieldName || child.fieldName === 'alternative'));
    },
  ),
  ...forTypes<StatementRule>('namespace_definition linkage_specification', (node, lower) =>
    lower.statement(node.field('body')),
  ),
  ...forTypes(
    'preproc_function_def preproc_call using_declaration alias_declaration namespace_alias_definition access_specifier friend_declaration ' +
      'enumerator static_assert_declaration template_instantiation concept_definition attribute_declaration',
    noStatement,
  ),
  if_statement: (node, lower) => ({
    kind: 'if',
    node,
    ...condition(node, lower),
    then: lower.body(node.field('consequence')),
    otherwise: lower.body(node.field('alternative')),
  }),
  while_statement: (node, lower) => ({
    kind: 'loop',
    node,
    ...condition(node, lower),
    body: lower.body(node.field('body')),
  }),
  do_statement: whileLoop(true),
  for_statement: (node, lower) => ({
    kind: 'loop',
    node,
    setup: lower.statement(node.field('initializer')),
    test: lower.optional(node.field('condition')),
    update: lower.statement(node.field('update')),
    body: lower.body(node.field('body')),
  }),
  for_range_loop: (node, lower) => ({
    kind: 'each',
    node,
    target: targetOf(node, node.field('declarator'), lower),
    type: typeOf(node),
    over: lower.field(node, 'right'),
    body: lower.body(node.field('body')),
  }),
  switch_statement: switchStatement,
  try_statement: (node, lower) => ({
    kind: 'try',
    node,
    body: lower.body(node.field('body')),
    catches: node.childrenOfType('catch_clause').map((clause) => ({
      node: clause,
      name: lastName(targetOf(clause, clause.field('parameters')?.children[0]?.field('declarator'), lower)),
      body: lower.body(clause.field('body')),
    })),
  }),
  ...forTypes('return_statement co_return_statement', leaving('return')),
  throw_statement: leaving('throw'),
  break_statement: jump('break'),
  continue_statement: jump('continue'),
  goto_statement: jump('goto'),
  labeled_statement: labelled,
};
