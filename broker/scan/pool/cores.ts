import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

/** A container's processor quota and its period, in control groups of version 2 and 1. */
const QUOTA_FILES = [
  ['/sys/fs/cgroup/cpu.max'],
  ['/sys/fs/cgroup/cpu/cpu.cfs_quota_us', '/sys/fs/cgroup/cpu/cpu.cfs_period_us'],
];

/** The cores that this process may use. Node 20 counts those that it may run on, but not a quota. */
export function usableCores(): number {
  for (const files of QUOTA_FILES) {
    try {
      const [quota = 0, period = 0] = files.flatMap((file) => readFileSync(file, 'utf8').split(' ')).map(Number);
      if (quota > 0 && period > 0) return Math.min(availableParallelism(), Math.ceil(quota / period));
    } catch {
      // This system has no such control group.
    }
  }
  return availableParallelism();
}
