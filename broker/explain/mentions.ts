// Reads source again, to show lines and to find where a name stands that no detector saw.
import { join } from 'node:path';
import { decode, withUnixLineEnds } from '../discover/decode.js';
import type { Listing } from '../discover/listing.js';
import { readBytes } from '../discover/read.js';
import { whyLeftOut, type Answer, type Inspected } from './answers.js';

const MAX_BYTES = 8 * 2 ** 20;

/** Nothing for a file that is binary, too large or unreadable: the scan has listed it as skipped. */
export async function textOf(listing: Listing, file: string): Promise<string | undefined> {
  const location =
    listing.kind === 'disk'
      ? { file: join(listing.root, file) }
      : { gitDir: listing.gitDir, blob: listing.blobs.get(file) ?? '' };
  const bytes = await readBytes(location, MAX_BYTES).catch(() => undefined);
  const text = Buffer.isBuffer(bytes) ? decode(bytes) : undefined;
  return text && withUnixLineEnds(text);
}

export async function mentionsOf(name: string, inspected: Inspected, listing: Listing): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (const file of inspected.facts.paths) {
    const text = (await textOf(listing, file))?.toLowerCase() ?? '';
    const at = text.indexOf(name);
    if (at < 0) continue;
    const leftOut = inspected.leftOut.get(file);
    const skipped = inspected.result.skipped.find((each) => each.file === file);
    const why = leftOut
      ? whyLeftOut(leftOut)
      : skipped
        ? `the file was skipped (${skipped.reason})`
        : 'it stands in a comment, or in text that is no address, package or key of a known product';
    const line = text.slice(0, at).split('\n').length;
    answers.push({ outcome: `Not reported: ${why}`, repository: inspected.repository.name, file, line });
  }
  return answers;
}
