import { REPOSITORIES_AT_ONCE } from '../scan/options.js';
import type { FollowOptions, Sink } from './options.js';
import { Tracker, type Tracked } from './tracker.js';
import { WorkQueue } from './work-queue.js';

async function scanOnce({ signal }: FollowOptions, tracker: Tracker): Promise<void> {
  await tracker.survey();
  const queue = new WorkQueue<Tracked>(REPOSITORIES_AT_ONCE, async (tracked) => {
    if (!signal.aborted) await tracker.update(tracked);
  });
  for (const tracked of tracker.tracked.values()) queue.add(tracked);
  await queue.drained();
}

async function keepWatching(options: FollowOptions, tracker: Tracker): Promise<void> {
  const watcher = new (await import('./watcher.js')).Watcher(options, tracker);
  const stopServing =
    options.listen === 'off' ? undefined : await (await import('./status.js')).serveStatus(options, tracker, watcher);
  await watcher.run().finally(stopServing);
}

/**
 * Keeps a sink current with the repositories under the paths, until the signal or, with `once`, for one pass.
 * `failed` counts the repositories and folders that could not be scanned at the end.
 */
export async function follow(options: FollowOptions, sink: Sink): Promise<{ failed: number }> {
  const tracker = new Tracker(options, sink);
  const interrupt = (): void => tracker.interrupt();
  options.signal.addEventListener('abort', interrupt);
  try {
    tracker.checkPaths();
    await (options.once ? scanOnce : keepWatching)(options, tracker);
    return { failed: tracker.failed };
  } finally {
    options.signal.removeEventListener('abort', interrupt);
    tracker.close();
  }
}
