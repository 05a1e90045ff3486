import type { SourceNode } from '../../syntax/source-node.js';
import {
  after,
  creating,
  enumMember,
  findAll,
  functionStatement,
  importing,
  list,
  storing,
  typeStatement,
  variable,
} from '../builders.js';
import { lastName } from '../children.js';
import type { Annotation, Expression, Item, Statement, Variable } from '../code.js';
import { firstChild, forTypes, lastChild, name, returning } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';

export function argumentsOf(parent: SourceNode | undefined, lower: Lowerer): Item[] {
  return (parent?.child('value_arguments')?.children ?? []).map((node) => ({
    name: node.hasToken('=') ? node.children[0]?.text : undefined,
    value: lastChild(node, lower),
    ...(node.child('spread_expression') && { spread: true }),
  }));
}

export function annotationsIn(node: SourceNode, lower: Lowerer): Annotation[] {
  return node.childrenOfType('constructor_invocation', 'user_type').map((use) => ({
    node,
    name: (use.child('user_type') ?? use).text,
    items: argumentsOf(use, lower),
  }));
}

function described(marks: SourceNode | undefined, lower: Lowerer): { annotations: Annotation[]; modifiers: string[] } {
  const all = marks?.children ?? [];
  return {
    annotations: all.flatMap((mark) => (mark.type === 'annotation' ? annotationsIn(mark, lower) : [])),
    modifiers: all.filter((mark) => mark.type !== 'annotation').map(({ text }) => (text === 'vararg' ? 'rest' : text)),
  };
}

/** The name, or the list of names, that `node` declares. */
export function targetOf(node: SourceNode | undefined, parent: SourceNode): Expression {
  const one = (declared: SourceNode): Expression => name(declared.child('identifier') ?? declared);
  return node?.type === 'variable_declaration' ? one(node) : list(node ?? parent, node?.children.map(one) ?? []);
}

export const declaredIn = (node: SourceNode): SourceNode | undefined =>
  node.child('variable_declaration', 'multi_variable_declaration');

/** A parameter's annotations and default stand beside it. */
export function parameters(owner: SourceNode, lower: Lowerer): Variable[] {
  const found: Variable[] = [];
  let marks: SourceNode | undefined;
  for (const node of owner.child('function_value_parameters')?.children ?? []) {
    const last = found.at(-1);
    if (node.type === 'parameter')
      found.push(variable(node, node.children[0]?.text, { ...described(marks, lower), type: after(node, ':')?.text }));
    else if (node.type !== 'parameter_modifiers' && last) last.value = lower.expression(node);
    marks = node.type === 'parameter_modifiers' ? node : undefined;
  }
  return found;
}

export function functionBody(owner: SourceNode, lower: Lowerer): Statement[] {
  const body = owner.child('function_body');
  return body?.hasToken('=') ? returning(firstChild(body, lower)) : lower.body((body ?? owner).child('block'));
}

/** A property's value: what it starts with, what its getter is, or what `by lazy` computes. */
function valueOf(node: SourceNode, lower: Lowerer): Expression | undefined {
  const getter = node.child('getter')?.child('function_body');
  const written = after(node, '=') ?? node.child('property_delegate')?.children[0] ?? (getter && after(getter, '='));
  const value = lower.optional(written);
  const computed = value?.kind === 'call' && lastName(value.callee) === 'lazy' ? value.items.at(-1)?.value : undefined;
  const [only, ...others] = computed?.kind === 'function' ? computed.function.body : [];
  return only?.kind === 'return' && others.length === 0 ? only.value : value;
}

function accessors(node: SourceNode, lower: Lowerer): Statement[] {
  return node
    .childrenOfType('getter', 'setter')
    .filter((accessor) => accessor.child('function_body')?.child('block'))
    .map((accessor) =>
      functionStatement(accessor, {
        name: declaredIn(node)?.child('identifier')?.text,
        parameters: accessor.childrenOfType('identifier').map((taken) => variable(taken, taken.text)),
        modifiers: [accessor.type.slice(0, 3)],
        body: functionBody(accessor, lower),
      }),
    );
}

function field(node: SourceNode, shared: boolean, lower: Lowerer): Variable {
  const declared = declaredIn(node) ?? node;
  const { annotations, modifiers } = described(node.child('modifiers'), lower);
  if (shared) modifiers.push('static');
  if (node.hasToken('val')) modifiers.push('final');
  return variable(node, declared.child('identifier')?.text, {
    annotations,
    modifiers,
    type: after(declared, ':')?.text,
    value: valueOf(node, lower),
  });
}

const membersOf = (node: SourceNode): SourceNode[] =>
  node.child('class_body', 'enum_class_body', 'lambda_literal')?.children ?? [];

export const typeDeclaration: StatementRule = (node, lower) => {
  const typeName = (node.field('name') ?? node.childrenOfType('identifier')[1])?.text ?? '';
  const primary = node.child('primary_constructor');
  const given = primary?.child('class_parameters')?.children.map((one) => field(one, false, lower)) ?? [];
  const kept = given.filter((one) => one.node.hasToken('val') || one.node.hasToken('var'));
  // A default belongs to the parameter. The field holds whatever the constructor was given.
  const fields: Variable[] = kept.map((one) => ({ ...one, value: undefined }));
  const body = primary
    ? [functionStatement(primary, { name: 'constructor', parameters: given, body: storing(kept) })]
    : [];
  const specifiers = node.child('delegation_specifiers')?.children ?? [];
  body.push(...lower.statements(specifiers.flatMap((base) => base.childrenOfType('constructor_invocation'))));
  // A companion's members are reached through the class.
  for (const one of membersOf(node).flatMap((child) =>
    child.type === 'companion_object' ? membersOf(child) : [child],
  )) {
    if (one.type === 'property_declaration') {
      fields.push(field(one, /^(?:companion_object|object_declaration)$/.test(one.parent?.parent?.type ?? ''), lower));
      body.push(...accessors(one, lower));
    } else if (one.type === 'enum_entry') {
      const items = argumentsOf(one, lower);
      fields.push(
        enumMember(one, one.child('identifier')?.text, items.length > 0 ? creating(one, typeName, items) : undefined),
      );
      body.push(...lower.statements(membersOf(one)));
    } else body.push(...lower.statement(one));
  }
  const { annotations, modifiers } = described(node.child('modifiers'), lower);
  return typeStatement(node, typeName, {
    form: modifiers.includes('enum') ? 'enum' : node.hasToken('interface') ? 'interface' : 'class',
    bases: specifiers.map((base) => (findAll(base, (part) => part.type === 'user_type')[0] ?? base).text),
    annotations,
    fields,
    body,
  });
};

export const declarations: Record<string, StatementRule> = {
  ...forTypes('class_declaration object_declaration object_literal', typeDeclaration),
  function_declaration(node, lower) {
    const written = node.field('name');
    const extended = node.children.find((child) => child.type.endsWith('_type') && child.end < (written?.start ?? 0));
    return functionStatement(node, {
      ...described(node.child('modifiers'), lower),
      name: written?.text,
      owner: node.parent?.type === 'source_file' ? extended?.text : undefined,
      parameters: parameters(node, lower),
      returns: after(node, ':')?.text,
      body: functionBody(node, lower),
    });
  },
  secondary_constructor: (node, lower) =>
    functionStatement(node, {
      ...described(node.child('modifiers'), lower),
      name: 'constructor',
      parameters: parameters(node, lower),
      body: [...lower.statement(node.child('constructor_delegation_call')), ...functionBody(node, lower)],
    }),
  property_declaration(node, lower) {
    const declared = declaredIn(node);
    const type = declared && after(declared, ':')?.text;
    return [
      {
        kind: 'declare',
        node,
        target: targetOf(declared, node),
        type,
        value: valueOf(node, lower),
        constant: node.hasToken('val'),
      },
      ...accessors(node, lower),
    ];
  },
  package_header: (node) => ({ kind: 'namespace', node, name: node.children[0]?.text ?? '' }),
  import: (node) => importing(node, node.children[0]?.text ?? '', node.hasToken('*') ? '*' : node.children[1]?.text),
};
