// The components that connections end at, and how each gets its id.
import { createHash } from 'node:crypto';
import { productById } from '../catalog/index.js';
import type { Component, ComponentKind } from '../inventory/document.js';
import type { Entry } from '../inventory/findings.js';
import type { ComponentClaim, Surface } from './surface.js';

export type End = Omit<Component<never>, 'evidence' | 'routes'>;

export const entryId = (entry: Entry<string>): string => ('builtin' in entry ? entry.builtin : entry.custom);

function idOf(identity: string[]): string {
  return createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 24);
}

/** A component outside the catalog, known by its kind and name alone. */
export function namedEnd(kind: ComponentKind, name: string, host: string): End {
  return { id: idOf([kind, name]), kind, name, hosts: [host] };
}

/** An instance of a product. `scope` tells it from other instances; it is named after the product unless `name` is given. */
export function productEnd(
  kind: ComponentKind,
  entry: Entry<string>,
  scope: string[],
  host?: string,
  name?: string,
): End {
  const catalog = entryId(entry);
  const product = 'builtin' in entry ? productById(catalog) : undefined;
  return {
    id: idOf(['product', catalog, ...scope]),
    kind,
    name: name ?? product?.name ?? catalog,
    catalog,
    ...(product && { category: product.category }),
    hosts: host === undefined ? [] : [host],
  };
}

/** A component that a repository declares. */
export function declaredEnd(surface: Surface, claim: ComponentClaim): End {
  const id = idOf(['declared', surface.key, claim.name]);
  const described = claim.product && productEnd(claim.role, claim.product, []);
  return { ...described, id, kind: claim.role, name: claim.name, hosts: claim.hosts };
}
