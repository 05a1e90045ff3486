import { at, entriesAt, itemsAt, textAt, type Tree } from '../documents/tree.js';
import type { ModelFact } from './fact.js';

const referenceOf = (schema: Tree | undefined): string | undefined => textAt(schema, '$ref')?.split('/').at(-1);

/** The models of a JSON Schema, as OpenAPI writes them, with those nested in it. */
export function schemaModels(name: string, schema: Tree | undefined): ModelFact[] {
  if (schema?.kind !== 'map') return [];
  const element = at(schema, 'items');
  if (element) return schemaModels(name, element);
  const parts = [schema, ...['allOf', 'oneOf', 'anyOf'].flatMap((key) => itemsAt(schema, key))];
  const properties = parts.flatMap((part) => entriesAt(part, 'properties'));
  if (properties.length === 0) return [];
  const bases = itemsAt(schema, 'allOf').flatMap((part) => referenceOf(part) ?? []);
  const fields = properties.map(([key, value]) => ({
    name: key,
    line: value.line,
    type: referenceOf(value) ?? textAt(value, 'type'),
  }));
  return [
    { kind: 'model', line: schema.line, name, origin: 'schema', ...(bases.length > 0 && { bases }), fields },
    ...properties.flatMap(([key, value]) => schemaModels(`${name}.${key}`, value)),
  ];
}
