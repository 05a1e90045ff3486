import { relative, resolve, sep } from 'node:path';
import type { DetectorOptions } from './options.js';

/** The files that the patterns name, sorted. Hidden files need a pattern of their own, and links are not followed. */
export async function filesToSearch({ scan, exclude, maxDepth }: DetectorOptions): Promise<string[]> {
  const { default: glob } = await import('fast-glob');
  const withSlashes = (patterns: string[]): string[] => patterns.map((pattern) => pattern.replaceAll('\\', '/'));
  const matched = glob.sync(withSlashes(scan), {
    ignore: withSlashes(exclude),
    followSymbolicLinks: false,
    suppressErrors: true,
    deep: maxDepth + 1,
  });
  return [...new Set(matched.map((path) => resolve(path)))]
    .filter((path) => maxDepth === Infinity || relative('.', path).split(sep).length <= maxDepth + 1)
    .sort();
}
