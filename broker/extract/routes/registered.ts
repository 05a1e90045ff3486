// Routes that calls or decorators add to a router: Express, Koa, Fastify, net/http, Gin, Echo, chi, gorilla, Flask,
// FastAPI, ASP.NET's minimal APIs, Axum and their like.
import type { Method } from '../../../shared/inventory/findings.js';
import { wordSet } from '../../../shared/taxonomy/words.js';
import { itemAt, lastName } from '../../languages/children.js';
import type { Annotation, Expression, Statement } from '../../languages/code.js';
import type { Code, Detector, Hooks } from '../code/detector.js';
import { someWord } from '../code/words.js';
import type { Value } from '../value.js';
import { chainOf, type Call } from '../values/idiom-table.js';
import { editEnd } from '../values/urls.js';
import { methodsIn, option, startsPath, wordsIn } from './arguments.js';
import { methodNamed, type Router } from './fact.js';
import { MOUNTS, Mounts } from './mounts.js';
import { FRAMEWORKS, GROUPS, Routers, type Found } from './routers.js';

/** These take any method, or have it among their arguments. */
const GENERAL = wordSet(`route api_route add_url_rule add_api_route websocket ws Map MapMethods MapHub
  Handle HandleFunc Handler HandlerFunc Method MethodFunc Add Match`);
/** These register a route whatever they are called on. */
const TELLING = wordSet(`GET POST PUT PATCH DELETE HEAD OPTIONS Handle HandleFunc
  MapGet MapPost MapPut MapPatch MapDelete MapMethods MapHub`);
const RESOURCE = /^add_\w{0,20}resource$/;

const VERBS = '[gG]et|[pP]ost|[pP]ut|[pP]atch|[dD]elete|del|[hH]ead|[oO]ptions|[aA]ll|[aA]ny';
const ON_ROUTER = [VERBS, ...MOUNTS, ...GENERAL, ...GROUPS, 'prefix'].join('|');
const ROUTERS = 'app|server|fastify|routes|mux|outer';
const TELLS = [...TELLING, 'Group', 'MapGroup'].join('|');
const NAMED = String.raw`(?:${ROUTERS})(?:[\s?!]*\.\s*(?:${ON_ROUTER})\s*[(<]|, *['"\`])`;
const TOLD = String.raw`\.\s*(?:${TELLS})[(<]`;
const CUES: Record<string, RegExp> = {
  npm: new RegExp(`['"](?:${FRAMEWORKS})['"/]|${NAMED}|${TOLD}`),
  go: new RegExp(String.raw`/(?:${FRAMEWORKS})\b|${NAMED}|${TOLD}|ServeMux|Router\b`),
  pypi: new RegExp(String.raw`(?:from|import) (?:${FRAMEWORKS})|${NAMED}|@\w+\.(?:${ON_ROUTER})\(|resource\(`),
  nuget: new RegExp(`${NAMED}|${TOLD}|IEndpointRouteBuilder|RouteGroupBuilder|WebApplication`),
  cargo: new RegExp(`rocket|axum|actix_web|routes[!(]|${NAMED}`),
  maven: new RegExp(String.raw`io\.(?:javalin|vertx)|RequestPredicates|${NAMED}|${TOLD}`),
};
/** Few JVM files hold any word of their cue. */
const mayNameRouter = someWord(new RegExp(`javalin|vertx|RequestPredicates|(?:${ROUTERS})$|^(?:${TELLS})$`));

class RouteFinder implements Hooks {
  private readonly routers: Routers;
  private readonly mounts: Mounts;

  constructor(private readonly code: Code) {
    this.routers = new Routers(code);
    this.mounts = new Mounts(code, this.routers);
  }

  statement(statement: Statement): void {
    if (statement.kind === 'declare' && statement.value) this.mounts.hold(statement.target, statement.value);
    if (statement.kind === 'return' && statement.value) this.mounts.returned(statement, statement.value);
  }

  expression(call: Expression): void {
    if (call.kind === 'assign') this.mounts.hold(call.target, call.value);
    if (call.kind !== 'call') return;
    const { callee } = call;
    const name = lastName(callee) ?? '';
    const receiver = callee.kind === 'member' ? callee.object : undefined;
    const found = receiver && this.routers.of(receiver);
    if (this.code.language.ecosystem === 'cargo') this.mounts.gathered(call);
    if (found && (this.mounts.call(call, name, found) || (GROUPS.has(name) && this.routers.of(call) !== found))) return;
    if (receiver && (found ?? TELLING.has(name)) && this.register(call, name, receiver, found)) return;
    if (!this.byHelper(call, name) && !found) this.mounts.pass(call);
  }

  annotation({ name, items, node }: Annotation): void {
    const [, holder, verb = ''] = /^(\w+)\.(\w+)$/.exec(name) ?? [];
    const path = option(items, 'path', 'rule') ?? itemAt(items, 0);
    const method = methodNamed(verb);
    if (!holder || !path || !(method ?? GENERAL.has(verb)) || this.code.language.ecosystem !== 'pypi') return;
    const held = this.mounts.held.get(holder);
    const value = this.code.valueOf(path);
    // `@mock.patch('module.name')` is no route.
    if (!startsPath(value) && value.length > 0 && (!held || typeof value[0] === 'string')) return;
    const router = held ?? this.routers.unsure({ kind: 'name', name: holder, node });
    this.emit(node.line, methodsIn([option(items, 'methods', 'method')], method ?? 'GET'), value, router);
  }

  private register(call: Call, name: string, receiver: Expression, found: Found | undefined): boolean {
    const { code } = this;
    const verb = methodNamed(name.replace(/^Map(?=.)/, ''));
    if (!verb && !GENERAL.has(name)) return false;
    const router = found?.router ?? this.routers.unsure(receiver);
    const values = call.items.filter((item) => item.name === undefined).map(({ value }) => value);
    const line = call.node.source.lineAt(call.callee.node.end);

    const described = values[0]?.kind === 'record' && !verb ? option(call.items, 'url', 'path') : undefined;
    if (described) return this.emit(line, methodsIn([option(call.items, 'method')]), code.valueOf(described), router);
    // `router.route('/users').get(list)` and gorilla's `Path("/users").Handler(list)`.
    if (isGroupChain(receiver) && values[0] && !startsPath(code.valueOf(values[0]))) {
      return this.emit(line, verb ? [verb] : this.chainedMethods(call), [], router);
    }

    const leading = !verb && values.length > 2 && wordsIn(values[0]).some(methodNamed) ? values.shift() : undefined;
    const [path, ...handlers] = values;
    const last = handlers.at(-1);
    const isSure = found?.sure === true || name.startsWith('Map');
    const isHandled = last && (isSure || !/^(?:text|literal|join|record)$/.test(last.kind));
    if (!path || !(isHandled || name === 'MapHub' || option(call.items, 'handler', 'view_func', 'endpoint')))
      return false;
    if (last && this.mountsHandler(call, router, last)) return true;

    const listed = [leading, option(call.items, 'methods'), name === 'MapMethods' ? handlers[0] : undefined];
    const mayBeBare = isSure && (verb !== undefined || name.startsWith('Map'));
    const patterns = code
      .valuesOf(path)
      .map(splitPattern)
      .filter(([, value]) => mayBeBare || startsPath(value));
    for (const [inline, value] of patterns) {
      const method = verb ?? inline;
      this.emit(
        line,
        method ? [method] : listed.some(Boolean) ? methodsIn(listed) : this.chainedMethods(call),
        value,
        router,
      );
    }
    return patterns.length > 0;
  }

  /** `addRoute(router, 'get', '/users', list)`, Flask-RESTful's `add_resource(Users, '/users')` and WebFlux's `GET("/users")`. */
  private byHelper({ items, node, callee }: Call, name: string): boolean {
    const values = items.filter((item) => item.name === undefined).map(({ value }) => value);
    const paths = values.filter((value) => value.kind === 'text' && value.text.startsWith('/'));
    const [first, second] = values;
    if (!first || !paths[0]) return false;
    if (RESOURCE.test(name) && callee.kind === 'member') {
      const router = this.routers.unsure(callee.object);
      return paths.every((path) => this.emit(node.line, ['ANY'], this.code.valueOf(path), router));
    }
    if (TELLING.has(name) && this.code.imports.some(({ module }) => module.includes('.RequestPredicates'))) {
      return this.emit(node.line, methodsIn([callee]), this.code.valueOf(paths[0]), undefined);
    }
    const isShaped =
      second?.kind === 'text' && values.length > 2 && values.at(-1)?.kind !== 'text' && /route|handle/i.test(name);
    const found = isShaped && first.kind === 'name' ? this.routers.of(first) : undefined;
    return found !== undefined && this.emit(node.line, methodsIn([second]), this.code.valueOf(paths[0]), found.router);
  }

  /** `mux.Handle("/api/", http.StripPrefix("/api", api))` mounts `api`. */
  private mountsHandler(call: Call, parent: Router | undefined, handler: Expression): boolean {
    if (handler.kind !== 'call' || lastName(handler.callee) !== 'StripPrefix') return false;
    const [prefix, inner] = handler.items;
    const child = inner && this.routers.of(inner.value)?.router;
    if (prefix && child) this.mounts.add(call, { parent, prefix: this.code.valueOf(prefix.value), child });
    return child !== undefined;
  }

  /** Gorilla's `.Methods("GET")` anywhere in the chain, and Axum's `get(list).post(create)`. */
  private chainedMethods(call: Call): Method[] {
    const whole = this.code.parents.find((parent) => parent.kind === 'call' && chainOf(parent).includes(call));
    const listed = chainOf(whole?.kind === 'call' ? whole : call).find((link) => lastName(link.callee) === 'Methods');
    if (listed) return methodsIn(listed.items.map(({ value }) => value));
    const handler = this.code.language.ecosystem === 'cargo' ? call.items.at(-1)?.value : undefined;
    return methodsIn(handler ? chainOf(handler).map((link) => link.callee) : []);
  }

  private emit(line: number, methods: Method[], path: Value, router: Router | undefined): true {
    this.mounts.used.add(router);
    for (const method of methods) this.code.emit({ kind: 'route', line, method, path, ...(router && { router }) });
    return true;
  }
}

function isGroupChain(receiver: Expression): boolean {
  return chainOf(receiver).some(
    ({ callee, items }) => /^(?:route|resource|Path|PathPrefix)$/.test(lastName(callee) ?? '') && items.length === 1,
  );
}

/** net/http writes the method into the pattern: `GET /users/{id}`. */
function splitPattern(value: Value): [Method | undefined, Value] {
  const word = typeof value[0] === 'string' ? /^([A-Z]+) +/.exec(value[0]) : undefined;
  if (!word) return [undefined, value];
  return [methodNamed(word[1]), editEnd(value, 'first', (start) => start.slice(word[0].length))];
}

export const registeredRoutes: Detector = {
  name: 'registered routes',
  cue: (text, { language: { ecosystem } }) =>
    (ecosystem !== 'maven' || mayNameRouter(text)) && (CUES[ecosystem ?? '']?.test(text) ?? false),
  start: (code) => (CUES[code.language.ecosystem ?? ''] ? new RouteFinder(code) : {}),
};
