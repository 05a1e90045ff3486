import type { SourceNode } from '../../syntax/source-node.js';
import type { Case, Expression, Statement } from '../code.js';
import * as forms from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { functionCode, importStatement, structStatement, typeStatement } from './declarations.js';
import { introduce, scoped } from './receiver.js';

function targetOf(node: SourceNode, names: readonly SourceNode[], lower: Lowerer): Expression {
  const items = names.map((name) => ({
    value: name.type === 'identifier' ? introduce(name, lower) : lower.expression(name),
  }));
  return items.length === 1 && items[0] ? items[0].value : { kind: 'list', node, items };
}

const specification: StatementRule = (node, lower) => {
  const value = lower.optional(node.field('value'));
  const target = targetOf(node, node.fields('name'), lower);
  return { kind: 'declare', node, target, type: node.field('type')?.text, value, constant: node.type === 'const_spec' };
};

const shortDeclaration: StatementRule = (node, lower) => {
  const value = lower.field(node, 'right');
  const left = node.field('left');
  if (!left) return forms.evaluated(value);
  if (node.hasToken('=')) {
    return forms.evaluated({ kind: 'assign', node, target: lower.expression(left), operator: '=', value });
  }
  return { kind: 'declare', node, target: targetOf(left, left.children, lower), value, constant: false };
};

const forLoop: StatementRule = (node, lower) => {
  const clause = node.children.find((child) => child.fieldName !== 'body');
  if (clause?.type === 'range_clause') {
    const over = lower.field(clause, 'right');
    const target = targetOf(clause, clause.field('left')?.children ?? [], lower);
    return { kind: 'each', node, target, over, body: lower.body(node.field('body')) };
  }
  const counted = clause?.type === 'for_clause' ? clause : undefined;
  return {
    kind: 'loop',
    node,
    setup: lower.statement(counted?.field('initializer')),
    test: lower.optional(counted ? counted.field('condition') : clause),
    update: lower.statement(counted?.field('update')),
    body: lower.body(node.field('body')),
  };
};

const branch = scoped((node, lower): Case => {
  const alias = node.parent?.field('alias')?.children[0];
  const communication = node.field('communication');
  const body = node.child('statement_list');
  return {
    node,
    tests: [
      ...(node.field('value')?.children ?? []).map((test) => lower.expression(test)),
      ...[...node.fields('type'), ...node.fields('communication')].map(forms.literal),
    ],
    binds: alias && introduce(alias, lower),
    body: [...lower.statement(communication), ...lower.statement(body)],
    fallsThrough: body?.children.at(-1)?.type === 'fallthrough_statement',
  };
});

const switchStatement: StatementRule = (node, lower) => ({
  kind: 'switch',
  node,
  setup: lower.statement(node.field('initializer')),
  subject: lower.optional(node.field('value')),
  cases: node.children.filter((child) => child.type.endsWith('_case')).map((child) => branch(child, lower)),
  breakable: true,
});

const ifStatement: StatementRule = (node, lower) => ({
  kind: 'if',
  node,
  setup: lower.statement(node.field('initializer')),
  test: lower.field(node, 'condition'),
  then: lower.body(node.field('consequence')),
  otherwise: lower.body(node.field('alternative')),
});

const expressionStatement: StatementRule = (node, lower): Statement => {
  const value = forms.firstChild(node, lower);
  const panics = value.kind === 'call' && value.callee.kind === 'name' && value.callee.name === 'panic';
  return panics ? { kind: 'throw', node, value } : { kind: 'expression', node, value };
};

export const statements: Record<string, StatementRule> = {
  ...forms.forTypes<StatementRule>('function_declaration method_declaration', (node, lower) => ({
    kind: 'function',
    node,
    function: functionCode(node, lower),
  })),
  ...forms.forTypes('var_spec const_spec', specification),
  ...forms.forTypes('short_var_declaration receive_statement', shortDeclaration),
  ...forms.forTypes('type_spec type_alias', typeStatement),
  ...forms.forTypes('expression_switch_statement type_switch_statement select_statement', scoped(switchStatement)),
  ...forms.forTypes('expression_statement go_statement', expressionStatement),
  package_clause: (node) => ({ kind: 'namespace', node, name: node.children[0]?.text ?? '' }),
  import_spec: importStatement,
  struct_type: structStatement,
  block: scoped(forms.block),
  if_statement: scoped(ifStatement),
  for_statement: scoped(forLoop),
  defer_statement: (node, lower) => ({ kind: 'defer', node, body: [forms.evaluated(forms.firstChild(node, lower))] }),
  return_statement: forms.leaving('return'),
  break_statement: forms.jump('break'),
  continue_statement: forms.jump('continue'),
  goto_statement: forms.jump('goto'),
  labeled_statement: forms.labelled,
};
