import type { Method } from '../../../shared/inventory/findings.js';
import { itemAt, lastName } from '../../languages/children.js';
import type { Expression } from '../../languages/code.js';
import type { Code, Detector } from '../code/detector.js';
import { plainText, type Value } from '../value.js';
import { chainOf, type Call } from '../values/idiom-table.js';
import { joinPath } from '../values/urls.js';
import { methodsIn, option, wordsIn } from './arguments.js';
import { methodNamed } from './fact.js';
import { resourceRoutes } from './resources.js';

/** The calls of a chain that starts at `Route::`, or at the router of Lumen or Slim. */
function routeChain(call: Call): Call[] {
  const chain = chainOf(call);
  const start = chain[0]?.callee;
  return start?.kind === 'member' && /^(?:Route|router|app|group)$/.test(lastName(start.object) ?? '') ? chain : [];
}

function argumentsOf(chain: Call[], name: string): Expression[] {
  return chain
    .filter(({ callee }) => lastName(callee) === name)
    .flatMap(({ items }) => items.map(({ value }) => value));
}

function prefixIn(code: Code, chain: Call[]): Value[] {
  const grouped = chain
    .filter(({ callee }) => lastName(callee) === 'group')
    .flatMap(({ items }) => {
      const first = itemAt(items, 0);
      return option(items, 'prefix') ?? (first?.kind === 'text' && items.length > 1 ? first : []);
    });
  return [...argumentsOf(chain, 'prefix'), ...grouped].map((prefix) => code.valueOf(prefix));
}

function routesOf(code: Code, call: Call, chain: Call[]): [Method, Value][] {
  const name = lastName(call.callee) ?? '';
  const [first, second] = call.items.map(({ value }) => value);
  if (!first || !second) return [];
  const verb = /^(?:view|redirect|inertia)$/.test(name) ? 'GET' : methodNamed(name);
  if (verb) return [[verb, code.valueOf(first)]];
  if (name === 'match' || name === 'map') return methodsIn([first]).map((method) => [method, code.valueOf(second)]);
  if (
    !/^(?:(?:apiR|r)esource|(?:apiS|s)ingleton)$/.test(name) ||
    lastName(chain[0]?.callee.kind === 'member' ? chain[0].callee.object : call) !== 'Route'
  )
    return [];
  const listed = (key: string): string[] => [...argumentsOf(chain, key), option(call.items, key)].flatMap(wordsIn);
  const single = /ingleton/.test(name);
  const except = [
    ...listed('except'),
    ...(name.startsWith('api') ? ['create', 'edit'] : []),
    ...(single ? ['create', 'store', 'destroy'] : []),
  ];
  // `photos.comments` is nested.
  const path = plainText(code.valueOf(first))?.replaceAll('.', '/:id/');
  const only = listed('only');
  return path
    ? resourceRoutes([path], { only: only.length > 0 ? only : undefined, except, single, form: 'create' })
    : [];
}

export const laravelRoutes: Detector = {
  name: 'Laravel routes',
  cue: (text, { language }) => language.grammar === 'php' && /\bRoute\s*::|(?:router|app|group)\s*->/.test(text),
  start: (code) => ({
    expression(whole) {
      if (whole.kind !== 'call' || code.language.grammar !== 'php' || code.parents.at(-1)?.kind === 'member') return;
      const chain = routeChain(whole);
      if (chain.length === 0) return;
      const around = code.parents.flatMap((parent) =>
        parent.kind === 'call' ? prefixIn(code, routeChain(parent)) : [],
      );
      const prefix = joinPath([
        /(?:^|\/)routes\/api\.php$/.test(code.path) ? ['api'] : [],
        ...around,
        ...prefixIn(code, chain),
      ]);
      for (const [method, path] of chain.flatMap((call) => routesOf(code, call, chain))) {
        code.emit({ kind: 'route', line: whole.node.line, method, path: joinPath([prefix, path]) });
      }
    },
  }),
};
