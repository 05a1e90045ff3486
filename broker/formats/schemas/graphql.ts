import type { Reader } from '../reader.js';
import type { Field, Operation, SchemaFact } from './fact.js';
import { type Token, tokensOf } from './tokens.js';

const KEYWORDS = new Set([
  'type',
  'input',
  'interface',
  'enum',
  'schema',
  'query',
  'mutation',
  'subscription',
  'fragment',
]);

export const graphql: Reader = {
  name: 'graphql',
  matches: (path) => /\.(?:graphqls?|gql)$/.test(path),
  read: ({ text }) => graphqlFacts(text),
};

/** The types of a schema, and the fields of its root types as operations. A client's queries declare nothing. */
export function graphqlFacts(text: string, firstLine = 1): SchemaFact[] {
  const roots = new Map(['Query', 'Mutation', 'Subscription'].map((name) => [name, name]));
  const types: { name: string; line: number; body: Token[] }[] = [];
  const tokens = tokensOf(text, 'graphql', firstLine);
  let start: number | undefined;
  for (const [index, { text: word, inside }] of tokens.entries()) {
    if (start === undefined && KEYWORDS.has(word)) start = index;
    if (word !== '{' || !inside || start === undefined) continue;
    const [keyword, name] = tokens.slice(start, start + 2);
    start = undefined;
    if (keyword?.text === 'schema')
      for (const field of fieldsIn(inside))
        roots.set(field.type ?? '', field.name.charAt(0).toUpperCase() + field.name.slice(1));
    else if (name && /^(?:type|input|interface)$/.test(keyword?.text ?? ''))
      types.push({ name: name.text, line: name.line, body: inside });
  }
  const operations: Operation[] = [];
  const facts: SchemaFact[] = [];
  for (const { name, line, body } of types) {
    const root = roots.get(name);
    if (root === undefined) facts.push({ kind: 'model', line, name, origin: 'schema', fields: fieldsIn(body) });
    else
      for (const field of fieldsIn(body))
        operations.push({ line: field.line, method: 'GRAPHQL', path: `/${root}/${field.name}` });
  }
  const [first] = operations;
  return first ? [{ kind: 'api', line: first.line, protocol: 'graphql', name: '', operations }, ...facts] : facts;
}

function fieldsIn(body: Token[]): Field[] {
  const tokens = body.filter(({ text }) => text !== '(');
  return tokens.flatMap(({ text, line }, index) => {
    if (tokens[index + 1]?.text !== ':') return [];
    let type = tokens[index + 2];
    while (type?.inside) type = type.inside[0];
    return { name: text, line, type: type?.text };
  });
}
