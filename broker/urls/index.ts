// The library that users import as `portolan/urls`. Its names are url-detector's.
export { URLDetector, URLDetector as default } from './detector.js';
export { URLFilter, type URLFilterOptions } from './filter.js';
export { LanguageManager, type LanguageConfig } from './languages.js';
export { ConsoleLogger, NullLogger, ResultsOnlyLogger, type Logger } from './logger.js';
export type { FileResult, URLMatch } from './match.js';
export { DetectorOptions, type DetectorOptionsConfig, type OutputFormat } from './options.js';
export { OutputFormatter, type OutputFormatterOptions } from './output.js';
