const BURST_SECONDS = 5;

/** Counts one request for `key`. Returns 0 if it may go ahead, or else the seconds to wait. */
export type RateLimit = (key: string) => number;

/** A token bucket for each key. Keys are ids of valid tokens, so their number is bounded. */
export function rateLimit(perSecond: number): RateLimit {
  const capacity = perSecond * BURST_SECONDS;
  const buckets = new Map<string, { left: number; at: number }>();
  return (key) => {
    const now = performance.now();
    const bucket = buckets.get(key) ?? { left: capacity, at: now };
    const left = Math.min(capacity, bucket.left + ((now - bucket.at) / 1000) * perSecond);
    buckets.set(key, { left: left >= 1 ? left - 1 : left, at: now });
    return left >= 1 ? 0 : Math.ceil((1 - left) / perSecond);
  };
}
