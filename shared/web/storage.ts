// A browser may refuse storage, as for a local file or in a private window. The page then simply forgets.
type Store = 'localStorage' | 'sessionStorage';

export function recall(name: string): string | undefined {
  try {
    return sessionStorage.getItem(`portolan.${name}`) ?? localStorage.getItem(`portolan.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** With no value, it is forgotten. */
export function remember(name: string, value?: string, store: Store = 'localStorage'): void {
  try {
    for (const each of [localStorage, sessionStorage]) each.removeItem(`portolan.${name}`);
    if (value !== undefined) window[store].setItem(`portolan.${name}`, value);
  } catch {
    // See above.
  }
}
