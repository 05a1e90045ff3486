import type { Reader } from '../reader.js';
import type { Field, Operation, SchemaFact } from './fact.js';
import { type Token, tokensOf } from './tokens.js';

export const protobuf: Reader = {
  name: 'protobuf',
  matches: (path) => path.endsWith('.proto'),
  read({ text }) {
    const tokens = tokensOf(text, 'slash');
    const at = tokens.findIndex((token) => token.text === 'package');
    return declarationsIn(tokens, at < 0 ? undefined : tokens[at + 1]?.text);
  },
};

const lastSegment = (name = ''): string => name.slice(name.lastIndexOf('.') + 1);

function declarationsIn(tokens: Token[], namespace: string | undefined, outer = ''): SchemaFact[] {
  return tokens.flatMap(({ text: sign, inside }, index): SchemaFact[] => {
    const keyword = tokens[index - 2];
    if (sign !== '{' || !inside || !keyword) return [];
    const { line } = keyword;
    const name = outer + (tokens[index - 1]?.text ?? '');
    if (keyword.text === 'message')
      return [
        { kind: 'model', line, name, origin: 'schema', fields: fieldsIn(inside) },
        ...declarationsIn(inside, namespace, `${name}.`),
      ];
    if (keyword.text !== 'service') return [];
    const operations = methodsIn(inside, namespace ? `${namespace}.${name}` : name);
    return [{ kind: 'api', line, protocol: 'grpc', name, ...(namespace && { package: namespace }), operations }];
  });
}

function fieldsIn(tokens: Token[]): Field[] {
  return tokens.flatMap(({ text, line, inside }, index): Field[] => {
    if (inside) return tokens[index - 2]?.text === 'oneof' ? fieldsIn(inside) : [];
    if (tokens[index + 1]?.text !== '=' || !/^\d/.test(tokens[index + 2]?.text ?? '')) return [];
    // Of a `map<K, V>`, the values' type.
    const type = tokens[index - (tokens[index - 1]?.text === '>' ? 2 : 1)]?.text;
    return type === 'option' ? [] : [{ name: text, line, type: lastSegment(type) }];
  });
}

function methodsIn(tokens: Token[], service: string): Operation[] {
  return tokens.flatMap(({ text, line }, index): Operation[] => {
    const [name, request, , response] = tokens.slice(index + 1, index + 5);
    if (text !== 'rpc' || !name || !request?.inside) return [];
    const types = [request, response].map((group) => lastSegment(group?.inside?.at(-1)?.text));
    return [{ line, method: 'GRPC', path: `/${service}/${name.text}`, types }];
  });
}
