// Tells which expressions are routers, and gives each a name within its file.
import { wordSet } from '../../../shared/taxonomy/words.js';
import { itemAt, lastName } from '../../languages/children.js';
import type { Expression, FunctionCode } from '../../languages/code.js';
import type { Code, Origin } from '../code/detector.js';
import type { Call } from '../values/idiom-table.js';
import { option } from './arguments.js';
import type { Router } from './fact.js';

/** The modules of frameworks whose routes are calls on a router. */
export const FRAMEWORKS = String.raw`express(?:-promise-router)?|koa(?:-router)?|@koa/router|fastify|hono|restify|polka|elysia|@hapi/hapi|gin-gonic/gin|labstack/echo|go-chi/chi|gorilla/mux|gofiber/fiber|httprouter|flask|fastapi|quart|sanic|bottle|axum|actix_web|rocket|io\.javalin|vertx\.ext\.web`;
const FRAMEWORK = new RegExp(`(?:^|\\.com/(?:julienschmidt/)?|^io\\.)(?:${FRAMEWORKS})(?:$|[/.])`);
/** What a framework's module offers that is a router, or makes one. */
const MAKER =
  /^(?:default|express|fastify|Router|Default|New|New(?:Router|Mux)|Engine|RouterGroup|IRoute(?:r|s)|Echo|Group|Mux|App|Application|Express|FastifyInstance|Hono|Elysia|createServer|server|Flask|Blueprint|FastAPI|APIRouter|Quart|Sanic|Bottle|Javalin|scope|resource|build|custom|ServiceConfig)$/;
const GO_ROUTER = /(?:ServeMux|Router)$/;
const DOTNET_ROUTER = /^(?:WebApplication|IEndpointRouteBuilder|RouteGroupBuilder)$/;
/** Where no type or import shows it, a router is known by its name. */
const NAMED = /^(?:app|server|fastify|routes|mux)$|[rR]outer$/;
/** These give a router for the paths below their first argument. */
export const GROUPS = wordSet('Group Route PathPrefix Path MapGroup WithPrefix basePath route group');

export interface Found {
  router: Router;
  /** Whether more than its name shows that it is one. */
  sure: boolean;
}

export class Routers {
  private readonly found = new Map<Expression, Found | undefined>();
  private readonly functions = new Map<FunctionCode, string>();

  constructor(private readonly code: Code) {}

  /** Names the router that a function takes or returns. */
  nameFunction(code: FunctionCode, name: string): void {
    if (!this.functions.has(code)) this.functions.set(code, name);
  }

  ofFunction(code: FunctionCode): string {
    return this.functions.get(code) ?? code.name ?? `@${code.node.start}`;
  }

  of(expression: Expression): Found | undefined {
    if (!this.found.has(expression)) {
      this.found.set(expression, undefined);
      this.found.set(expression, expression.kind === 'call' ? this.ofCall(expression) : this.ofName(expression));
    }
    return this.found.get(expression);
  }

  /** The router that something given to a mount stands for: a router, or a function that takes or makes one. */
  mounted(expression: Expression): Router | undefined {
    const known = this.of(expression)?.router;
    if (known !== undefined) return known;
    const defined = this.code.definitionOf(expression);
    if (defined.kind === 'function') return this.ofFunction(defined.function);
    let named: Expression = defined;
    while (named.kind === 'call' && this.code.bindingOf(named.callee)?.declared?.kind === 'function')
      named = named.callee;
    const origin = this.code.originOf(named);
    if (!origin) return undefined;
    const { ecosystem } = this.code.language;
    // Koa mounts `router.routes()`, and Django `router.urls`.
    const path = origin.path.filter(
      (name, at) => !/^(?:routes|urls)$/.test(name) || (at === 0 && ecosystem !== 'npm') || ecosystem === 'cargo',
    );
    return origin.local ? path.at(-1) : { kind: 'reference', ...(origin.module && { module: origin.module }), path };
  }

  private ofCall(call: Call): Found | undefined {
    const { callee, items, node } = call;
    const name = lastName(callee) ?? '';
    const router = `@${node.start}-${node.end}`;
    const receiver = callee.kind === 'member' ? callee.object : undefined;
    const origin = this.code.originOf(callee);
    const isMade =
      isRouterType(origin) &&
      !(receiver && this.of(receiver)) &&
      (origin?.path.length ?? 0) <= (this.code.language.ecosystem === 'cargo' ? 3 : 1);
    if (isMade || (origin?.module === 'actix_web.web' && MAKER.test(name))) {
      const prefix = /^(?:scope|resource)$/.test(name) ? itemAt(items, 0) : option(items, 'prefix', 'url_prefix');
      if (prefix)
        this.code.emit({
          kind: 'mount',
          line: node.line,
          parent: `${router}^`,
          prefix: this.code.valueOf(prefix),
          child: router,
        });
      return { router, sure: true };
    }
    const parent = receiver && this.of(receiver);
    const isSurely = name === 'MapGroup' || (name === 'Group' && this.code.language.ecosystem === 'go');
    if (!receiver || !(parent ?? isSurely)) return undefined;
    const first = itemAt(items, 0);
    const isGroup = GROUPS.has(name) && (name !== 'route' || (items.length === 1 && first?.kind !== 'record'));
    if (!isGroup) return parent;
    const prefix = first && first.kind !== 'function' ? this.code.valueOf(first) : [];
    const above = parent?.router ?? this.unsure(receiver);
    this.code.emit({ kind: 'mount', line: node.line, ...(above && { parent: above }), prefix, child: router });
    // chi hands the group to a function, which is written here or named.
    const last = items.at(-1)?.value;
    if (last?.kind === 'function') this.nameFunction(last.function, router);
    const filler =
      name === 'Route' && last !== first && last?.kind !== 'function' ? last && this.mounted(last) : undefined;
    if (filler) this.code.emit({ kind: 'mount', line: node.line, parent: router, prefix: [], child: filler });
    return { router, sure: isSurely || (parent?.sure ?? false) };
  }

  private ofName(expression: Expression): Found | undefined {
    const name = lastName(expression);
    if (name === undefined) return undefined;
    const defined = this.code.definitionOf(expression);
    const made = defined === expression ? undefined : this.of(defined);
    if (made) return made;
    const origin = this.code.originOf(expression);
    // A module is no router, though `express()` and `gin.New()` are.
    const isModule =
      this.code.bindingOf(expression)?.declared?.kind === 'import' ||
      (origin?.path.length === 0 && defined !== expression);
    const sure =
      !isModule &&
      (isRouterType(origin) || (this.code.language.ecosystem === 'go' && GO_ROUTER.test(origin?.path.at(-1) ?? '')));
    const owner = this.code.bindingOf(expression)?.scope.owner?.function;
    const isGiven = owner?.parameters[0]?.name === name && this.functions.get(owner)?.startsWith('@') === true;
    if (!sure && !isGiven && (!NAMED.test(name) || (isModule && FRAMEWORK.test(origin?.module ?? ''))))
      return undefined;
    return { router: this.unsure(expression) ?? name, sure: sure || isGiven };
  }

  /** The name of what is a router if it is used as one. */
  unsure(expression: Expression): Router | undefined {
    const binding = this.code.bindingOf(expression);
    const { declared } = binding ?? {};
    if (declared?.kind === 'import') {
      return { kind: 'reference', module: declared.import.module, path: declared.name === '*' ? [] : [declared.name] };
    }
    const isOfModule =
      expression.kind === 'member' && this.code.bindingOf(expression.object)?.declared?.kind === 'import';
    const origin = isOfModule ? this.code.originOf(expression) : undefined;
    if (origin) return { kind: 'reference', ...origin };
    const owner = binding?.scope.home.owner?.function;
    if (owner)
      return declared?.kind === 'parameter' ? this.ofFunction(owner) : `${this.ofFunction(owner)}.${binding?.name}`;
    return lastName(expression);
  }
}

function isRouterType(origin: Origin | undefined): boolean {
  if (!origin) return false;
  const { module, path } = origin;
  // Rust names a crate with no import.
  if (module === undefined && /^(?:rocket|axum|actix_web)$/.test(path[0] ?? '')) return MAKER.test(path[1] ?? '');
  if (module === undefined) return DOTNET_ROUTER.test(path[0] ?? '');
  if (module === 'net/http') return path[0] === 'NewServeMux';
  // Imports in Java and Rust name the type in the module.
  const name =
    path[0] === undefined || /^(?:new|create|router)$/.test(path[0]) ? /\.(\w+)$/.exec(module)?.[1] : path[0];
  return FRAMEWORK.test(module) && (name === undefined || MAKER.test(name));
}
