import type { SourceNode } from '../../syntax/source-node.js';
import type { Annotation, FunctionCode, Statement, TypeCode, Variable } from '../code.js';
import { decodeEscapes } from '../escapes.js';
import { returning } from '../forms.js';
import type { Lowerer } from '../lower.js';

const KEYWORDS = new Set(['static', 'readonly', 'async', 'get', 'set', 'abstract', 'declare']);
const FIELDS = new Set(['field_definition', 'public_field_definition', 'property_signature']);
const METHODS = new Set(['method_definition', 'method_signature', 'abstract_method_signature']);

/** A property's key. A computed one keeps its brackets, so it equals no name. */
export function keyOf(node: SourceNode | undefined): string {
  return node?.type === 'string' ? decodeEscapes(node.text.slice(1, -1)) : (node?.text ?? '');
}

export function typeOf(node: SourceNode, field = 'type'): string | undefined {
  return node.field(field)?.children[0]?.text;
}

function modifiersOf(node: SourceNode): string[] {
  const modifiers = node.tokens.filter((token) => KEYWORDS.has(token.type)).map((token) => token.type);
  const access = node.child('accessibility_modifier');
  return access ? [access.text, ...modifiers] : modifiers;
}

function annotation(node: SourceNode, lower: Lowerer): Annotation {
  const value = lower.part(node, node.children[0]);
  return value.kind === 'call'
    ? { node, name: value.callee.node.text, items: value.items }
    : { node, name: value.node.text, items: [] };
}

function annotationsOf(node: SourceNode | undefined, lower: Lowerer): Annotation[] {
  return node?.fields('decorator').map((decorator) => annotation(decorator, lower)) ?? [];
}

function parameter(node: SourceNode, lower: Lowerer): Variable {
  const pattern = node.field('pattern') ?? node.field('left') ?? node;
  const target = lower.expression(pattern);
  return {
    node,
    name: target.kind === 'name' ? target.name : '',
    pattern: target.kind === 'name' ? undefined : target,
    type: typeOf(node),
    value: lower.optional(node.field('value') ?? node.field('right')),
    annotations: annotationsOf(node, lower),
    modifiers: pattern.type === 'rest_pattern' ? ['rest'] : modifiersOf(node),
  };
}

export function functionCode(node: SourceNode, lower: Lowerer): FunctionCode {
  const single = node.field('parameter');
  const parameters = single ? [single] : (node.field('parameters')?.children ?? []);
  const body = node.field('body');
  const name = node.field('name');
  return {
    node,
    name: name && keyOf(name),
    parameters: parameters
      .filter((child) => child.field('pattern')?.type !== 'this')
      .map((child) => parameter(child, lower)),
    returns: typeOf(node, 'return_type'),
    annotations: annotationsOf(node, lower),
    modifiers: modifiersOf(node),
    body: body && body.type !== 'statement_block' ? returning(lower.expression(body)) : lower.body(body),
  };
}

function field(node: SourceNode, lower: Lowerer): Variable {
  return {
    node,
    name: keyOf(node.field('name') ?? node.field('property')),
    type: typeOf(node),
    value: lower.optional(node.field('value')),
    annotations: annotationsOf(node, lower),
    modifiers: modifiersOf(node),
  };
}

function addMembers(type: TypeCode, members: readonly SourceNode[], lower: Lowerer): TypeCode {
  // TypeScript's grammar puts a method's decorators before it and not inside it.
  let pending: Annotation[] = [];
  for (const node of members) {
    if (node.type === 'decorator') {
      pending.push(annotation(node, lower));
      continue;
    }
    if (FIELDS.has(node.type)) type.fields.push(field(node, lower));
    else if (METHODS.has(node.type)) {
      const method = functionCode(node, lower);
      method.annotations = [...pending, ...method.annotations];
      type.body.push({ kind: 'function', node, function: method });
      // `constructor(private http: Http)` also declares a field.
      for (const declared of method.parameters) {
        if (declared.modifiers.some((modifier) => modifier !== 'rest')) type.fields.push(declared);
      }
    } else if (node.type === 'class_static_block') type.body.push({ kind: 'block', node, body: lower.body(node) });
    pending = [];
  }
  return type;
}

function emptyType(node: SourceNode, form: TypeCode['form'], bases: string[]): TypeCode {
  return { node, name: node.field('name')?.text ?? '', form, bases, annotations: [], fields: [], body: [] };
}

export function classCode(node: SourceNode, lower: Lowerer): TypeCode {
  const bases = (node.child('class_heritage')?.children ?? []).flatMap((clause) =>
    clause.type === 'implements_clause'
      ? clause.children.map((base) => base.text)
      : [clause.text.replace(/^extends\s+/, '')],
  );
  const type = emptyType(node, 'class', bases);
  const exported = node.parent?.type === 'export_statement' ? node.parent : undefined;
  type.annotations = [...annotationsOf(exported, lower), ...annotationsOf(node, lower)];
  return addMembers(type, node.field('body')?.children ?? [], lower);
}

export function interfaceStatement(node: SourceNode, lower: Lowerer): Statement {
  const bases = node.child('extends_type_clause')?.children.map((base) => base.text) ?? [];
  const type = addMembers(emptyType(node, 'interface', bases), node.field('body')?.children ?? [], lower);
  return { kind: 'type', node, type };
}

/** `type A = B & { ... }` is an interface. Other aliases declare no fields. */
export function aliasStatement(node: SourceNode, lower: Lowerer): Statement[] {
  const parts: SourceNode[] = [];
  let rest = node.field('value');
  for (; rest?.type === 'intersection_type'; rest = rest.children[0]) parts.unshift(...rest.children.slice(1));
  if (rest) parts.unshift(rest);
  const members = parts.flatMap((part) => (part.type === 'object_type' ? part.children : []));
  if (members.length === 0) return [];
  const bases = parts.filter((part) => part.type !== 'object_type').map((part) => part.text);
  return [{ kind: 'type', node, type: addMembers(emptyType(node, 'interface', bases), members, lower) }];
}

export function enumStatement(node: SourceNode, lower: Lowerer): Statement {
  const type = emptyType(node, 'enum', []);
  type.fields = (node.field('body')?.children ?? []).map((member) => ({
    node: member,
    name: keyOf(member.field('name') ?? member),
    value: lower.optional(member.field('value')),
    annotations: [],
    modifiers: ['static', 'readonly'],
  }));
  return { kind: 'type', node, type };
}
