import { lastName } from '../../languages/children.js';
import type { Code, Detector } from '../code/detector.js';
import type { Value } from '../value.js';
import type { Call } from '../values/idiom-table.js';
import { joinPath } from '../values/urls.js';
import { methodNamed } from './fact.js';

function pathOf(code: Code, { items: [first] }: Call): Value {
  return first && first.value.kind !== 'function' ? code.valueOf(first.value) : [];
}

export const ktorRoutes: Detector = {
  name: 'Ktor routes',
  cue: (text) => text.includes('io.ktor.server.routing'),
  start: (code) => ({
    expression(call) {
      if (call.kind !== 'call' || call.callee.kind !== 'name' || call.items.at(-1)?.value.kind !== 'function') return;
      const method = methodNamed(call.callee.name);
      if (!method || !code.imports.some(({ module }) => module.startsWith('io.ktor.server.routing'))) return;
      const around = code.parents
        .filter((parent) => parent.kind === 'call')
        .filter(({ callee }) => lastName(callee) === 'route');
      const path = joinPath([...around, call].map((each) => pathOf(code, each)));
      code.emit({ kind: 'route', line: call.node.line, method, path });
    },
  }),
};
