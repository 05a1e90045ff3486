type Write = (message: string, ...more: unknown[]) => void;

/** `log` takes the results, and the others take messages. */
export interface Logger {
  log: Write;
  info: Write;
  warn: Write;
  error: Write;
  debug: Write;
}

const ignore: Write = () => undefined;

/** A logger that passes on only some levels. */
export function limited(logger: Logger, shown: readonly (keyof Logger)[]): Logger {
  const part = (level: keyof Logger): Write => (shown.includes(level) ? (...parts) => logger[level](...parts) : ignore);
  return { log: part('log'), info: part('info'), warn: part('warn'), error: part('error'), debug: part('debug') };
}

/** url-detector's code has its loggers as objects and its manual as classes, so these work with and without `new`. */
function consoleLogger(...shown: (keyof Logger)[]): Logger & (new () => Logger) {
  const logger = limited(console, shown);
  function construct(): Logger {
    return logger;
  }
  return Object.assign(construct as unknown as new () => Logger, logger);
}

export const NullLogger = consoleLogger();
export const ConsoleLogger = consoleLogger('log', 'info', 'warn', 'error', 'debug');
export const ResultsOnlyLogger = consoleLogger('log', 'error');
