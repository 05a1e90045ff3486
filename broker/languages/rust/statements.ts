import type { SourceNode } from '../../syntax/source-node.js';
import { operation } from '../builders.js';
import type { Case, Statement } from '../code.js';
import { evaluated, forTypes, ifElse, leaving, noStatement } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { declarations, itemsOf } from './declarations.js';
import { bindingOf, targetOf, typeOf } from './patterns.js';

const labelOf = (node: SourceNode): string | undefined => node.child('label')?.text.slice(1);

function labelled(node: SourceNode, statement: Statement): Statement {
  const label = labelOf(node);
  return label ? { kind: 'label', node, label, body: [statement] } : statement;
}

function arm(node: SourceNode, lower: Lowerer): Case {
  const whole = node.field('pattern') ?? node;
  const pattern = whole.children.find((child) => child.fieldName !== 'condition');
  const binds = pattern && bindingOf(pattern);
  const options = pattern?.type === 'or_pattern' ? pattern.children : pattern ? [pattern] : [];
  const tests = (binds && pattern.type === 'identifier' ? [] : options).map((option) =>
    option.type.endsWith('_pattern') ? operation(option, 'pattern', []) : lower.expression(option),
  );
  tests.push(...whole.fields('condition').map((guard) => lower.expression(guard)));
  return { node, tests, binds, body: lower.body(node.field('value')), fallsThrough: false };
}

export const statements: Record<string, StatementRule> = {
  ...declarations,
  ...forTypes<StatementRule>('source_file block', (node, lower) =>
    labelled(node, { kind: 'block', node, body: itemsOf(node, lower) }),
  ),
  ...forTypes<StatementRule>(
    'expression_statement else_clause unsafe_block async_block const_block try_block gen_block',
    (node, lower) => lower.statements(node.children),
  ),
  ...forTypes(
    'empty_statement label shebang type_item associated_type macro_definition inner_attribute_item',
    noStatement,
  ),
  let_declaration(node, lower) {
    const target = targetOf(node, node.field('pattern'), lower);
    const value = lower.optional(node.field('value'));
    const declared: Statement = {
      kind: 'declare',
      node,
      target,
      type: typeOf(node.field('type')),
      value,
      constant: false,
    };
    const failed = node.field('alternative');
    return failed
      ? [
          declared,
          { kind: 'if', node: failed, test: operation(failed, 'pattern', []), then: [], otherwise: lower.body(failed) },
        ]
      : declared;
  },
  macro_invocation(node, lower) {
    const value = lower.expression(node);
    return /(?:^|:)(?:panic|bail|unreachable|todo|unimplemented)$/.test(node.field('macro')?.text ?? '')
      ? { kind: 'throw', node, value }
      : evaluated(value);
  },
  if_expression: ifElse,
  match_expression: (node, lower) => ({
    kind: 'switch',
    node,
    subject: lower.field(node, 'value'),
    cases:
      node
        .field('body')
        ?.childrenOfType('match_arm')
        .map((one) => arm(one, lower)) ?? [],
    breakable: false,
  }),
  ...forTypes<StatementRule>('while_expression loop_expression', (node, lower) =>
    labelled(node, {
      kind: 'loop',
      node,
      test: lower.optional(node.field('condition')),
      body: lower.body(node.field('body')),
    }),
  ),
  for_expression: (node, lower) =>
    labelled(node, {
      kind: 'each',
      node,
      target: targetOf(node, node.field('pattern'), lower),
      over: lower.field(node, 'value'),
      body: lower.body(node.field('body')),
    }),
  ...forTypes<StatementRule>('break_expression continue_expression', (node, lower) => [
    ...lower.statements(node.children),
    { kind: 'jump', node, how: node.hasToken('break') ? 'break' : 'continue', label: labelOf(node) },
  ]),
  return_expression: leaving('return'),
};
