import type { Method } from '../../../shared/inventory/findings.js';
import { itemAt, itemNamed, lastName } from '../../languages/children.js';
import type { Code, Detector } from '../code/detector.js';
import { plainText, type Value } from '../value.js';
import type { Call } from '../values/idiom-table.js';
import { joinPath } from '../values/urls.js';
import { methodsIn, wordsIn } from './arguments.js';
import { methodNamed } from './fact.js';
import { resourceRoutes } from './resources.js';

const ROUTES_FILE = /(?:^|\/)config\/routes(?:\/.+)?\.rb$/;

/** The path that a `namespace`, `scope` or `resources` call stands for. */
function segmentOf(code: Code, { items }: Call, position = 0): Value {
  const written = itemNamed(items, 'path') ?? itemAt(items, position);
  return !written || written.kind === 'function' || written.kind === 'literal' ? [] : code.valueOf(written);
}

/** What the blocks around a call put before its path. */
function prefixOf(code: Code, call: Call): Value {
  const around = code.parents.filter((parent) => parent.kind === 'call');
  return joinPath(
    around.flatMap((outer, at) => {
      const name = lastName(outer.callee) ?? '';
      if (!/^(?:namespace|scope|resources?)$/.test(name)) return [];
      const inner = around
        .slice(at + 1)
        .find(({ callee }) => /^(?:collection|member|resources?)$/.test(lastName(callee) ?? ''));
      const place = inner ? lastName(inner.callee) : wordsIn(itemNamed(call.items, 'on'))[0];
      return name === 'resources' && place !== 'collection'
        ? [segmentOf(code, outer), [':id']]
        : [segmentOf(code, outer)];
    }),
  );
}

function routesOf(code: Code, call: Call): [Method, Value][] {
  const { items } = call;
  const name = call.callee.kind === 'name' ? call.callee.name : '';
  if (name === 'root') return [['GET', []]];
  if (name === 'resources' || name === 'resource') {
    const names = items.flatMap((item, at) =>
      item.name === undefined && item.value.kind === 'text' ? [segmentOf(code, call, at)] : [],
    );
    const [only, except] = [itemNamed(items, 'only'), itemNamed(items, 'except')];
    const choice = { only: only && wordsIn(only), except: wordsIn(except), single: name === 'resource', form: 'new' };
    return names.flatMap((path) => resourceRoutes(path, choice));
  }
  if (name === 'mount') {
    const at = itemNamed(items, 'at') ?? items[0]?.value;
    return at?.kind === 'text' ? [['ANY', [at.text]]] : [];
  }
  const verb = methodNamed(name);
  const [first] = items;
  if (!first || (!verb && name !== 'match')) return [];
  // `get '/about' => 'pages#about'`
  const path = first.name === undefined ? code.valueOf(first.value) : [first.name];
  return (verb ? [verb] : methodsIn([itemNamed(items, 'via')])).map((method) => [method, path]);
}

/** Rails, and Sinatra, whose routes are the same calls with a block. */
export const railsRoutes: Detector = {
  name: 'Rails routes',
  cue: (text, { path, language }) =>
    language.grammar === 'ruby' &&
    (ROUTES_FILE.test(path) || /\b(?:get|post|put|patch|delete|head|options)[ (]+['"]\//.test(text)),
  start: (code) => ({
    expression(call) {
      if (call.kind !== 'call' || code.language.grammar !== 'ruby') return;
      const [first, block] = call.items;
      const isSinatra =
        methodNamed(lastName(call.callee)) &&
        block?.value.kind === 'function' &&
        first?.value.kind === 'text' &&
        first.value.text.startsWith('/');
      if (!ROUTES_FILE.test(code.path) && !isSinatra) return;
      // `draw :admin` reads `config/routes/admin.rb`.
      const drawn = lastName(call.callee) === 'draw' && first ? plainText(code.valueOf(first.value)) : undefined;
      const router = `*rails ${/routes\/(.+)\.rb$/.exec(code.path)?.[1] ?? ''}`;
      const { line } = call.node;
      if (drawn)
        code.emit({ kind: 'mount', line, parent: router, prefix: prefixOf(code, call), child: `*rails ${drawn}` });
      for (const [method, path] of routesOf(code, call)) {
        // Optional parts, as in `/posts(/:page)(.:format)`, are left out.
        const whole = joinPath([prefixOf(code, call), path]).map((part) =>
          typeof part === 'string' ? part.replace(/\([^()]*\)/g, '').replace(/\([^()]*\)/g, '') : part,
        );
        code.emit({ kind: 'route', line, method, path: whole, router });
      }
    },
  }),
};
