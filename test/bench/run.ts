import { availableParallelism, cpus } from 'node:os';
import type { Owner } from '../support/owner.js';

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!;

/** A missed target makes the benchmark exit 1. */
export function report(name: string, figure: string, met?: boolean): void {
  console.log(`  ${name.padEnd(48)}${figure}${met === undefined ? '' : met ? '  ok' : '  MISSED'}`);
  if (met === false) process.exitCode = 1;
}

export function printMachine(): void {
  console.log(`${availableParallelism()} cores (${cpus()[0]?.model}), Node ${process.versions.node}`);
}

/** Ends the processes and removes the folders of `work`, however it ends. */
export async function owning(work: (owner: Owner) => Promise<void>): Promise<void> {
  const cleanUps: (() => unknown)[] = [];
  try {
    await work({ teardown: (cleanUp) => cleanUps.push(cleanUp) });
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}
