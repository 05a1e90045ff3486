/** Runs a few items at a time, urgent ones first, and never one item twice at once. */
export class WorkQueue<Item> {
  private readonly urgent = new Set<Item>();
  private readonly routine = new Set<Item>();
  private readonly running = new Set<Item>();
  private waiters: (() => void)[] = [];

  /** `work` must not reject. */
  constructor(
    private readonly width: number,
    private readonly work: (item: Item) => Promise<void>,
  ) {}

  get size(): number {
    return this.urgent.size + this.routine.size + this.running.size;
  }

  /** An item that is running runs again afterwards, as it may have missed what this call is about. */
  add(item: Item, urgent = false): void {
    if (urgent) this.routine.delete(item);
    if (!this.urgent.has(item)) (urgent ? this.urgent : this.routine).add(item);
    this.advance();
  }

  /** Drops what has not started. */
  clear(): void {
    this.urgent.clear();
    this.routine.clear();
  }

  drained(): Promise<void> {
    return this.size === 0 ? Promise.resolve() : new Promise((resolve) => this.waiters.push(resolve));
  }

  private advance(): void {
    // One place is kept for urgent items, so that they do not wait behind large first scans.
    for (const [queue, width] of [
      [this.urgent, this.width + 1],
      [this.routine, this.width],
    ] as const) {
      for (const item of queue) {
        if (this.running.size >= width) break;
        if (this.running.has(item)) continue;
        queue.delete(item);
        this.running.add(item);
        void this.work(item).then(() => {
          this.running.delete(item);
          this.advance();
        });
      }
    }
    if (this.size === 0) for (const resolve of this.waiters.splice(0)) resolve();
  }
}
