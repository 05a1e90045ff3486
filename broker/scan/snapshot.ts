import { createHash } from 'node:crypto';
import { lstatSync } from 'node:fs';
import { sep } from 'node:path';
import { codeOf } from '../../shared/errors.js';
import { listFiles, type Listing, type RevisionChoice } from '../discover/listing.js';
import { whySubmoduleIsUnread } from '../discover/parts.js';
import type { Source } from '../discover/repositories.js';
import { pathFilter, type LeftOut, type Selection } from '../discover/selection.js';

/** File systems keep times as coarsely as this, so a file changed more recently could change again unnoticed. */
const SETTLING_MS = 2000;

export interface ChosenFile {
  path: string;
  /** Differs whenever the content does: a blob's id, or a file's size and times. Absent where those prove nothing. */
  stamp?: string;
  /** Known only on disk. */
  size?: number;
}

/** What a repository holds at one moment, learned without opening its files. */
export interface Snapshot {
  listing: Listing;
  /** Every regular file, also those that are left out. */
  paths: string[];
  chosen: ChosenFile[];
  leftOut: Map<string, LeftOut>;
  /** Equal fingerprints mean equal findings. Absent while a file has no stamp. */
  fingerprint?: string;
}

function onDisk(root: string, path: string, settledBefore: number): ChosenFile | undefined {
  try {
    const stats = lstatSync(root + sep + path);
    if (!stats.isFile()) return undefined;
    const { size, mtimeMs, ctimeMs, ino } = stats;
    return { path, size, stamp: ctimeMs < settledBefore ? `${size} ${mtimeMs} ${ctimeMs} ${ino}` : undefined };
  } catch (error) {
    // A name that is not UTF-8 cannot be opened again, but the file is there. Reading it reports the failure.
    return codeOf(error) === 'ENOENT' && !path.includes('\ufffd') ? undefined : { path, size: 0 };
  }
}

export async function takeSnapshot(source: Source, choice: Selection & RevisionChoice): Promise<Snapshot> {
  const listing = await listFiles(source, choice);
  const settledBefore = Date.now() - SETTLING_MS;
  // A file that the user named is wanted, whatever it is called.
  const whyLeftOut = source.kind === 'file' ? () => undefined : pathFilter(choice);
  const paths: string[] = [];
  const chosen: ChosenFile[] = [];
  const leftOut = new Map<string, LeftOut>();
  for (const path of listing.paths) {
    const why = whyLeftOut(path);
    if (why) {
      leftOut.set(path, why);
      paths.push(path);
      continue;
    }
    const file =
      listing.kind === 'disk' ? onDisk(listing.root, path, settledBefore) : { path, stamp: listing.blobs.get(path) };
    if (file) {
      chosen.push(file);
      paths.push(path);
    } else {
      leftOut.set(path, { why: 'not-a-file' });
    }
  }
  if (listing.kind === 'disk') listing.unreadable = listing.unreadable.filter((folder) => !whyLeftOut(`${folder}file`));
  for (const folder of listing.submodules ?? []) {
    const why = whyLeftOut(`${folder}/file`) ? undefined : whySubmoduleIsUnread(source, folder);
    if (why) listing.warnings.push(`The submodule ${folder} was not scanned. ${why}`);
  }
  const stamps = chosen.map(({ stamp }) => stamp);
  if (stamps.includes(undefined) || (listing.kind === 'disk' && listing.unreadable.length > 0)) {
    return { listing, paths, chosen, leftOut };
  }
  const fingerprint = createHash('sha256').update(paths.join('\0')).update(stamps.join('\0')).digest('hex');
  return { listing, paths, chosen, leftOut, fingerprint };
}
