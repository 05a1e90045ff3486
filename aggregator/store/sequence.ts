// Logs are numbered by the microsecond, so that one index serves both paging and "since a date", and numbers
// handed out after a restore are beyond any that a reader has seen.

/** No entry made at or after `time` has a lower number. */
export function sequenceAt(time: number): number {
  return time * 1000;
}

export function nextSequence(last: number, time: number): number {
  return Math.max(last + 1, sequenceAt(time));
}
