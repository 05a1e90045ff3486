// One file to its URLs.
import { constants } from 'node:buffer';
import { codeOf, messageOf } from '../../shared/errors.js';
import { decode } from '../discover/decode.js';
import { readRegularFile } from '../discover/read.js';
import { grammarOf } from '../syntax/grammar-list.js';
import { URLFilter } from './filter.js';
import { findUrls, findWithoutParsing, type Search } from './find.js';
import type { LanguageManager } from './languages.js';
import type { URLMatch } from './match.js';
import type { DetectorOptions } from './options.js';

export type UrlResult = URLMatch[] | { unreadable: string };

/** A file that only a parser can settle. */
export interface UrlJob {
  path: string;
  size: number;
}

/** Positions count a UTF-8 byte order mark, and binary files are searched, as in url-detector. */
function textOf(bytes: Buffer): string {
  const text = decode(bytes);
  if (text === undefined) return bytes.toString();
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? `\ufeff${text}` : text;
}

function withBytes<Result>(path: string, use: (bytes: Buffer) => Result): Result | { unreadable: string } {
  let bytes: Buffer | { size: number };
  try {
    bytes = readRegularFile(path, constants.MAX_STRING_LENGTH);
  } catch (error) {
    return { unreadable: codeOf(error) ?? messageOf(error) };
  }
  return Buffer.isBuffer(bytes) ? use(bytes) : { unreadable: `${bytes.size} bytes are too many` };
}

export class FileSearcher {
  private readonly filter: URLFilter;

  constructor(
    private readonly options: DetectorOptions,
    private readonly languages: LanguageManager,
  ) {
    this.filter = new URLFilter(options);
  }

  /** Runs no native parser, so it is safe outside the workers. */
  withoutParsing(path: string): UrlResult | UrlJob {
    return withBytes(path, (bytes) => {
      // In UTF-16 and UTF-32, zeros lie between the slashes.
      if (!bytes.includes('//') && !bytes.includes('/\0')) return [];
      const search = this.searchOf(path);
      if (!search.grammar && !this.options.fallbackRegex) return [];
      const job = { path, size: bytes.length };
      if (this.options.resolve && (search.grammar ?? grammarOf(path))) return job;
      const urls = findWithoutParsing(textOf(bytes), search);
      return urls ? this.filter.filterUrls(urls) : job;
    });
  }

  parsing(path: string, resolve: Search['resolve']): UrlResult {
    return this.find({ ...this.searchOf(path), resolve });
  }

  /** For a file whose parse failed. */
  asPlainText(path: string): UrlResult {
    return this.options.fallbackRegex ? this.find({ ...this.searchOf(path), grammar: undefined }) : [];
  }

  private find(search: Search): UrlResult {
    return withBytes(search.path, (bytes) => this.filter.filterUrls(findUrls(textOf(bytes), search)));
  }

  private searchOf(path: string): Search {
    const grammar = this.languages.grammarFor(this.languages.detectLanguageFromPath(path), path);
    return { path, grammar, onlyQualified: !this.options.includeNonFqdn, context: this.options.context };
  }
}
