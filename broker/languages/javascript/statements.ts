import type { SourceNode } from '../../syntax/source-node.js';
import type { Case, Statement } from '../code.js';
import * as forms from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { aliasStatement, classCode, enumStatement, functionCode, interfaceStatement, typeOf } from './declarations.js';
import { exportStatement, importStatement } from './modules.js';

const declaration: StatementRule = (node, lower) =>
  node.childrenOfType('variable_declarator').map((declarator) => ({
    kind: 'declare',
    node: node.children.length === 1 ? node : declarator,
    target: lower.field(declarator, 'name'),
    type: typeOf(declarator),
    value: lower.optional(declarator.field('value')),
    constant: node.hasToken('const'),
    hoisted: node.type === 'variable_declaration',
  }));

const forLoop: StatementRule = (node, lower) => {
  const test = node.fields('condition').find((child) => child.type !== 'empty_statement');
  return {
    kind: 'loop',
    node,
    setup: lower.statement(node.field('initializer')),
    test: lower.optional(test?.type === 'expression_statement' ? test.children[0] : test),
    update: lower.statement(node.field('increment')),
    body: lower.body(node.field('body')),
  };
};

function branch(node: SourceNode, lower: Lowerer): Case {
  const tests = node.fields('value').map((test) => lower.expression(test));
  return { node, tests, body: lower.statements(node.fields('body')), fallsThrough: true };
}

const tryStatement: StatementRule = (node, lower) => {
  const finalizer = node.field('finalizer');
  return {
    kind: 'try',
    node,
    body: lower.body(node.field('body')),
    catches: node.fields('handler').map((handler) => ({
      node: handler,
      name: handler.child('identifier')?.text,
      body: lower.body(handler.field('body')),
    })),
    finally: finalizer && lower.body(finalizer.field('body')),
  };
};

/** A TypeScript namespace holds its members as a class holds static ones. */
const namespace: StatementRule = (node, lower) => {
  const body = lower.body(node.field('body'));
  const name = node.field('name')?.text ?? '';
  return { kind: 'type', node, type: { node, name, form: 'class', bases: [], annotations: [], fields: [], body } };
};

const expressionStatement: StatementRule = (node, lower): Statement | Statement[] =>
  node.children[0]?.type === 'internal_module'
    ? lower.statements(node.children)
    : { kind: 'expression', node, value: forms.firstChild(node, lower) };

export const statements: Record<string, StatementRule> = {
  ...forms.forTypes('lexical_declaration variable_declaration', declaration),
  ...forms.forTypes<StatementRule>('function_declaration generator_function_declaration', (node, lower) => ({
    kind: 'function',
    node,
    function: functionCode(node, lower),
  })),
  ...forms.forTypes<StatementRule>('class_declaration abstract_class_declaration', (node, lower) => ({
    kind: 'type',
    node,
    type: classCode(node, lower),
  })),
  ...forms.forTypes('internal_module module', namespace),
  ...forms.forTypes('ambient_declaration function_signature import_alias', forms.noStatement),
  expression_statement: expressionStatement,
  statement_block: forms.block,
  import_statement: importStatement,
  export_statement: exportStatement,
  interface_declaration: interfaceStatement,
  type_alias_declaration: aliasStatement,
  enum_declaration: enumStatement,
  if_statement: forms.ifElse,
  while_statement: forms.whileLoop(false),
  do_statement: forms.whileLoop(true),
  for_statement: forLoop,
  for_in_statement: (node, lower) => ({
    kind: 'each',
    node,
    target: lower.field(node, 'left'),
    over: lower.field(node, 'right'),
    body: lower.body(node.field('body')),
  }),
  switch_statement: (node, lower) => ({
    kind: 'switch',
    node,
    subject: lower.field(node, 'value'),
    cases: node.field('body')?.children.map((child) => branch(child, lower)) ?? [],
    breakable: true,
  }),
  try_statement: tryStatement,
  return_statement: forms.leaving('return'),
  throw_statement: forms.leaving('throw'),
  break_statement: forms.jump('break'),
  continue_statement: forms.jump('continue'),
  labeled_statement: forms.labelled,
};
