import type { SourceNode } from '../../syntax/source-node.js';
import {
  call,
  named,
  creating,
  enumMember,
  functionStatement,
  importing,
  inOrder,
  returningLast,
  storing,
  typeStatement,
  variable,
} from '../builders.js';
import type { Annotation, Statement, Variable } from '../code.js';
import { evaluated, forTypes } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { argumentsOf, bindingOf } from './expressions.js';

function described(node: SourceNode, lower: Lowerer): { annotations: Annotation[]; modifiers: string[] } {
  const marks = node.child('modifiers');
  return {
    annotations: node.childrenOfType('annotation').map((one) => ({
      node: one,
      name: one.field('name')?.text ?? '',
      items: argumentsOf(one.field('arguments'), lower),
    })),
    modifiers: marks ? marks.text.split(/\s+/) : [],
  };
}

function declared(node: SourceNode, lower: Lowerer): Variable {
  const { annotations, modifiers } = described(node, lower);
  if (node.child('repeated_parameter_type')) modifiers.push('rest');
  if (node.parent?.parent?.type === 'object_definition') modifiers.push('static');
  if (node.hasToken('val')) modifiers.push('final');
  const value = lower.optional(node.field('value') ?? node.field('default_value'));
  return variable(node, (node.field('name') ?? node.field('pattern'))?.text, {
    annotations,
    modifiers,
    type: node.field('type')?.text,
    value,
  });
}

function parameters(node: SourceNode, lower: Lowerer): Variable[] {
  return node
    .childrenOfType('parameters', 'class_parameters')
    .flatMap((group) => group.children.map((one) => declared(one, lower)));
}

const isField = (node: SourceNode): boolean =>
  /^va[lr]_/.test(node.type) && (node.field('name') ?? node.field('pattern'))?.type === 'identifier';

const typeDefinition: StatementRule = (node, lower) => {
  const name = node.field('name')?.text ?? '';
  const members = node.field('body')?.children ?? [];
  const given = parameters(node, lower);
  const inherited = argumentsOf(node.field('extend')?.field('arguments'), lower);
  const cases = members
    .flatMap((one) => (one.type === 'enum_case_definitions' ? one.children : []))
    .map((one) => {
      const items = argumentsOf(one.field('extend')?.field('arguments'), lower);
      return enumMember(one, one.field('name')?.text, items.length > 0 ? creating(one, name, items) : undefined);
    });
  return typeStatement(node, name, {
    form: node.hasToken('enum') ? 'enum' : node.hasToken('trait') ? 'interface' : 'class',
    bases:
      node
        .field('extend')
        ?.fields('type')
        .map((base) => base.text) ?? [],
    annotations: described(node, lower).annotations,
    fields: [
      ...given.map((one) => ({ ...one, value: undefined })),
      ...cases,
      ...members.filter(isField).map((one) => declared(one, lower)),
    ],
    body: [
      ...(given.length > 0
        ? [
            functionStatement(node.child('class_parameters') ?? node, {
              name: 'constructor',
              parameters: given,
              body: storing(given),
            }),
          ]
        : []),
      ...(inherited.length > 0 ? [evaluated(call(node, named(node, 'super'), inherited))] : []),
      ...lower.statements(members.filter((one) => !isField(one))),
    ],
  });
};

/** `import a.B, c.{D => E}, f._` */
const imports: StatementRule = (node) => {
  const found: Statement[] = [];
  let path: string[] = [];
  const add = (selector: SourceNode): void => {
    if (/^(?:[_*]|given)$/.test(selector.text)) found.push(importing(node, path.join('.'), '*'));
    else
      found.push(
        importing(node, [...path, (selector.field('name') ?? selector).text].join('.'), selector.field('alias')?.text),
      );
  };
  const parts = inOrder(node).filter((part) => part.type !== 'import' && part.type !== '.');
  for (const [at, part] of parts.entries()) {
    if (part.type === ',') path = [];
    else if (part.type === 'namespace_selectors') part.children.forEach(add);
    else if ((parts[at + 1]?.type ?? ',') === ',') add(part);
    else path.push(part.text);
  }
  return found;
};

export const declarations: Record<string, StatementRule> = {
  ...forTypes('class_definition object_definition trait_definition enum_definition package_object', typeDefinition),
  ...forTypes<StatementRule>('function_definition function_declaration', (node, lower) => {
    const written = node.field('name')?.text;
    return functionStatement(node, {
      ...described(node, lower),
      name: written === 'this' ? 'constructor' : written,
      parameters: parameters(node, lower),
      returns: node.field('return_type')?.text,
      body: returningLast(lower.body(node.field('body'))),
    });
  }),
  ...forTypes<StatementRule>('val_definition var_definition', (node, lower) => {
    const pattern = node.field('pattern') ?? node;
    const target = (pattern.type === 'identifier' ? undefined : bindingOf(pattern)) ?? lower.field(node, 'pattern');
    return {
      kind: 'declare',
      node,
      target,
      type: node.field('type')?.text,
      value: lower.field(node, 'value'),
      constant: node.hasToken('val'),
    };
  }),
  ...forTypes<StatementRule>('given_definition extension_definition', (node, lower) =>
    lower.statements(node.fields('body')),
  ),
  package_clause: (node, lower) => [
    { kind: 'namespace', node, name: node.field('name')?.text ?? '' },
    ...lower.statements(node.field('body')?.children ?? []),
  ],
  import_declaration: imports,
};
