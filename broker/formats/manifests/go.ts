import type { Fact } from '../../extract/facts.js';
import { malformed } from '../documents/refusals.js';
import type { Reader } from '../reader.js';
import { dependency, manifest, named } from './manifest.js';

export const goModule: Reader = {
  name: 'go.mod',
  matches: named(/^go\.mod$/),
  read({ text }) {
    const facts: Fact[] = [];
    let block: { verb: string; line: number } | undefined;
    for (const [index, written] of text.split('\n').entries()) {
      const line = index + 1;
      const [code = '', comment = ''] = written.split('//', 2);
      const words: string[] = code.match(/[^\s"()]+|[()]/g) ?? [];
      const verb = block?.verb ?? words.shift();
      const [name] = words;
      if (verb === undefined || name === undefined) continue;
      if (name === '(' || name === ')') block = words.includes(')') ? undefined : { verb, line };
      else if (verb === 'module') facts.push(manifest('go', 'unknown', name, line));
      else if (verb === 'require')
        facts.push(dependency('go', name, /^\s*indirect\b/.test(comment) ? 'transitive' : 'runtime', line));
    }
    if (block) throw malformed(block.line, 'a block is never closed');
    return facts;
  },
};
