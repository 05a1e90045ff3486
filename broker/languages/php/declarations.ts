import type { SourceNode } from '../../syntax/source-node.js';
import { enumMember, functionStatement, importing, storing, variable } from '../builders.js';
import type { Annotation, Item, Variable } from '../code.js';
import { firstChild, forTypes, lastChild } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';

/** `\A\B` as `A.B`. */
export function qualified(node: SourceNode | undefined): string {
  return node?.text.split('\\').filter(Boolean).join('.') ?? '';
}

export function argumentsOf(parent: SourceNode | undefined, lower: Lowerer): Item[] {
  return (parent?.childrenOfType('argument') ?? []).map((node) => ({
    name: node.field('name')?.text,
    value: lastChild(node, lower),
    ...(node.child('variadic_unpacking') && { spread: true }),
  }));
}

function described(node: SourceNode, lower: Lowerer): { annotations: Annotation[]; modifiers: string[] } {
  return {
    annotations: (node.field('attributes')?.children ?? [])
      .flatMap((group) => group.children)
      .map((attribute) => ({
        node: attribute,
        name: qualified(attribute.children[0]),
        items: argumentsOf(attribute.field('parameters'), lower),
      })),
    modifiers: node.children.filter((child) => child.type.endsWith('_modifier')).map((child) => child.text),
  };
}

/** A parameter or a property. `declaration` holds its type and attributes. */
function declared(node: SourceNode, declaration: SourceNode, lower: Lowerer): Variable {
  const { annotations, modifiers } = described(declaration, lower);
  return variable(node, node.field('name')?.text.replace(/^&?\$/, ''), {
    type: declaration.field('type')?.text,
    value: lower.optional(node.field('default_value')),
    annotations,
    modifiers: node.type === 'variadic_parameter' ? ['rest'] : modifiers,
  });
}

export function parameters(owner: SourceNode, lower: Lowerer): Variable[] {
  return owner.field('parameters')?.children.map((node) => declared(node, node, lower)) ?? [];
}

const isPromoted = (parameter: Variable): boolean => parameter.node.type === 'property_promotion_parameter';

const method: StatementRule = (node, lower) => {
  const written = node.field('name')?.text;
  const taken = parameters(node, lower);
  return functionStatement(node, {
    ...described(node, lower),
    name: written === '__construct' ? 'constructor' : written,
    parameters: taken,
    returns: node.field('return_type')?.text,
    body: [...storing(taken.filter(isPromoted)), ...lower.body(node.field('body'))],
  });
};

function fieldsOf(node: SourceNode, lower: Lowerer): Variable[] {
  switch (node.type) {
    case 'property_declaration':
      return node.childrenOfType('property_element').map((one) => declared(one, node, lower));
    case 'const_declaration':
      return node
        .childrenOfType('const_element')
        .map((one) => enumMember(one, one.children[0]?.text, lastChild(one, lower)));
    case 'enum_case':
      return [enumMember(node, node.field('name')?.text, lower.optional(node.field('value')))];
    default:
      return node.field('name')?.text === '__construct' ? parameters(node, lower).filter(isPromoted) : [];
  }
}

const typeDeclaration: StatementRule = (node, lower) => {
  const members = node.field('body')?.children ?? [];
  const traits = members.filter((child) => child.type === 'use_declaration');
  const bases = [...node.childrenOfType('base_clause', 'class_interface_clause'), ...traits].flatMap((clause) =>
    clause.childrenOfType('name', 'qualified_name'),
  );
  return {
    kind: 'type',
    node,
    type: {
      node,
      name: node.field('name')?.text ?? '',
      form: node.hasToken('enum') ? 'enum' : node.hasToken('interface') ? 'interface' : 'class',
      bases: bases.map((base) => base.text),
      annotations: described(node, lower).annotations,
      fields: members.flatMap((child) => fieldsOf(child, lower)),
      body: lower.statements(members.filter((child) => child.type === 'method_declaration')),
    },
  };
};

export const declarations: Record<string, StatementRule> = {
  ...forTypes(
    'class_declaration interface_declaration trait_declaration enum_declaration anonymous_class',
    typeDeclaration,
  ),
  ...forTypes('function_definition method_declaration', method),
  const_declaration: (node, lower) =>
    node.childrenOfType('const_element').map((one) => ({
      kind: 'declare',
      node: one,
      target: firstChild(one, lower),
      value: lastChild(one, lower),
      constant: true,
    })),
  namespace_definition: (node, lower) => [
    { kind: 'namespace', node, name: qualified(node.field('name')) },
    ...lower.body(node.field('body')),
  ],
  namespace_use_declaration(node) {
    const group = node.field('body');
    const prefix = group ? `${qualified(node.child('namespace_name'))}.` : '';
    return (group ?? node)
      .childrenOfType('namespace_use_clause')
      .map((clause) => importing(clause, prefix + qualified(clause.children[0]), clause.field('alias')?.text));
  },
};
