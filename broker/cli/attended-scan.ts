import type { LocalInventory } from '../../shared/inventory/local.js';
import { ProgressLine } from '../report/progress.js';
import { scan, type ScanOptions } from '../scan/scan.js';
import { printWarning } from './scan-options.js';

/** Scans with progress and warnings on standard error. */
export function attendedScan(paths: string[], options: ScanOptions): Promise<LocalInventory> {
  const progress = new ProgressLine(process.stderr);
  return scan(paths, {
    ...options,
    onProgress: (update) => progress.show(update),
    onWarning: (message) => {
      progress.clear();
      printWarning(message);
    },
  }).finally(() => progress.clear());
}
