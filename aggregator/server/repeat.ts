export interface Repeated {
  /** Runs the task now, or once more after the run that is under way. */
  wake(): void;
  stop(): Promise<void>;
}

/** Runs a task whenever it is woken and at least every `intervalMs`, never twice at once. It may ask for less time. */
export function repeat(
  task: () => Promise<number | void>,
  intervalMs: number,
  onError: (error: unknown) => void,
): Repeated {
  let timer: NodeJS.Timeout | undefined;
  let running: Promise<void> | undefined;
  let again = false;
  let stopped = false;

  function wake(): void {
    again = running !== undefined;
    if (stopped || again) return;
    clearTimeout(timer);
    running = task()
      .catch(onError)
      .then((delay) => {
        running = undefined;
        if (!stopped) timer = setTimeout(wake, again ? 0 : Math.max(0, Math.min(delay ?? intervalMs, intervalMs)));
      });
  }

  wake();
  return {
    wake,
    async stop() {
      stopped = true;
      clearTimeout(timer);
      await running;
    },
  };
}
