// Keeps what the page shows current.
import { useEffect, useState } from 'preact/hooks';
import { asApiError, type Api, type ApiError } from './api.js';
import type { ShownInventory } from './home.js';

const RETRY_MS = { first: 1000, most: 15_000 };
const LEAST_PAUSE_MS = 300;

export interface Live {
  inventory?: ShownInventory;
  /** The latest attempt failed, so `inventory` may be old. */
  error?: ApiError;
  connected: boolean;
}

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Loads the inventory, and again after each piece of news. Ends when the stream or a load fails. */
async function followOnce(api: Api, update: (live: Partial<Live>) => void, stop: AbortSignal): Promise<void> {
  const attempt = new AbortController();
  const signal = AbortSignal.any([stop, attempt.signal]);
  let outdated = false;
  let wake = (): void => undefined;

  async function load(): Promise<void> {
    while (!signal.aborted) {
      if (!outdated) await new Promise<void>((resolve) => (wake = resolve));
      outdated = false;
      const start = performance.now();
      update({ inventory: await api.inventory(signal), error: undefined });
      // A large inventory that changes all the time must not keep the server busy.
      await pause(Math.max(LEAST_PAUSE_MS, 3 * (performance.now() - start)));
    }
  }
  function onNews(): void {
    outdated = true;
    update({ connected: true });
    wake();
  }
  // Loading comes first and stands alone, so the page also works behind a proxy that refuses or holds back streams.
  update({ inventory: await api.inventory(signal), error: undefined });
  await Promise.race([api.listen(onNews, signal), load()]).finally(() => attempt.abort());
}

async function follow(api: Api, update: (live: Partial<Live>) => void, stop: AbortSignal): Promise<void> {
  for (let wait = RETRY_MS.first; !stop.aborted; wait = Math.min(2 * wait, RETRY_MS.most)) {
    const start = performance.now();
    const error = await followOnce(api, update, stop).then(() => undefined, asApiError);
    if (stop.aborted) return;
    update({ connected: false, error });
    if (error?.refused) return;
    if (performance.now() - start > RETRY_MS.most) wait = RETRY_MS.first;
    await pause(wait);
  }
}

function useVisible(): boolean {
  const [visible, setVisible] = useState(!document.hidden);
  useEffect(() => {
    const update = (): void => setVisible(!document.hidden);
    document.addEventListener('visibilitychange', update);
    return () => document.removeEventListener('visibilitychange', update);
  }, []);
  return visible;
}

export function useLive(api: Api): Live {
  const [live, setLive] = useState<Live>({ connected: false });
  // A browser keeps only six connections to a host, so a hidden tab gives its stream back.
  const visible = useVisible();
  useEffect(() => {
    if (!visible) return undefined;
    const stop = new AbortController();
    void follow(api, (changes) => setLive((before) => ({ ...before, ...changes })), stop.signal);
    return () => stop.abort();
  }, [api, visible]);
  return live;
}

interface Listed<Item> {
  items?: Item[];
  more?: boolean;
  error?: ApiError;
}

/** The first `pages` pages of a list, read again whenever `version` changes. `path` has a query already. */
export function useList<Item>(api: Api | undefined, path: string, pages: number, version: unknown[]): Listed<Item> {
  const [listed, setListed] = useState<Listed<Item>>({});
  useEffect(() => {
    const stop = new AbortController();
    async function load(source: Api): Promise<Listed<Item>> {
      const items: Item[] = [];
      let next: string | null = '';
      for (let count = 0; count < pages && next !== null; count++) {
        const address: string = next ? `${path}&cursor=${encodeURIComponent(next)}` : path;
        const page = await source.get<{ items: Item[]; next: string | null }>(address, stop.signal);
        items.push(...page.items);
        next = page.next;
      }
      return { items, more: next !== null };
    }
    if (api) load(api).then(setListed, (error) => stop.signal.aborted || setListed({ error: asApiError(error) }));
    return () => stop.abort();
  }, [api, path, pages, ...version]);
  return listed;
}
