import type { SourceNode } from '../../syntax/source-node.js';
import type { Annotation, Expression, FunctionCode, Item, Statement, TypeCode, Variable } from '../code.js';
import { dotted, positional, returning } from '../forms.js';
import type { Lowerer } from '../lower.js';

export function annotationItems(node: SourceNode, lower: Lowerer): Item[] {
  return (node.field('arguments')?.children ?? []).map((child) =>
    child.type === 'element_value_pair'
      ? { name: child.field('key')?.text, value: lower.field(child, 'value') }
      : { value: lower.expression(child) },
  );
}

function marksOf(node: SourceNode, lower: Lowerer): { annotations: Annotation[]; modifiers: string[] } {
  const marks = node.child('modifiers');
  return {
    annotations: (marks?.children ?? []).map((child) => ({
      node: child,
      name: child.field('name')?.text ?? '',
      items: annotationItems(child, lower),
    })),
    modifiers: marks?.tokens.map((token) => token.type) ?? [],
  };
}

function parameter(node: SourceNode, lower: Lowerer): Variable {
  const marks = marksOf(node, lower);
  if (node.type !== 'spread_parameter') {
    return { node, name: (node.field('name') ?? node).text, type: node.field('type')?.text, ...marks };
  }
  const name = node.child('variable_declarator')?.text ?? '';
  return { node, name, type: node.children.at(-2)?.text, ...marks, modifiers: ['rest'] };
}

function parametersOf(node: SourceNode, lower: Lowerer): Variable[] {
  const list = node.field('parameters');
  return (list?.type === 'identifier' ? [list] : (list?.children ?? []))
    .filter((child) => child.type !== 'receiver_parameter')
    .map((child) => parameter(child, lower));
}

export function functionCode(node: SourceNode, lower: Lowerer): FunctionCode {
  const body = node.field('body');
  const isExpression = body && node.type === 'lambda_expression' && body.type !== 'block';
  return {
    node,
    name: node.type.endsWith('constructor_declaration') ? 'constructor' : node.field('name')?.text,
    parameters: parametersOf(node, lower),
    returns: node.field('type')?.text,
    ...marksOf(node, lower),
    body: isExpression ? returning(lower.expression(body)) : lower.body(body),
  };
}

function fieldsOf(node: SourceNode, lower: Lowerer): Variable[] {
  const marks = marksOf(node, lower);
  if (node.type === 'constant_declaration') marks.modifiers.push('static', 'final');
  return node.fields('declarator').map((declarator) => ({
    node: declarator,
    name: declarator.field('name')?.text ?? '',
    type: node.field('type')?.text,
    value: lower.optional(declarator.field('value')),
    ...marks,
  }));
}

function enumConstant(node: SourceNode, type: TypeCode, lower: Lowerer): Variable {
  const items = positional(node.field('arguments')?.children, lower);
  const value: Expression = { kind: 'call', node, callee: dotted(node, type.name), items, creates: true };
  const body = node.field('body');
  if (body) items.push({ value: anonymousClass(body, type.name, lower) });
  const name = node.field('name')?.text ?? '';
  return { node, name, type: type.name, value, ...marksOf(node, lower), modifiers: ['static', 'final'] };
}

function addMembers(type: TypeCode, body: SourceNode | undefined, lower: Lowerer): TypeCode {
  for (const node of body?.children ?? []) {
    if (node.type === 'field_declaration' || node.type === 'constant_declaration') {
      type.fields.push(...fieldsOf(node, lower));
    } else if (node.type === 'enum_constant') type.fields.push(enumConstant(node, type, lower));
    else if (node.type === 'enum_body_declarations') addMembers(type, node, lower);
    else type.body.push(...lower.statement(node));
  }
  return type;
}

export function typeStatement(node: SourceNode, lower: Lowerer): Statement {
  const bases = node
    .childrenOfType('superclass', 'super_interfaces', 'extends_interfaces')
    .flatMap((clause) => (clause.child('type_list') ?? clause).children.map((base) => base.text));
  const type: TypeCode = {
    node,
    name: node.field('name')?.text ?? '',
    form: node.type === 'enum_declaration' ? 'enum' : node.type === 'interface_declaration' ? 'interface' : 'class',
    bases,
    annotations: marksOf(node, lower).annotations,
    // A record's components.
    fields: parametersOf(node, lower),
    body: [],
  };
  return { kind: 'type', node, type: addMembers(type, node.field('body'), lower) };
}

export function anonymousClass(node: SourceNode, base: string, lower: Lowerer): Expression {
  const type: TypeCode = { node, name: '', form: 'class', bases: [base], annotations: [], fields: [], body: [] };
  return { kind: 'block', node, body: [{ kind: 'type', node, type: addMembers(type, node, lower) }] };
}
