const GRACE_MS = 10_000;

/** Aborts at the first of these signals. A repeat does not hurry it, as npm passes Ctrl-C on a second time. */
export function stopSignal(signals: NodeJS.Signals[] = ['SIGINT', 'SIGTERM']): AbortSignal {
  const stop = new AbortController();
  for (const signal of signals) process.on(signal, () => stop.abort());
  stop.signal.addEventListener('abort', () => setTimeout(() => process.exit(2), GRACE_MS).unref());
  return stop.signal;
}
