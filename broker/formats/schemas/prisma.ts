import type { Reader } from '../reader.js';
import type { ModelFact } from './fact.js';
import { tokensOf } from './tokens.js';

export const prisma: Reader = {
  name: 'prisma',
  matches: (path) => path.endsWith('.prisma'),
  read({ text }) {
    const tokens = tokensOf(text, 'slash');
    return tokens.flatMap(({ inside }, at): ModelFact[] => {
      const name = tokens[at - 1];
      if (!inside || !name || !/^(?:model|type|view)$/.test(tokens[at - 2]?.text ?? '')) return [];
      const fields = inside.flatMap(({ text: word, line }, index) =>
        line !== inside[index - 1]?.line && /^\w+$/.test(word)
          ? { name: word, line, type: inside[index + 1]?.text }
          : [],
      );
      return [{ kind: 'model', line: name.line, name: name.text, origin: 'table', fields }];
    });
  },
};
