// A file offers everything at its top level to others, its imports included. So a re-export is an import, and
// `export default` declares the name `default`.
import type { SourceNode } from '../../syntax/source-node.js';
import type { Expression, Import, Statement } from '../code.js';
import { dotted } from '../forms.js';
import type { StatementRule } from '../lower.js';
import { keyOf } from './declarations.js';

function bindingsOf(node: SourceNode): Import['bindings'] {
  switch (node.type) {
    case 'identifier':
      return [{ name: 'default', local: node.text }];
    case 'namespace_import':
    case 'namespace_export':
    case 'import_require_clause':
      return [{ name: '*', local: keyOf(node.children[0]) }];
    case 'import_specifier':
    case 'export_specifier':
      return [{ name: keyOf(node.field('name')), local: keyOf(node.field('alias') ?? node.field('name')) }];
    case 'import_clause':
    case 'named_imports':
    case 'export_clause':
      return node.children.flatMap(bindingsOf);
    default:
      return [];
  }
}

export const importStatement: StatementRule = (node) => {
  const source = node.field('source') ?? node.child('import_require_clause')?.field('source');
  const bindings = node.hasToken('*') ? [{ name: '*', local: '*' }] : node.children.flatMap(bindingsOf);
  const specifiers = node.child('import_clause')?.child('named_imports')?.children ?? [];
  const typesOnly =
    node.hasToken('type') ||
    (bindings.length > 0 && specifiers.filter((specifier) => specifier.hasToken('type')).length === bindings.length);
  return { kind: 'import', node, import: { node, module: keyOf(source), bindings, typesOnly } };
};

function declared(node: SourceNode, name: string, value: Expression): Statement {
  return { kind: 'declare', node, target: { kind: 'name', node, name }, value, constant: true };
}

export const exportStatement: StatementRule = (node, lower) => {
  if (node.field('source')) return importStatement(node, lower);
  const declaration = node.field('declaration');
  if (declaration) {
    const name = node.hasToken('default') ? declaration.field('name') : undefined;
    return [...lower.statement(declaration), ...(name ? [declared(name, 'default', dotted(name, name.text))] : [])];
  }
  const clause = node.child('export_clause');
  if (!clause) return declared(node, 'default', lower.part(node, node.children.at(-1)));
  return bindingsOf(clause)
    .filter(({ name, local }) => name !== local)
    .map(({ name, local }) => declared(node, local, dotted(node, name)));
};
