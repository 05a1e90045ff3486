// Tables that are described in a document: Liquibase change logs, and Hibernate and Doctrine mappings.
import { documentOf } from '../documents/documents.js';
import { at, entriesAt, itemsAt, textAt, type Tree } from '../documents/tree.js';
import type { Reader } from '../reader.js';
import type { Field, SchemaFact } from './fact.js';

const attribute = (node: Tree | undefined, name: string): string | undefined =>
  textAt(node, `@${name}`) ?? textAt(node, name);

function fieldOf(node: Tree, key = 'name'): Field[] {
  const name = attribute(node, key);
  return name === undefined ? [] : [{ name, line: node.line, type: attribute(node, 'type') }];
}

export const liquibase: Reader = {
  name: 'liquibase',
  matches: (path) =>
    /\.(?:xml|ya?ml|json)$/.test(path) && /change-?(?:log|set)|liquibase|migration|(?:^|\/)db\//i.test(path),
  read(file) {
    if (!file.text.includes('databaseChangeLog') || !/(?:create|drop)Table|(?:add|drop|rename)Column/.test(file.text))
      return [];
    const format = file.path.endsWith('.xml') ? 'xml' : file.path.endsWith('.json') ? 'json' : 'yaml';
    return itemsAt(documentOf(file, format), 'databaseChangeLog')
      .flatMap((entry) => itemsAt(entry, 'changeSet'))
      .flatMap((set) => [set, ...itemsAt(set, 'changes')])
      .flatMap((changes) =>
        entriesAt(changes).flatMap(([verb, nodes]) => itemsAt(nodes).flatMap((node) => changeOf(verb, node))),
      );
  },
};

function changeOf(verb: string, node: Tree): SchemaFact[] {
  const name = attribute(node, 'tableName');
  if (name === undefined) return [];
  const { line } = node;
  const columns = [node, ...itemsAt(node, 'columns')]
    .flatMap((holder) => itemsAt(holder, 'column'))
    .flatMap((column) => fieldOf(column));
  const removals = (fields: Field[]): SchemaFact[] =>
    fields.map((field) => ({ kind: 'removal', line, name, field: field.name }));
  switch (verb) {
    case 'createTable':
    case 'addColumn':
      return [{ kind: 'model', line, name, origin: 'table', fields: columns }];
    case 'dropTable':
      return [{ kind: 'removal', line, name }];
    case 'dropColumn':
      return removals([...fieldOf(node, 'columnName'), ...columns]);
    case 'renameColumn':
      return [
        ...removals(fieldOf(node, 'oldColumnName')),
        { kind: 'model', line, name, origin: 'table', fields: fieldOf(node, 'newColumnName') },
      ];
    default:
      return [];
  }
}

export const ormMapping: Reader = {
  name: 'orm-mapping',
  matches: (path) => /\.(?:hbm|orm)\.xml$/.test(path),
  read(file) {
    const document = documentOf(file, 'xml');
    const root = at(document, 'hibernate-mapping') ?? at(document, 'doctrine-mapping');
    return ['class', 'entity', 'mapped-superclass', 'embeddable']
      .flatMap((tag) => itemsAt(root, tag))
      .map((node): SchemaFact => {
        const fields = [...itemsAt(node, 'property'), ...itemsAt(node, 'field')].flatMap((field) => fieldOf(field));
        return {
          kind: 'model',
          line: node.line,
          name: attribute(node, 'name')?.split(/[.\\]/).at(-1) ?? '',
          origin: 'table',
          fields,
        };
      });
  },
};
