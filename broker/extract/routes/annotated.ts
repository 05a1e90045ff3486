// Routes that annotations declare: Spring, JAX-RS, Micronaut, NestJS, Symfony, Actix and Rocket.
import type { Method } from '../../../shared/inventory/findings.js';
import { itemNamed } from '../../languages/children.js';
import type { Annotation, FunctionCode, TypeCode } from '../../languages/code.js';
import type { Code, Detector } from '../code/detector.js';
import type { Value } from '../value.js';
import { joinPath } from '../values/urls.js';
import { markName, markNamed, markValues, methodsIn } from './arguments.js';
import { methodNamed, type Router } from './fact.js';

interface Mapping {
  line: number;
  method: Method;
  path: Value;
}

const VERB = 'Get|Post|Put|Patch|Delete|Head|Options';
const VERB_MARK = new RegExp(`^(?:Http)?(${VERB}|All)(?:Mapping|Exchange)?$`, 'i');
const PATH_MARKS = ['RequestMapping', 'HttpExchange', 'Path', 'Route', 'route'];
const PREFIX_MARKS = [...PATH_MARKS, 'RoutePrefix', 'Controller', 'JsonController'];
const PATH_KEYS = ['value', 'path', 'uri', 'url', 'template'];
const BY_ECOSYSTEM: Record<string, RegExp> = {
  maven:
    /@(?:[\w.]{0,60}\.)?(?:(?:Rest)?Controller|[A-Z][a-z]+Mapping|ApplicationPath|GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)\b/,
  npm: /@(?:Json)?Controller\b|\.setGlobalPrefix\b/,
  composer: /\b(?:Route|Get|Post|Put|Patch|Delete|Head|Options|All)\b[(\],]/,
  cargo: /#\[(?:\w+::)?(?:get|post|put|patch|delete|head|options|route)\(/,
};

/** The annotations that make an interface a client of other services. */
export const CLIENT_MARKS = ['FeignClient', 'ReactiveFeignClient', 'RegisterRestClient', 'Client'];

const verbOf = (mark: Annotation): Method | undefined => methodNamed(VERB_MARK.exec(markName(mark))?.[1]);

function pathsOf(code: Code, marks: Annotation[]): Value[] {
  return marks.flatMap((mark) => markValues(code, mark, ...PATH_KEYS));
}

/** The paths that a type's annotations put before those of its methods. */
export function prefixesOf(code: Code, type: TypeCode | undefined): Value[] {
  // Spring's `@Controller("name")` names a bean, where Micronaut's gives a path.
  const isPath = (mark: Annotation): boolean =>
    markName(mark) !== 'Controller' || !code.imports.some(({ module }) => module.startsWith('org.springframework'));
  const marks = type?.annotations.filter((mark) => PREFIX_MARKS.includes(markName(mark)) && isPath(mark)) ?? [];
  const prefixes = pathsOf(code, marks);
  return prefixes.length > 0 ? prefixes : [[]];
}

/** The requests that a method's annotations map it to, without its type's prefix. */
export function mappingsOf(code: Code, { annotations }: FunctionCode): Mapping[] {
  const verbs = annotations.filter(verbOf);
  const general = annotations.filter((mark) => PATH_MARKS.includes(markName(mark)));
  // JAX-RS's `@Path` alone leads to a sub-resource.
  const marks = verbs.length > 0 ? verbs : general.filter((mark) => markName(mark) !== 'Path');
  return marks.flatMap((mark) => {
    const own = pathsOf(code, [mark]);
    const paths = own.length > 0 ? own : pathsOf(code, general);
    const methods = methodsIn([itemNamed(mark.items, 'method', 'methods')], verbOf(mark));
    return methods.flatMap((method) =>
      (paths.length > 0 ? paths : [[]]).map((path) => ({ line: mark.node.line, method, path })),
    );
  });
}

/** A type, in this file or another, as the router of its methods. */
export function routerOfType(code: Code, type: string): Router {
  const { local, ...origin } = code.originOfType(type);
  return local ? (origin.path[0] ?? '') : { kind: 'reference', ...origin };
}

/** The router that a type's routes belong to, or nothing if it serves none. */
function routerOf(code: Code, type: TypeCode | undefined, handler: FunctionCode): string | undefined {
  const marks = type?.annotations ?? [];
  switch (code.language.ecosystem) {
    case 'npm':
      return markNamed(marks, 'Controller', 'JsonController') && '*nest';
    case 'maven': {
      if (markNamed(marks, ...CLIENT_MARKS)) return undefined;
      const isSpring = handler.annotations.some((mark) => markName(mark).endsWith('Mapping'));
      if (isSpring || markNamed(marks, 'Controller', 'RestController')) return '*spring';
      const isJaxRs = handler.annotations.some((mark) => /^[A-Z]+$/.test(markName(mark)) && mark.items.length === 0);
      return isJaxRs && !code.imports.some(({ module }) => module.startsWith('retrofit')) ? '*jax-rs' : undefined;
    }
    case 'cargo':
      return handler.annotations.some((mark) => /^[a-z]/.test(markName(mark))) ? handler.name : undefined;
    default:
      return code.language.ecosystem === 'composer' ? '*symfony' : undefined;
  }
}

export const annotatedRoutes: Detector = {
  name: 'annotated routes',
  cue: (text, { language }) => BY_ECOSYSTEM[language.ecosystem ?? '']?.test(text) ?? false,
  // Routes are declared on methods, except where a decorator stands inside another function.
  ignores: (_body, { language }) => language.ecosystem === 'maven' || language.ecosystem === 'nuget',
  start: (code) => ({
    function(handler) {
      const { type } = code;
      const router = handler.annotations.length > 0 ? routerOf(code, type, handler) : undefined;
      if (!router) return;
      // A controller may inherit its mappings, and then puts its own prefix before them.
      const isBase = router === '*spring' && type && !markNamed(type.annotations, 'Controller', 'RestController');
      const place =
        type?.form === 'interface' ? { router: type.name, abstract: true } : { router: isBase ? type.name : router };
      for (const { line, method, path } of mappingsOf(code, handler)) {
        for (const prefix of prefixesOf(code, type)) {
          code.emit({ kind: 'route', line, method, path: joinPath([prefix, path]), ...place });
        }
      }
    },
    type(type) {
      if (code.language.ecosystem !== 'maven') return;
      const { line } = type.node;
      for (const prefix of markValues(code, markNamed(type.annotations, 'ApplicationPath'), 'value')) {
        code.emit({ kind: 'mount', line, prefix, child: '*jax-rs' });
      }
      if (!markNamed(type.annotations, 'Controller', 'RestController')) return;
      for (const base of type.bases) {
        const child = routerOfType(code, base);
        for (const prefix of prefixesOf(code, type))
          code.emit({ kind: 'mount', line, parent: '*spring', prefix, child });
      }
    },
    expression(call) {
      if (call.kind !== 'call' || call.callee.kind !== 'member' || call.callee.name !== 'setGlobalPrefix') return;
      const prefix = call.items[0] ? code.valueOf(call.items[0].value) : [];
      code.emit({ kind: 'mount', line: call.node.line, prefix, child: '*nest' });
    },
  }),
};
