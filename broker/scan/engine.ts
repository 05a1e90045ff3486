import { setFlagsFromString } from 'node:v8';

/** By V8's major version, the flag that makes a function run ten times as long before it is optimized. */
const LATER_OPTIMIZATION: Record<number, string> = {
  11: '--interrupt-budget=1350000',
  12: '--invocation-count-for-turbofan=30000',
  13: '--invocation-count-for-turbofan=30000',
};

/**
 * A scan runs much code for a few seconds, and V8's defaults then spend over a third of its processor time on optimizing
 * that never pays back. They also take syntax trees for long-lived, and allocate them where freeing is costly.
 * This affects the whole process, so the library leaves its caller's alone.
 */
export function tuneEngine(): void {
  const flag = LATER_OPTIMIZATION[Number.parseInt(process.versions.v8, 10)];
  if (flag) setFlagsFromString(`${flag} --no-allocation-site-pretenuring`);
}
