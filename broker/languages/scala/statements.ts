import type { SourceNode } from '../../syntax/source-node.js';
import { declare, ifChain } from '../builders.js';
import type { Catch, Statement } from '../code.js';
import { block, evaluated, forTypes, ifElse, leaving, noStatement, whileLoop } from '../forms.js';
import { nothing, type Lowerer, type StatementRule } from '../lower.js';
import { declarations } from './declarations.js';
import { bindingOf, casesOf } from './expressions.js';

/** Later generators are only declared, since each one nests and readers of the lowered form recurse. */
const MAX_NESTED_GENERATORS = 10;

const comprehension: StatementRule = (node, lower) => {
  const steps = node.child('enumerators')?.children ?? [];
  return steps.reduceRight<Statement[]>(
    (inner, step, at) => {
      const nests = at < MAX_NESTED_GENERATORS;
      const guarded = step.childrenOfType('guard').reduceRight<Statement[]>((body, guard) => {
        const test = lower.expression(guard);
        return nests ? ifChain(guard, [{ node: guard, test, body }], []) : [evaluated(test), ...body];
      }, inner);
      const [pattern, source] = step.children;
      if (!pattern || pattern.type === 'guard') return guarded;
      const [target, over] = [bindingOf(pattern) ?? nothing(pattern), lower.part(step, source)];
      return nests && !step.hasToken('=')
        ? [{ kind: 'each', node: at === 0 ? node : step, target, over, body: guarded }]
        : [declare(step, target, over), ...guarded];
    },
    lower.body(node.field('body')),
  );
};

function handlers(clause: SourceNode | undefined, lower: Lowerer): Catch[] {
  if (!clause) return [];
  const cases = clause.child('case_block', 'indented_cases');
  if (!cases)
    return [{ node: clause, body: lower.statements(clause.children.filter((child) => child.fieldName !== 'pattern')) }];
  return casesOf(cases, lower).map(({ node, binds, body }) => ({
    node,
    name: binds?.kind === 'name' ? binds.name : undefined,
    body,
  }));
}

export const statements: Record<string, StatementRule> = {
  ...declarations,
  ...forTypes('compilation_unit block indented_block template_body with_template_body', block),
  ...forTypes(
    'type_definition val_declaration var_declaration enum_case_definitions export_declaration self_type',
    noStatement,
  ),
  if_expression: ifElse,
  while_expression: whileLoop(false),
  do_while_expression: whileLoop(true),
  for_expression: comprehension,
  match_expression: (node, lower) => ({
    kind: 'switch',
    node,
    subject: lower.field(node, 'value'),
    cases: casesOf(node.field('body'), lower),
    breakable: false,
  }),
  try_expression(node, lower) {
    const last = node.child('finally_clause');
    return {
      kind: 'try',
      node,
      body: lower.body(node.field('body')),
      catches: handlers(node.child('catch_clause'), lower),
      finally: last && lower.body(last.children[0]),
    };
  },
  return_expression: leaving('return'),
  throw_expression: leaving('throw'),
};
