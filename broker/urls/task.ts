// The job of `urls` in a worker: one file to its URLs.
import { constants } from 'node:buffer';
import { codeOf, messageOf } from '../../shared/errors.js';
import { decode } from '../discover/decode.js';
import { readRegularFile } from '../discover/read.js';
import { URLFilter } from './filter.js';
import { findUrls } from './find.js';
import { LanguageManager, type LanguageConfig } from './languages.js';
import type { URLMatch } from './match.js';
import type { DetectorOptions } from './options.js';

export interface UrlJob {
  path: string;
  size: number;
  /** Search it as plain text, because its parse failed. */
  plain?: boolean;
}

export interface UrlSettings {
  options: DetectorOptions;
  languages: LanguageConfig[];
}

export type UrlResult = URLMatch[] | { unreadable: string };

let tools: { filter: URLFilter; languages: LanguageManager } | undefined;

/** Positions count a UTF-8 byte order mark, and binary files are searched, as in url-detector. */
function textOf(bytes: Buffer): string {
  const text = decode(bytes);
  if (text === undefined) return bytes.toString();
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? `\ufeff${text}` : text;
}

export async function run({ path, plain }: UrlJob, { options, languages }: UrlSettings): Promise<UrlResult> {
  tools ??= { filter: new URLFilter(options), languages: new LanguageManager(undefined, languages) };
  let bytes: Buffer | { size: number };
  try {
    bytes = readRegularFile(path, constants.MAX_STRING_LENGTH);
  } catch (error) {
    return { unreadable: codeOf(error) ?? messageOf(error) };
  }
  if (!Buffer.isBuffer(bytes)) return { unreadable: `${bytes.size} bytes are too many` };
  const resolve = options.resolve && !plain ? (await import('./resolve.js')).builtUrls : undefined;
  // In UTF-16 and UTF-32, zeros lie between the slashes.
  if (!resolve && !bytes.includes('//') && !bytes.includes('/\0')) return [];
  const grammar = plain ? undefined : tools.languages.grammarFor(tools.languages.detectLanguageFromPath(path), path);
  if (!grammar && !options.fallbackRegex) return [];
  const search = { path, grammar, resolve, onlyQualified: !options.includeNonFqdn, context: options.context };
  return tools.filter.filterUrls(findUrls(textOf(bytes), search));
}
