import picomatch from 'picomatch';
import type { URLMatch } from './match.js';

export interface URLFilterOptions {
  /** Host names, which may hold wildcards. */
  ignoreDomains?: string[];
  includeComments?: boolean;
  includeNonFqdn?: boolean;
  /** The schemes to keep. `//` stands for protocol-relative URLs. */
  protocol?: string[];
}

function hostOf(url: string): string {
  try {
    return new URL(url.startsWith('//') ? `https:${url}` : url).hostname;
  } catch {
    return /^[^/]*\/\/([^/]+)/.exec(url)?.[1]?.toLowerCase() ?? '';
  }
}

function isQualified(host: string): boolean {
  return /\.[^.]{2,}$/.test(host) || /^\d{1,3}(?:\.\d{1,3}){3}$|^\[[\da-f:]+\]$/.test(host);
}

function matcherOf(patterns: string[]): (host: string) => boolean {
  const globs = patterns.filter((pattern) => /[^\w.-]/.test(pattern));
  const isMatch = globs.length > 0 ? picomatch(globs) : undefined;
  return (host) => patterns.includes(host) || isMatch?.(host) === true;
}

/** Drops URLs by host, scheme and where they stand. */
export class URLFilter {
  static readonly DEFAULT_IGNORED_DOMAINS = ['www.w3.org'];

  private readonly isIgnored: (host: string) => boolean;
  private readonly schemes: string[];

  constructor(
    private readonly options: URLFilterOptions = {},
    alwaysIgnored: string[] = URLFilter.DEFAULT_IGNORED_DOMAINS,
  ) {
    this.isIgnored = matcherOf([...alwaysIgnored, ...(options.ignoreDomains ?? [])].map((each) => each.toLowerCase()));
    this.schemes = (options.protocol ?? []).map((scheme) => scheme.toLowerCase().replace(/:?(?:\/\/)?$/, ''));
  }

  filterUrls(urls: URLMatch[]): URLMatch[] {
    const { includeComments, includeNonFqdn } = this.options;
    return urls.filter(({ url, sourceType }) => {
      if (sourceType === 'comment' && !includeComments) return false;
      const scheme = /^\w*/.exec(url)?.[0] ?? '';
      if (this.schemes.length > 0 && !this.schemes.includes(scheme)) return false;
      const host = hostOf(url);
      return (includeNonFqdn === true || isQualified(host)) && !this.isIgnored(host);
    });
  }
}

/** Keeps the first of each URL. `seen` carries over from one call to the next. */
export function firstOfEach(urls: URLMatch[], seen = new Set<string>()): URLMatch[] {
  return urls.filter(({ url }) => !seen.has(url) && seen.add(url));
}
