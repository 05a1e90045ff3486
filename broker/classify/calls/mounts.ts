// The graph of routers that are mounted on each other, across files.
import { addToGroup } from '../../../shared/group-by.js';
import type { MountFact, Router } from '../../extract/routes/fact.js';
import { only, type Reference } from '../../extract/value.js';
import type { Located } from '../../resolve/repository-facts.js';
import type { Home } from '../../resolve/symbols.js';
import type { Context } from '../../scan/context.js';

/** One way from a root down to a router. */
type Chain = Located<MountFact>[];

const MAX_CHAINS = 16;
const MAX_MOUNTS = 12;
const MAX_REEXPORTS = 3;
const GATHERS_EXPORTS = /(?:^|\/)(?:index|__init__|mod)\.\w+$/;

const idOf = (name: string, file: string): string => (name.startsWith('*') ? name : `${file}\n${name}`);

/** A router's own prefix hangs it below a `^` of itself, which is what others mount. */
const isOwnPrefix = ({ fact }: Located<MountFact>): boolean =>
  typeof fact.parent === 'string' && fact.parent.endsWith('^');

export class MountGraph {
  private readonly names = new Set<string>();
  private readonly byChild = new Map<string, Located<MountFact>[]>();
  private readonly chains = new Map<string, Chain[]>();

  private constructor(private readonly context: Context) {}

  static async of(context: Context): Promise<MountGraph> {
    const graph = new MountGraph(context);
    const mounts = context.repository.all('mount');
    for (const { file, fact } of [...context.repository.all('route'), ...mounts]) {
      for (const name of fact.kind === 'route' ? [fact.router] : [fact.parent, fact.child]) {
        if (typeof name === 'string') graph.names.add(idOf(name, file));
      }
    }
    const children = await Promise.all(mounts.map((mount) => graph.childOf(mount)));
    mounts.forEach((mount, at) => {
      const child = children[at];
      const id = !isOwnPrefix(mount) && graph.names.has(`${child}^`) ? `${child}^` : child;
      if (id !== undefined) addToGroup(graph.byChild, id, mount);
    });
    return graph;
  }

  /** Every way in which a router is reached, with the mounts whose prefixes count. */
  chainsOf(router: Router | undefined, file: string): Chain[] {
    return this.above(router, file, 0).map((chain) => {
      const replacing = chain.findLastIndex(({ fact }) => fact.replaces);
      const own = chain.findIndex((mount, at) => at > replacing && isOwnPrefix(mount));
      return replacing >= 0 && own >= 0 ? chain.toSpliced(own, 1) : chain;
    });
  }

  /** A router that nothing mounts is a root. */
  private above(router: Router | undefined, file: string, depth: number): Chain[] {
    const id = router === undefined ? undefined : this.find(router, file);
    if (id === undefined || depth > MAX_MOUNTS) return [[]];
    let chains = this.chains.get(id);
    if (!chains) {
      // A circle adds no way.
      this.chains.set(id, []);
      chains = (this.byChild.get(id) ?? []).flatMap((mount) =>
        this.above(mount.fact.parent, mount.file, depth + 1)
          // Nor does another name for the router, unless something mounts that.
          .filter((chain) => chain.length > 0 || !mount.fact.alias)
          .map((chain) => [...chain, mount]),
      );
      this.chains.set(id, (chains = chains.length === 0 ? [[]] : chains.slice(0, MAX_CHAINS)));
    }
    return chains;
  }

  private find(router: Router, from: string): string | undefined {
    if (typeof router === 'string') return idOf(router, from);
    return this.context.symbols
      .homesOf(router, from)
      .flatMap(({ file, path }) => [path.at(-1) ?? 'default', path[0] ?? '', 'default'].map((name) => idOf(name, file)))
      .find((id) => this.names.has(id));
  }

  private async childOf({ file, fact }: Located<MountFact>): Promise<string | undefined> {
    const found = this.find(fact.child, file);
    if (found !== undefined || typeof fact.child === 'string' || fact.prefix.length === 0) return found;
    return this.reexported(fact.child, file, 0);
  }

  /** Follows a router through the index files that only hand it on. */
  private async reexported(reference: Reference, from: string, hops: number): Promise<string | undefined> {
    const [home] = this.context.symbols.homesOf(reference, from);
    if (!home || !GATHERS_EXPORTS.test(home.file) || hops === MAX_REEXPORTS) return undefined;
    for (const next of await this.aliasesOf(home)) {
      const found = this.find(next, home.file) ?? (await this.reexported(next, home.file, hops + 1));
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private async aliasesOf({ file, path }: Home): Promise<Reference[]> {
    const facts = (await this.context.demand([file], 'constants')).get(file) ?? [];
    const wanted = [path.join('.'), ['default', ...path].join('.')];
    return facts.flatMap((fact) => {
      const alias = fact.kind === 'constant' ? only(fact.value, 'reference') : undefined;
      if (fact.kind !== 'constant' || !alias) return [];
      if (fact.path.length === 0) return [{ ...alias, path }];
      return wanted.includes(fact.path.join('.')) ? [alias] : [];
    });
  }
}
