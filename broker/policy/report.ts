import { sarifOf, type Result } from '../../shared/exports/sarif.js';
import { jsonText } from '../../shared/exports/text.js';
import type { SkippedFile } from '../../shared/inventory/document.js';
import { counted, type Lookup } from '../../shared/inventory/lookup.js';
import { packageVersion } from '../../shared/program.js';
import { printable } from '../../shared/terminal.js';
import type { Accepted } from './baseline.js';
import type { Violation } from './violations.js';

const FURTHER_PLACES = 5;

/** Outside programs read it: add fields, never change or remove one. */
export interface CheckReport {
  schemaVersion: 1;
  passed: boolean;
  policy: string;
  violations: Violation[];
  /** `allowed` when the policy lets the file go unscanned. */
  skipped: (SkippedFile & { allowed: boolean })[];
  /** How many violations the baseline covers. */
  accepted: number;
  /** Entries of the baseline that accept more than is left. */
  unused: Accepted[];
}

function whyUnscanned({ reason, detail, allowed }: CheckReport['skipped'][number]): string {
  const advice = allowed ? 'The policy allows that.' : 'It could hide a violation.';
  return `Not scanned in full: ${reason}${detail ? ` (${detail})` : ''}. ${advice}`;
}

/** In the form of a compiler's errors, which editors and CI logs turn into links. */
function asText({ passed, policy, violations, skipped, accepted, unused }: CheckReport, lookup: Lookup): string {
  const lines: string[] = [];
  for (const { message, policyLine, evidence } of violations) {
    const [first = policy, ...others] = new Set(evidence.map((place) => lookup.place(place)));
    lines.push(`${first}: error: ${message} [${policy}:${policyLine}]`);
    lines.push(...others.slice(0, FURTHER_PLACES).map((place) => `  also ${place}`));
    if (others.length > FURTHER_PLACES) lines.push(`  and ${others.length - FURTHER_PLACES} more`);
  }
  for (const each of skipped) {
    lines.push(
      `${lookup.path(each.repository, each.file)}: ${each.allowed ? 'warning' : 'error'}: ${whyUnscanned(each)}`,
    );
  }
  for (const { subject, file } of unused) {
    lines.push(`note: The baseline accepts more than is left of ${subject}${file ? ` in ${file}` : ''}.`);
  }
  const counts = [
    counted(violations.length, 'violation'),
    accepted > 0 && `${accepted} accepted by the baseline`,
    skipped.length > 0 && `${counted(skipped.length, 'path')} not scanned`,
  ].filter(Boolean);
  lines.push(`${passed ? 'Passed' : 'Failed'}: ${counts.join(', ')}.`);
  if (skipped.some(({ allowed, file }) => !allowed && file !== '.')) {
    lines.push("Mend what was not scanned, raise the limit that it met, or list it under the policy's allowSkipped.");
  }
  return `${lines.map(printable).join('\n')}\n`;
}

function asSarif({ violations, skipped }: CheckReport, lookup: Lookup): string {
  const broken = violations.flatMap(({ rule, subject, message, evidence }) =>
    evidence.slice(0, 1).map((place): Result => ({ rule, level: 'error', subject, message, place })),
  );
  const unscanned = skipped
    .filter(({ allowed }) => !allowed)
    .map((each): Result => ({
      rule: 'not-scanned',
      level: 'error',
      subject: each.reason,
      message: whyUnscanned(each),
      place: { repository: each.repository, file: each.file, line: 1 },
    }));
  return sarifOf(lookup, [...broken, ...unscanned], packageVersion());
}

export const CHECK_FORMATS = { text: asText, json: jsonText, sarif: asSarif };
