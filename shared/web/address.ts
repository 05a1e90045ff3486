// All that the page shows follows from the address's fragment, so every view can be linked. A browser never sends a
// fragment, so the names in it reach no server.
import { useEffect, useState } from 'preact/hooks';

const PARAMETERS = ['type', 'category', 'repository', 'focus', 'depth', 'open', 'select', 'q', 'section'] as const;

export type Address = { page: string } & Partial<Record<(typeof PARAMETERS)[number], string>>;

function currentAddress(): Address {
  const [, page, query] = /^#?\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  const given = new URLSearchParams(query);
  const address: Address = { page: page || 'map' };
  for (const name of PARAMETERS) address[name] = given.get(name) || undefined;
  return address;
}

export function linkTo(address: Address): string {
  const query = new URLSearchParams(PARAMETERS.flatMap((name) => (address[name] ? [[name, address[name]]] : [])));
  return `#/${address.page}${query.size > 0 ? `?${query.toString()}` : ''}`;
}

/** Stays on this page, and keeps the other parameters. */
export function linkWith(changes: Partial<Address>): string {
  return linkTo({ ...currentAddress(), ...changes });
}

export function go(changes: Partial<Address>, history: 'push' | 'replace' = 'push'): void {
  if (history === 'push') location.hash = linkWith(changes);
  else location.replace(linkWith(changes));
}

export function useAddress(): Address {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const update = (): void => setHash(location.hash);
    update();
    addEventListener('hashchange', update);
    return () => removeEventListener('hashchange', update);
  }, [hash]);
  return currentAddress();
}

/** `portolan view` prints an address with its token, which must not stay there to be copied with a link. */
export function takeToken(): string | undefined {
  const [, token] = /^#token=([\w-]+)$/.exec(location.hash) ?? [];
  if (token) history.replaceState(null, '', '#/map');
  return token;
}

/** The value of `select` for what passes between two components. */
export const arrowId = ({ from, to }: { from: string; to: string }): string => `${from}.${to}`;
