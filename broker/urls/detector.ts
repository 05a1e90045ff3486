import { messageOf } from '../../shared/errors.js';
import { firstOfEach, URLFilter } from './filter.js';
import { findUrls } from './find.js';
import { NullLogger, type Logger } from './logger.js';
import type { URLMatch } from './match.js';
import type { DetectorOptionsConfig } from './options.js';
import { builtUrls } from './resolve.js';
import { UrlRun } from './run.js';

/** Finds the URLs in a text, or in the files below the current folder. */
export class URLDetector extends UrlRun {
  readonly getUrlFilter: URLFilter;
  /** Only what the caller asked for. url-detector's `detectURLs` applies none of the default filters. */
  private readonly askedFilter: URLFilter;

  constructor(config: DetectorOptionsConfig = {}, logger: Logger = config.logger ?? NullLogger) {
    super(config, logger);
    const { includeComments = true, includeNonFqdn = true } = config;
    this.getUrlFilter = new URLFilter(this.getOptions);
    this.askedFilter = new URLFilter({ ...this.getOptions, includeComments, includeNonFqdn }, []);
  }

  /** `language` is a name or an extension. The text is parsed in the calling thread. */
  detectURLs(sourceCode: string, language: string, filePath = '<unknown>'): URLMatch[] {
    const { context, fallbackRegex, resolve, unique } = this.getOptions;
    const search = { path: filePath, context, onlyQualified: false };
    let urls: URLMatch[];
    try {
      const grammar = this.languages.grammarFor(language, filePath);
      if (!grammar) throw new Error(`there is no parser for ${language}`);
      urls = findUrls(sourceCode, { ...search, grammar, resolve: resolve ? builtUrls : undefined });
    } catch (error) {
      this.warnUnparsed(filePath, messageOf(error));
      urls = fallbackRegex ? findUrls(sourceCode, search) : [];
    }
    const kept = this.askedFilter.filterUrls(urls);
    return unique ? firstOfEach(kept) : kept;
  }
}
