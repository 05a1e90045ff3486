import { METHODS, type Method } from '../../../shared/inventory/findings.js';
import type { Reference, Value } from '../value.js';

/**
 * A router of this file by a name of its own, or one of another file. A name that starts with `*` stands for all of
 * a framework's routes in a service.
 */
export type Router = string | Reference;

export interface RouteFact {
  kind: 'route';
  line: number;
  method: Method;
  path: Value;
  router?: Router;
  /** An interface declares it, so it is served only where a controller mounts that. */
  abstract?: boolean;
  /** What ASP.NET puts in place of `[controller]` and `[action]`. */
  action?: { controller: string; name: string };
}

/** The routes of `child` are served below `prefix`: by a group, a mount or an include. */
export interface MountFact {
  kind: 'mount';
  line: number;
  parent?: Router;
  prefix: Value;
  child: Router;
  /** `parent` is only another name for `child`. */
  alias?: boolean;
  /** The prefix takes the place of the child's own, as in Flask. */
  replaces?: boolean;
}

/** The HTTP method that a word such as `get`, `POST` or `MethodPut` names. */
export function methodNamed(word: string | undefined): Method | undefined {
  const name = word?.replace(/^Method/, '').toUpperCase();
  if (name === 'ALL') return 'ANY';
  return name === 'DEL' ? 'DELETE' : METHODS.find((method) => method === name && !method.startsWith('GR'));
}
