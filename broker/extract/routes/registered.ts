// Routes that calls or decorators add to a router: Express, Koa, Fastify, net/http, Gin, Echo, chi, gorilla, Flask,
// FastAPI, ASP.NET's minimal APIs, Axum and their like.
import type { Method } from '../../../shared/inventory/findings.js';
import { itemAt, lastName } from '../../languages/children.js';
import type { Annotation, Expression, Statement } from '../../languages/code.js';
import type { Code, Detector, Hooks } from '../code/detector.js';
import type { Value } from '../value.js';
import { chainOf, type Call } from '../values/idiom-table.js';
import { editEnd } from '../values/urls.js';
import { methodsIn, option } from './arguments.js';
import { methodNamed, type Router } from './fact.js';
import { FRAMEWORKS, GROUPS, ROUTER_NAME, Routers, type Found } from './routers.js';

const MOUNTS = new Set([
  'use',
  'register',
  'mount',
  'Mount',
  'nest',
  'merge',
  'service',
  'configure',
  'include_router',
  'register_blueprint',
]);
const GENERAL = new Set([
  'route',
  'api_route',
  'add_url_rule',
  'add_api_route',
  'websocket',
  'ws',
  'Map',
  'MapMethods',
  'MapHub',
  'Handle',
  'HandleFunc',
  'Handler',
  'HandlerFunc',
  'Method',
  'MethodFunc',
  'Add',
  'Match',
]);
/** These register a route whatever they are called on. */
const TELLING =
  /^(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|Handle(?:Func)?|Map(?:Get|Post|Put|Patch|Delete|Methods|Hub))$/;
const VERBS = 'get|post|put|patch|delete|del|head|options|all|any';
const CUE = new RegExp(
  [
    String.raw`(?:['"]|\.com/(?:julienschmidt/)?|\b(?:from|import|use) (?:io\.)?)(?:${FRAMEWORKS})\b`,
    String.raw`(?:${ROUTER_NAME})[\s?!]*\.\s*(?:${VERBS}|${VERBS.replace(/\b\w/g, (initial) => initial.toUpperCase())}|${[...MOUNTS, ...GENERAL, ...GROUPS, 'prefix'].join('|')})\s*[(<]`,
    String.raw`\.\s*(?:${TELLING.source.slice(1, -1)}|Group|MapGroup)[(<]|\b(?:rocket|axum|actix_web)::|ServeMux|IEndpointRouteBuilder|RouteGroupBuilder|WebApplication\b`,
    String.raw`@\w+\.(?:${VERBS}|route|api_route|websocket)\(`,
  ].join('|'),
);

class RouteFinder implements Hooks {
  private readonly routers: Routers;
  /** The routers that variables hold, for decorators, which name them only in text. */
  private readonly held = new Map<string, Router>();

  constructor(private readonly code: Code) {
    this.routers = new Routers(code);
  }

  statement(statement: Statement): void {
    if (statement.kind === 'declare' && statement.value) this.hold(statement.target, statement.value);
    const { function: owner } = this.code;
    const returned = statement.kind === 'return' && statement.value ? this.routers.of(statement.value) : undefined;
    if (owner && returned?.sure) this.mount(statement, this.routers.ofFunction(owner), [], returned.router);
  }

  expression(expression: Expression): void {
    if (expression.kind === 'assign') this.hold(expression.target, expression.value);
    if (expression.kind !== 'call') return;
    const { callee, items } = expression;
    const name = lastName(callee) ?? '';
    const receiver = callee.kind === 'member' ? callee.object : undefined;
    const found = receiver && this.routers.of(receiver);
    const isMount =
      MOUNTS.has(name) || (name === 'route' && items.length === 2 && this.code.language.ecosystem === 'npm');
    if (found && isMount) this.mounts(expression, found.router);
    else if (found && name === 'prefix' && items[0])
      this.mount(expression, undefined, this.code.valueOf(items[0].value), found.router);
    else if (found && GROUPS.has(name) && this.routers.of(expression) !== found) return;
    else if (receiver && (found ?? TELLING.test(name)) && this.register(expression, name, receiver, found)) return;
    else if (!found) this.pass(expression);
    // An extension method, such as `MapOrders`, adds its routes to the router that it is called on.
    else if (found.sure && /^Map[A-Z]/.test(name)) this.mount(expression, found.router, [], this.extension(name));
  }

  annotation({ name, items, node }: Annotation): void {
    const [, holder, verb = ''] = /^(\w+)\.(\w+)$/.exec(name) ?? [];
    const path = option(items, 'path', 'rule') ?? itemAt(items, 0);
    const method = methodNamed(verb);
    if (!holder || !path || !(method ?? GENERAL.has(verb)) || this.code.language.ecosystem !== 'pypi') return;
    const router = this.held.get(holder) ?? this.routers.unsure({ kind: 'name', name: holder, node });
    const value = this.code.valueOf(path);
    // `@mock.patch('module.name')` is no route.
    if (!startsPath(value) && !(value.length === 0 || (this.held.has(holder) && typeof value[0] !== 'string'))) return;
    this.emit(node.line, methodsIn([option(items, 'methods', 'method')], method ?? 'GET'), value, router);
  }

  /** Gives a router the name that other files can import it by. */
  private hold(target: Expression, value: Expression): void {
    const written = lastName(target);
    const name = written === 'exports' ? 'default' : written;
    if (name === undefined) return;
    const isTop = !this.code.function;
    const inner = value.kind === 'call' ? value.items[0]?.value : value;
    if (isTop && inner?.kind === 'function') this.routers.nameFunction(inner.function, name);
    const found = this.routers.of(value);
    if (found) this.held.set(name, found.router);
    const declared = name === 'default' ? this.code.definitionOf(value) : undefined;
    const isAlias =
      declared && (declared.kind === 'function' || this.code.bindingOf(declared)?.declared?.kind === 'function');
    const child = found?.router ?? (isAlias ? this.routers.mounted(value) : undefined);
    if (isTop && child !== undefined && this.isLive(found, child)) this.mount(target, name, [], child);
  }

  /** A name alone is no reason for a fact: the file may never have been parsed for it. */
  private isLive(found: Found | undefined, router: Router): boolean {
    return found?.sure === true || this.used.has(router);
  }

  private readonly used = new Set<Router | undefined>();

  private mounts(call: Call, parent: Router): void {
    const { items } = call;
    const keyed = option(items, 'prefix', 'url_prefix');
    const first = itemAt(items, 0);
    const leading =
      first && items.length > 1 && !keyed ? this.code.valuesOf(first).filter((value) => isPrefix(value, first)) : [];
    const prefixes = keyed ? [this.code.valueOf(keyed)] : leading.length > 0 ? leading : [[]];
    const replaces = keyed !== undefined && lastName(call.callee) === 'register_blueprint';
    for (const { name, value } of items.slice(leading.length > 0 ? 1 : 0)) {
      if (name !== undefined || value.kind === 'record') continue;
      // Fastify gives a plugin its own instance.
      if (value.kind === 'function' && lastName(call.callee) === 'register')
        this.routers.nameFunction(value.function, `@${value.node.start}`);
      // Rocket's `routes![a, b]`.
      const handlers =
        value.kind === 'call' && /^routes!?$/.test(lastName(value.callee) ?? '') && value.items.length > 0
          ? value.items
          : [{ value }];
      for (const child of handlers.map((handler) => this.routers.mounted(handler.value))) {
        if (child !== undefined) for (const prefix of prefixes) this.mount(call, parent, prefix, child, replaces);
      }
    }
  }

  private extension(name: string): Router {
    const isOwn = this.code.type?.body.some((member) => member.kind === 'function' && member.function.name === name);
    return isOwn ? name : { kind: 'reference', path: [name] };
  }

  /** A function that is given a router adds its routes to that. */
  private pass(call: Call): void {
    for (const { value } of call.items) {
      const found = value.kind === 'name' || value.kind === 'call' ? this.routers.of(value) : undefined;
      const child = found?.sure ? this.routers.mounted(call.callee) : undefined;
      if (found && child !== undefined) this.mount(call, found.router, [], child);
    }
  }

  private register(call: Call, name: string, receiver: Expression, found: Found | undefined): boolean {
    const { code } = this;
    const verb = methodNamed(name.replace(/^Map(?=.)/, ''));
    if (!verb && !GENERAL.has(name)) return false;
    const router = found?.router ?? this.routers.unsure(receiver);
    const values = call.items.filter((item) => item.name === undefined).map(({ value }) => value);
    const line = call.callee.kind === 'member' ? call.node.source.lineAt(call.callee.node.end) : call.node.line;

    const described = values[0]?.kind === 'record' ? option(call.items, 'url', 'path') : undefined;
    if (described && !verb)
      return this.emit(line, methodsIn([option(call.items, 'method')]), code.valueOf(described), router);
    // `router.route('/users').get(list)` and gorilla's `Path("/users").Handler(list)`.
    if (isGroupChain(receiver) && values[0] && !startsPath(code.valueOf(values[0]))) {
      return this.emit(line, verb ? [verb] : this.chainedMethods(call), [], router);
    }

    const leading =
      !verb && values.length > 2 && methodsIn([values[0]], 'GRPC')[0] !== 'GRPC' ? values.shift() : undefined;
    const [path, ...handlers] = values;
    const last = handlers.at(-1);
    if (!path || (!last && name !== 'MapHub' && !option(call.items, 'view_func', 'endpoint'))) return false;
    if (!found?.sure && last && /^(?:text|literal|join|record)$/.test(last.kind) && !option(call.items, 'handler'))
      return false;
    let isRoute = false;
    for (const written of code.valuesOf(path)) {
      const [inline, value] = splitPattern(written);
      const isSure = found?.sure === true || name.startsWith('Map');
      if (!startsPath(value) && !(isSure && (verb ?? name.startsWith('Map')))) continue;
      const methods = verb
        ? [verb]
        : methodsIn([leading, option(call.items, 'methods'), name === 'MapMethods' ? handlers[0] : undefined]);
      const stated = methods[0] === 'ANY' && !verb ? (inline ? [inline] : this.chainedMethods(call)) : methods;
      isRoute = this.stripped(call, router, last) || this.emit(line, stated, value, router);
    }
    return isRoute;
  }

  /** `mux.Handle("/api/", http.StripPrefix("/api", api))` mounts `api`. */
  private stripped(call: Call, parent: Router | undefined, handler: Expression | undefined): boolean {
    if (handler?.kind !== 'call' || lastName(handler.callee) !== 'StripPrefix') return false;
    const [prefix, inner] = handler.items;
    const child = inner && this.routers.of(inner.value)?.router;
    if (prefix && child) this.mount(call, parent, this.code.valueOf(prefix.value), child);
    return child !== undefined;
  }

  /** Gorilla's `.Methods("GET")` anywhere in the chain, and Axum's `get(list).post(create)`. */
  private chainedMethods(call: Call): Method[] {
    const outer = this.code.parents.findLast(
      (parent, at, all) => parent.kind === 'call' && !/^(?:call|member)$/.test(all[at - 1]?.kind ?? ''),
    );
    const listed = chainOf(outer?.kind === 'call' && chainOf(outer).includes(call) ? outer : call).find(
      (link) => lastName(link.callee) === 'Methods',
    );
    if (listed) return methodsIn(listed.items.map(({ value }) => value));
    const handler = this.code.language.ecosystem === 'cargo' ? call.items.at(-1)?.value : undefined;
    return methodsIn(handler ? chainOf(handler).map((link) => link.callee) : []);
  }

  private emit(line: number, methods: Method[], path: Value, router: Router | undefined): true {
    this.used.add(router);
    for (const method of methods) this.code.emit({ kind: 'route', line, method, path, ...(router && { router }) });
    return true;
  }

  private mount(
    at: Expression | Statement,
    parent: Router | undefined,
    prefix: Value,
    child: Router,
    replaces = false,
  ): void {
    if (parent === child) return;
    this.used.add(parent);
    this.code.emit({
      kind: 'mount',
      line: at.node.line,
      ...(parent && { parent }),
      prefix,
      child,
      ...(replaces && { replaces }),
    });
  }
}

function isGroupChain(receiver: Expression): boolean {
  return chainOf(receiver).some(
    ({ callee, items }) => /^(?:route|Path|PathPrefix)$/.test(lastName(callee) ?? '') && items.length === 1,
  );
}

function startsPath([first, second]: Value): boolean {
  return typeof first === 'string' ? first.startsWith('/') : typeof second === 'string' && second.startsWith('/');
}

/** A constant of another file may be a prefix or a middleware. Its name has to tell. */
function isPrefix(value: Value, written: Expression): boolean {
  return startsPath(value) || written.kind === 'text' || /path|prefix|url|base/i.test(lastName(written) ?? '');
}

/** net/http writes the method into the pattern: `GET /users/{id}`. */
function splitPattern(value: Value): [Method | undefined, Value] {
  const word = typeof value[0] === 'string' ? /^([A-Z]+) +/.exec(value[0]) : undefined;
  return word
    ? [methodNamed(word[1]), editEnd(value, 'first', (start) => start.slice(word[0].length))]
    : [undefined, value];
}

export const registeredRoutes: Detector = {
  name: 'registered routes',
  cue: (text, { language }) => /^(?:npm|go|pypi|nuget|cargo|maven)$/.test(language.ecosystem ?? '') && CUE.test(text),
  start: (code) =>
    /^(?:npm|go|pypi|nuget|cargo|maven)$/.test(code.language.ecosystem ?? '') ? new RouteFinder(code) : {},
};
