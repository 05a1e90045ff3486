import { setFlagsFromString } from 'node:v8';

/** By V8's major version, the flags that make it optimize later, and spend less on each function. */
const LIGHTER_OPTIMIZATION: Record<number, string> = {
  11: '--interrupt-budget=600000 --max-inlined-bytecode-size-cumulative=100 --no-turbo-inline-array-builtins',
  12: '--invocation-count-for-turbofan=30000',
  13: '--invocation-count-for-turbofan=30000',
};

/**
 * A scan runs much code for a few seconds, and V8's defaults then spend over a third of its processor time on optimizing
 * that never pays back. They also take syntax trees for long-lived, and allocate them where freeing is costly.
 * Code has run by now, so only flags that steer V8's choices are safe. One that changes the form of compiled code, such
 * as `--no-regexp-tier-up`, crashes the process.
 * This affects the whole process, so the library leaves its caller's alone.
 */
export function tuneEngine(): void {
  const flags = LIGHTER_OPTIMIZATION[Number.parseInt(process.versions.v8, 10)];
  if (flags) setFlagsFromString(`${flags} --no-allocation-site-pretenuring`);
}

const LONG_RUN_MS = 8000;

/** V8 lets a heap grow to four times what it holds. A long run holds much, and can spare time to collect sooner. */
export function limitGarbageLater(): void {
  setTimeout(() => setFlagsFromString('--heap-growing-percent=25'), LONG_RUN_MS).unref();
}
