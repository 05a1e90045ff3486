/** Changes that never pause are still acted on after this many times the delay. */
const PATIENCE = 20;

/** Turns a burst of calls for one key into one action, when the burst has ended. */
export class Debouncer<Key> {
  private readonly waiting = new Map<Key, { timer: NodeJS.Timeout; since: number }>();

  constructor(
    private readonly delayMs: number,
    private readonly act: (key: Key) => void,
  ) {}

  poke(key: Key): void {
    const waiting = this.waiting.get(key);
    if (waiting) {
      if (performance.now() - waiting.since < PATIENCE * this.delayMs) waiting.timer.refresh();
      return;
    }
    const timer = setTimeout(() => {
      this.waiting.delete(key);
      this.act(key);
    }, this.delayMs);
    this.waiting.set(key, { timer, since: performance.now() });
  }

  clear(): void {
    for (const { timer } of this.waiting.values()) clearTimeout(timer);
    this.waiting.clear();
  }
}
