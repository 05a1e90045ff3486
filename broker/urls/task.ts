// The job of `urls` in a worker.
import { LanguageManager, type LanguageConfig } from './languages.js';
import type { DetectorOptions } from './options.js';
import { FileSearcher, type UrlJob, type UrlResult } from './search-file.js';

export interface UrlSettings {
  options: DetectorOptions;
  languages: LanguageConfig[];
}

let searcher: FileSearcher | undefined;

export async function run({ path }: UrlJob, { options, languages }: UrlSettings): Promise<UrlResult> {
  searcher ??= new FileSearcher(options, new LanguageManager(undefined, languages));
  return searcher.parsing(path, options.resolve ? (await import('./resolve.js')).builtUrls : undefined);
}
