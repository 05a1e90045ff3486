// How routers are put below each other, and the names that other files know them by.
import { wordSet } from '../../../shared/taxonomy/words.js';
import { itemAt, lastName } from '../../languages/children.js';
import type { Expression, Statement } from '../../languages/code.js';
import type { Code } from '../code/detector.js';
import type { Value } from '../value.js';
import type { Call } from '../values/idiom-table.js';
import { option, startsPath } from './arguments.js';
import type { MountFact, Router } from './fact.js';
import type { Found, Routers } from './routers.js';

export const MOUNTS = wordSet(
  'use register mount Mount nest merge service configure include_router register_blueprint',
);

export class Mounts {
  /** The routers that have routes or mounts in this file. */
  readonly used = new Set<Router | undefined>();
  /** The routers that variables hold, for decorators, which name them only in text. */
  readonly held = new Map<string, Router>();

  constructor(
    private readonly code: Code,
    private readonly routers: Routers,
  ) {}

  add(at: Expression | Statement, mount: Omit<MountFact, 'kind' | 'line'>): void {
    if (mount.parent === mount.child) return;
    this.used.add(mount.parent);
    this.code.emit({ kind: 'mount', line: at.node.line, ...mount });
  }

  /** A variable at the top of the file gives a router, or a function that takes one, its name. */
  hold(target: Expression, value: Expression): void {
    const written = lastName(target);
    const name = written === 'exports' ? 'default' : written;
    if (name === undefined) return;
    const isTop = !this.code.function;
    // A plugin may be wrapped, as in `fp(async (app) => {})`.
    const inner = value.kind === 'call' ? value.items[0]?.value : value;
    if (isTop && inner?.kind === 'function') this.routers.nameFunction(inner.function, name);
    const found = this.routers.of(value);
    if (found) this.held.set(name, found.router);
    const child =
      found?.router ?? (name === 'default' && inner?.kind === 'name' ? this.routers.mounted(inner) : undefined);
    if (!isTop || child === undefined || !(found?.sure ?? this.used.has(child))) return;
    this.add(target, { parent: name, prefix: [], child, alias: true });
  }

  /** A function gives the router that it returns its name. */
  returned(statement: Statement, value: Expression): void {
    const owner = this.code.function;
    const found = owner && this.routers.of(value);
    if (owner && found?.sure)
      this.add(statement, { parent: this.routers.ofFunction(owner), prefix: [], child: found.router, alias: true });
  }

  /** Reads a call on a router. Gives whether it was one that mounts. */
  call(call: Call, name: string, { router, sure }: Found): boolean {
    const { items } = call;
    if (MOUNTS.has(name) || (name === 'route' && items.length === 2 && this.code.language.ecosystem === 'npm')) {
      this.mountAll(call, name, router);
    } else if (name === 'prefix' && items[0]) {
      this.add(call, { prefix: this.code.valueOf(items[0].value), child: router });
    } else if (sure && /^Map[A-Z]/.test(name) && items.length === 0) {
      // An extension method, such as `MapOrders`, adds its routes to the router that it is called on.
      const isOwn = this.code.type?.body.some((member) => member.kind === 'function' && member.function.name === name);
      this.add(call, { parent: router, prefix: [], child: isOwn ? name : { kind: 'reference', path: [name] } });
    } else return false;
    return true;
  }

  /** A function that is given a router adds its routes to that. */
  pass(call: Call): void {
    for (const { value } of call.items) {
      const found = value.kind === 'name' || value.kind === 'call' ? this.routers.of(value) : undefined;
      const child = found?.sure ? this.routers.mounted(call.callee) : undefined;
      if (found && child !== undefined) this.add(call, { parent: found.router, prefix: [], child });
    }
  }

  /** Rocket gathers handlers with `routes![a, b]`, in functions that join those of other modules. */
  gathered(call: Call): void {
    const owner = this.code.function?.name;
    if (!owner?.endsWith('routes') || !lastName(call.callee)?.endsWith('routes')) return;
    for (const child of this.childrenOf(call)) this.add(call, { parent: owner, prefix: [], child, alias: true });
  }

  private mountAll(call: Call, name: string, parent: Router): void {
    const { items } = call;
    const keyed = option(items, 'prefix', 'url_prefix');
    const first = items.length > 1 && !keyed ? itemAt(items, 0) : undefined;
    const leading = first ? this.code.valuesOf(first).filter((value) => isPrefix(value, first)) : [];
    const prefixes = keyed ? [this.code.valueOf(keyed)] : leading.length > 0 ? leading : [[]];
    const replaces = keyed && name === 'register_blueprint' && { replaces: true };
    for (const { name: keyword, value } of items.slice(leading.length > 0 ? 1 : 0)) {
      if (keyword !== undefined || value.kind === 'record') continue;
      // Fastify gives a plugin its own instance.
      if (value.kind === 'function' && name === 'register')
        this.routers.nameFunction(value.function, `@${value.node.start}`);
      for (const child of this.childrenOf(value)) {
        for (const prefix of prefixes) this.add(call, { parent, prefix, child, ...replaces });
      }
    }
  }

  private childrenOf(given: Expression): Router[] {
    const isList = given.kind === 'call' && lastName(given.callee) === 'routes' && given.items.length > 0;
    return (isList ? given.items : [{ value: given }]).flatMap(({ value }) => this.routers.mounted(value) ?? []);
  }
}

/** A constant of another file may be a prefix or a middleware. Its name has to tell. */
function isPrefix(value: Value, written: Expression): boolean {
  const isSpelled = written.kind === 'text' || written.kind === 'join' || startsPath(value);
  return isSpelled || /path|prefix|url|base/i.test(lastName(written) ?? '');
}
