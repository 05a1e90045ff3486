import { counted, type Lookup } from '../inventory/lookup.js';

/** A sentence on what the inventory may lack. Nothing when every file was scanned. */
export function gapsOf({ inventory: { skipped, repositories } }: Lookup): string | undefined {
  const failed = skipped.filter(({ file }) => file === '.').length;
  const files = skipped.length - failed;
  const stale = repositories.filter((repository) => repository.stale).length;
  const gaps = [
    files > 0 && `${counted(files, 'file')} not scanned in full`,
    failed > 0 && `${counted(failed, 'repository', 'repositories')} not scanned`,
    stale > 0 && `${counted(stale, 'repository', 'repositories')} out of date`,
  ].filter(Boolean);
  return gaps.length > 0 ? `Incomplete: ${gaps.join(', ')}.` : undefined;
}
