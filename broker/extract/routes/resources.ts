import type { Method } from '../../../shared/inventory/findings.js';
import type { Value } from '../value.js';
import { joinPath } from '../values/urls.js';

interface Choice {
  only?: string[];
  except: string[];
  /** There is one of it, so it has no id and no index. */
  single: boolean;
  /** What the empty form is called: Rails says `new` and `create`, where Laravel says `create` and `store`. */
  form: string;
}

/** The routes that a resource stands for in Rails and Laravel. */
export function resourceRoutes(path: Value, { only, except, single, form }: Choice): [Method, Value][] {
  const item = single ? '' : ':id';
  const actions: [string, Method, string][] = [
    ['index', 'GET', ''],
    [form, 'GET', form],
    [form === 'new' ? 'create' : 'store', 'POST', ''],
    ['show', 'GET', item],
    ['edit', 'GET', `${item}/edit`],
    ['update', 'PUT', item],
    ['update', 'PATCH', item],
    ['destroy', 'DELETE', item],
  ];
  return actions
    .filter(
      ([action]) => (only?.includes(action) ?? true) && !except.includes(action) && !(single && action === 'index'),
    )
    .map(([, method, ending]) => [method, joinPath([path, ending ? [ending] : []])]);
}
