// Searches files in the scanner's workers. The command needs only this, and so starts without the languages' rules.
import { packagePath } from '../../shared/package-path.js';
import { checkOutput } from '../report/output.js';
import { usableCores } from '../scan/pool/cores.js';
import type { Outcome } from '../scan/pool/messages.js';
import { Pool } from '../scan/pool/pool.js';
import { filesToSearch } from './files.js';
import { firstOfEach } from './filter.js';
import { LanguageManager } from './languages.js';
import { limited, type Logger } from './logger.js';
import type { FileResult, URLMatch } from './match.js';
import { DetectorOptions, type DetectorOptionsConfig } from './options.js';
import { OutputFormatter } from './output.js';
import type { UrlJob, UrlResult, UrlSettings } from './task.js';

export class FileSearch {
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
    const options = this.getOptions;
    const settings = { options, languages: this.languages.getLanguageConfigs() };
    // A custom grammar that does not load is reported here, as the workers have no logger.
    for (const { name } of settings.languages) this.languages.grammarFor(name, '');
    const workers = Math.min(Math.floor(options.concurrency), usableCores());
    const pool = new Pool<UrlJob, UrlResult, UrlSettings>({
      task: packagePath('dist/urls-task.js'),
      settings,
      workers,
    });
    const found = new Map<string, URLMatch[]>();
    const again: UrlJob[] = [];
    const record = (job: UrlJob, outcome: Outcome<UrlResult>): void => {
      if (outcome.kind === 'failed' && !job.plain) {
        this.warnUnparsed(job.path, outcome.detail);
        again.push({ ...job, plain: true });
        return;
      }
      const result = outcome.kind === 'done' ? outcome.result : { unreadable: outcome.detail };
      if (Array.isArray(result)) found.set(job.path, result);
      else this.logger.warn(`Failed to process file ${job.path}: ${result.unreadable}`);
    };
    try {
      pool.warmUp();
      const jobs = await filesToSearch(options);
      if (jobs.length === 0) this.logger.info('No files found to process.');
      await pool.run(jobs, record);
      await pool.run(again, record);
      const seen = new Set<string>();
      return jobs.flatMap(({ path: file }) => {
        const urls = found.get(file);
        return urls ? { file, urls: options.unique ? firstOfEach(urls, seen) : urls } : [];
      });
    } finally {
      pool.close();
    }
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

  protected warnUnparsed(path: string, cause: string): void {
    const outcome = this.getOptions.fallbackRegex ? ', falling back to regex' : '';
    this.logger.warn(`Failed to parse ${path}${outcome}: ${cause}`);
  }
}
