// Searches the files that the options name. The command needs only this, and so starts without the languages' rules.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { packagePath } from '../../shared/package-path.js';
import { checkOutput } from '../report/output.js';
import { usableCores } from '../scan/pool/cores.js';
import type { Outcome } from '../scan/pool/messages.js';
import { Pool } from '../scan/pool/pool.js';
import { filesToSearch } from './files.js';
import { firstOfEach } from './filter.js';
import { LanguageManager } from './languages.js';
import { limited, type Logger } from './logger.js';
import type { FileResult } from './match.js';
import { DetectorOptions, type DetectorOptionsConfig } from './options.js';
import { OutputFormatter } from './output.js';
import { FileSearcher, type UrlJob, type UrlResult } from './search-file.js';
import type { UrlSettings } from './task.js';

const FILES_A_TURN = 64;

export class UrlRun {
  readonly getOptions: DetectorOptions;
  protected readonly logger: Logger;
  protected readonly languages: LanguageManager;

  constructor(config: DetectorOptionsConfig, logger: Logger) {
    const options = (this.getOptions = new DetectorOptions(config));
    this.logger = options.quiet || options.resultsOnly ? limited(logger, ['log', 'error']) : logger;
    this.languages = config.languageManager ?? new LanguageManager(this.logger);
  }

  /** One result for each file that was read, with or without URLs. */
  async process(): Promise<FileResult[]> {
    const paths = await filesToSearch(this.getOptions);
    if (paths.length === 0) this.logger.info('No files found to process.');
    const results = await this.search(paths);
    const seen = new Set<string>();
    return paths.flatMap((file) => {
      const result = results.get(file) ?? [];
      if (Array.isArray(result)) return { file, urls: this.getOptions.unique ? firstOfEach(result, seen) : result };
      this.logger.warn(`Failed to process file ${file}: ${result.unreadable}`);
      return [];
    });
  }

  /** Does what the command does: searches, writes the report, and gives the exit code. */
  async report({ colour = false } = {}): Promise<0 | 1> {
    const { format, outputFile, failOnError } = this.getOptions;
    if (outputFile) checkOutput(outputFile);
    const results = await this.process();
    await new OutputFormatter({ format, outputFile, colour }, this.logger).formatAndOutput(results);
    const total = results.reduce((sum, { urls }) => sum + urls.length, 0);
    this.logger.info(`Processed ${results.length} file(s), found ${total} URL(s)`);
    return failOnError && total > 0 ? 1 : 0;
  }

  /** Most files are settled here in less time than it takes to hand them over. The workers parse the rest meanwhile. */
  private async search(paths: string[]): Promise<Map<string, UrlResult>> {
    const options = this.getOptions;
    const searcher = new FileSearcher(options, this.languages);
    const pool = new Pool<UrlJob, UrlResult, UrlSettings>({
      task: packagePath('dist/urls-task.cjs'),
      settings: { options, languages: this.languages.getLanguageConfigs() },
      workers: Math.min(Math.floor(options.concurrency), usableCores()),
    });
    const results = new Map<string, UrlResult>();
    const record = ({ path }: UrlJob, outcome: Outcome<UrlResult>): void => {
      if (outcome.kind === 'failed') this.warnUnparsed(path, outcome.detail);
      results.set(path, outcome.kind === 'done' ? outcome.result : searcher.asPlainText(path));
    };
    const runs: Promise<void>[] = [];
    try {
      for (let next = 0; next < paths.length; next += FILES_A_TURN) {
        const jobs: UrlJob[] = [];
        for (const path of paths.slice(next, next + FILES_A_TURN)) {
          const result = searcher.withoutParsing(path);
          if ('size' in result) jobs.push(result);
          else results.set(path, result);
        }
        const run = pool.run(jobs, record);
        // A failure is thrown below, and must not count as unhandled until then.
        run.catch(() => undefined);
        runs.push(run);
        await nextTurn();
      }
      await Promise.all(runs);
      return results;
    } finally {
      pool.close();
    }
  }

  protected warnUnparsed(path: string, cause: string): void {
    const outcome = this.getOptions.fallbackRegex ? ', falling back to regex' : '';
    this.logger.warn(`Failed to parse ${path}${outcome}: ${cause}`);
  }
}
