import type { SourceNode } from '../../syntax/source-node.js';
import {
  enumMember,
  findAll,
  functionStatement,
  importing,
  returningLast,
  typeStatement,
  variable,
} from '../builders.js';
import { plainType } from '../children.js';
import type { Annotation, Statement, TypeCode, Variable } from '../code.js';
import { forTypes } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { tokenItems } from './macros.js';
import { parameters, typeOf } from './patterns.js';

/** Attributes stand before the item that they describe, as its siblings. */
function attributed(parent: SourceNode | undefined, lower: Lowerer): { node: SourceNode; annotations: Annotation[] }[] {
  const found = [];
  let annotations: Annotation[] = [];
  for (const node of parent?.children ?? []) {
    const attribute = node.type === 'attribute_item' ? node.children[0] : undefined;
    if (attribute) {
      const name = attribute.children[0]?.text.replaceAll('::', '.') ?? '';
      annotations.push({ node, name, items: tokenItems(attribute.field('arguments'), lower) });
    } else {
      // Unit tests share a file with the code, and are no part of the program.
      if (!annotations.some((one) => one.node.text === '#[cfg(test)]')) found.push({ node, annotations });
      annotations = [];
    }
  }
  return found;
}

function constants(body: SourceNode | undefined, lower: Lowerer): Variable[] {
  return (body?.childrenOfType('const_item', 'static_item') ?? []).map((node) =>
    enumMember(node, node.field('name')?.text, lower.optional(node.field('value'))),
  );
}

/** The items and statements of a file, module or block. */
export function itemsOf(parent: SourceNode | undefined, lower: Lowerer): Statement[] {
  const types = new Map<string, TypeCode>();
  return attributed(parent, lower).flatMap(({ node, annotations }) => {
    // The constants of a module, trait or `impl` are its type's fields.
    if (parent?.type === 'declaration_list' && (node.type === 'const_item' || node.type === 'static_item')) return [];
    const lowered = lower.statement(node);
    const [first] = lowered;
    if (node.type === 'impl_item') {
      const owner = plainType(node.field('type')?.text ?? '');
      const fields = constants(node.field('body'), lower);
      const type = types.get(owner);
      if (type) {
        type.fields.push(...fields);
        type.bases.push(...node.fields('trait').map((trait) => trait.text));
      } else if (fields.length > 0) lowered.unshift(typeStatement(node, owner, { fields }));
    } else if (first?.kind === 'function') first.function.annotations = annotations;
    else if (first?.kind === 'type') {
      first.type.annotations = annotations;
      types.set(first.type.name, first.type);
    }
    return lowered;
  });
}

function fieldsOf(body: SourceNode | undefined, lower: Lowerer): Variable[] {
  return attributed(body, lower).flatMap(({ node, annotations }) => {
    const name = node.field('name')?.text;
    if (node.type === 'enum_variant') return [enumMember(node, name, lower.optional(node.field('value')))];
    return node.type === 'field_declaration'
      ? [variable(node, name, { type: typeOf(node.field('type')), annotations })]
      : [];
  });
}

const use: StatementRule = (node) => {
  const leaves = findAll(
    node,
    (part) => !part.type.endsWith('use_list') && (part.fieldName === 'argument' || part.parent?.type === 'use_list'),
  );
  return leaves.map((leaf) => {
    const path = [(leaf.type === 'use_as_clause' ? leaf.children[0] : leaf)?.text ?? ''];
    for (let outer = leaf.parent; outer && outer !== node; outer = outer.parent)
      path.push(outer.field('path')?.text ?? '');
    const segments = path
      .reverse()
      .flatMap((part) => part.split('::'))
      .filter((part) => part && part !== 'self' && part !== '*');
    return importing(leaf, segments.join('.'), leaf.type === 'use_wildcard' ? '*' : leaf.field('alias')?.text);
  });
};

export const declarations: Record<string, StatementRule> = {
  ...forTypes<StatementRule>('function_item function_signature_item', (node, lower) => {
    const outer = node.parent?.parent;
    const owner = outer?.type === 'impl_item' ? plainType(outer.field('type')?.text ?? '') : undefined;
    const modifiers = node.child('function_modifiers')?.tokens.map((token) => token.text) ?? [];
    const returns = typeOf(node.field('return_type'));
    const body = lower.body(node.field('body'));
    return functionStatement(node, {
      name: node.field('name')?.text,
      owner,
      parameters: parameters(node.field('parameters'), lower),
      returns: returns === 'Self' ? owner : returns,
      modifiers: owner && !node.field('parameters')?.child('self_parameter') ? ['static', ...modifiers] : modifiers,
      body: returns ? returningLast(body) : body,
    });
  }),
  ...forTypes<StatementRule>('struct_item union_item enum_item', (node, lower) =>
    typeStatement(node, node.field('name')?.text, {
      form: node.hasToken('enum') ? 'enum' : 'class',
      fields: fieldsOf(node.field('body'), lower),
    }),
  ),
  ...forTypes<StatementRule>('trait_item mod_item', (node, lower) => {
    const body = node.field('body');
    const form = node.hasToken('trait') ? 'interface' : 'class';
    return body
      ? typeStatement(node, node.field('name')?.text, {
          form,
          fields: constants(body, lower),
          body: itemsOf(body, lower),
        })
      : [];
  }),
  ...forTypes<StatementRule>('impl_item foreign_mod_item', (node, lower) => itemsOf(node.field('body'), lower)),
  ...forTypes<StatementRule>('const_item static_item', (node, lower) => ({
    kind: 'declare',
    node,
    target: lower.field(node, 'name'),
    type: typeOf(node.field('type')),
    value: lower.optional(node.field('value')),
    constant: !node.child('mutable_specifier'),
  })),
  use_declaration: use,
  extern_crate_declaration: (node) => importing(node, node.field('name')?.text ?? '', node.field('alias')?.text),
};
