// The violations that a team has accepted for now. Entries hold no line, so moving code does not disturb them.
import { z } from 'zod';
import { jsonText } from '../../shared/exports/text.js';
import { groupBy } from '../../shared/group-by.js';
import type { Lookup } from '../../shared/inventory/lookup.js';
import { readCheckedFile } from '../config/checked-file.js';
import type { Violation } from './violations.js';

const ENTRY = z.strictObject({
  rule: z.enum(['vendor-not-allowed', 'forbidden-flow']),
  subject: z.string(),
  /** A vendor is accepted as a whole, and a flow in one file. */
  file: z.string().optional(),
  count: z.int().min(1, 'must be 1 or more'),
});

export type Accepted = z.infer<typeof ENTRY>;

const keyOf = ({ rule, subject, file }: Omit<Accepted, 'count'>): string => JSON.stringify([rule, subject, file]);

function entryOf(lookup: Lookup, { rule, subject, evidence: [place] }: Violation): Omit<Accepted, 'count'> {
  return {
    rule,
    subject,
    ...(rule === 'forbidden-flow' && place && { file: lookup.path(place.repository, place.file) }),
  };
}

export async function readBaseline(path: string): Promise<Accepted[]> {
  const schema = z.strictObject({
    version: z.literal(1, 'must be 1, the only version that this release reads'),
    accepted: z.array(ENTRY),
  });
  const advice = 'Write it with --update-baseline.';
  const { data } = await readCheckedFile(path, schema, { noun: 'baseline', whenMissing: advice, whenWrong: advice });
  return data.accepted;
}

export function baselineOf(lookup: Lookup, violations: Violation[]): Accepted[] {
  const entries = violations.map((violation) => entryOf(lookup, violation));
  return [...groupBy(entries, keyOf)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([, same]) => same.slice(0, 1).map((entry) => ({ ...entry, count: same.length })));
}

export function baselineText(accepted: Accepted[]): string {
  return jsonText({ version: 1, accepted });
}

/** Where a file has more of one violation than was accepted, all of them count: any may be the new one. */
export function applyBaseline(
  lookup: Lookup,
  violations: Violation[],
  baseline: Accepted[],
): { violations: Violation[]; accepted: number; unused: Accepted[] } {
  const allowed = new Map(baseline.map((entry) => [keyOf(entry), entry.count]));
  const found = groupBy(violations, (violation) => keyOf(entryOf(lookup, violation)));
  const left = [...found].flatMap(([key, same]) => (same.length > (allowed.get(key) ?? 0) ? same : []));
  return {
    violations: left,
    accepted: violations.length - left.length,
    unused: baseline.filter((entry) => (found.get(keyOf(entry))?.length ?? 0) < entry.count),
  };
}
