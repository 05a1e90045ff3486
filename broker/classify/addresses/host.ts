import { getDomain, parse } from 'tldts';
import { wordSet } from '../../../shared/taxonomy/words.js';

/** What a host's name alone says. */
export type HostKind =
  | { kind: 'unknown' | 'loopback' | 'machine' | 'example' | 'namespace' | 'public-ip' | 'partial' }
  /** `shared` if the name means the same everywhere in the organization; `alias` is its first label. */
  | { kind: 'internal'; shared: boolean; alias?: string }
  /** It ends in no public suffix: a private name, or no host at all. */
  | { kind: 'unlisted'; alias: string }
  | { kind: 'public'; domain: string };

const LOOPBACK =
  /^(?:|(?:.*\.)?localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\]|host\.docker\.internal|10\.0\.2\.2|192\.168\.(?:99\.10\d|59\.103)|172\.17\.0\.1)$/;
const MACHINE = /^(?:169\.254\.[\d.]+|metadata(?:\.google\.internal)?|kubernetes\.default(?:\.svc.*)?|unix|docker)$/;
const PRIVATE_IP = /^(?:10\.|192\.168\.|172\.(?:1[6-9]|2\d|3[01])\.|100\.(?:6[4-9]|[7-9]\d|1[01]\d|12[0-7])\.|\[f[cd])/;
const DOCUMENTATION_IP = /^(?:192\.0\.2|198\.51\.100|203\.0\.113)\.|^1\.2\.3\.4$/;
const PRIVATE_SUFFIX = /\.(?:internal|local|localdomain|svc|lan|corp|intranet|intra|private|consul|home\.arpa)$/;
const RESERVED = /(?:^|\.)example(?:\.[a-z]{2,3}){0,2}$|\.(?:test|invalid|tld)$/;
const STAND_IN =
  /^(?:(?:your|my|some|the)[-_]?(?:own[-_]?)?(?:name|domain|host|hostname|site|website|server|app|company|url|instance|org|api|endpoint)(?:[-_]?(?:name|here|url))?|your[-_].*|domain|host|hostname|foo|bar|foobar|test|dummy|unused|placeholder|changeme|url|x{1,6}|n|none|null|undefined|true|false|invalid|website|site|somewhere)$/;

/** Words that ask for the name to be filled in, anywhere in it. */
const TO_FILL_IN =
  /(?:^|[-_])(?:to[-_]?(?:be[-_])?(?:change|replace)d?|(?:change|replace|fill)[-_]?(?:me|this)|placeholder|goes[-_]here|(?:host|hostname|url|ip|address|server)[-_]here)(?:[-_]|$)/;
const isStandIn = (name: string): boolean => STAND_IN.test(name) || TO_FILL_IN.test(name);

/** Standards bodies and licences: their URLs name things, and nothing is fetched from them. */
const NAMESPACE_DOMAINS = wordSet(
  `w3.org schema.org json-schema.org xmlsoap.org openxmlformats.org oasis-open.org purl.org xmlns.com ogp.me jcp.org
  sitemaps.org sun.com springframework.org apache.org hibernate.org jboss.org mybatis.org thymeleaf.org liquibase.org
  xml.org ietf.org rfc-editor.org iana.org unicode.org opensource.org gnu.org creativecommons.org spdx.org w3id.org
  activitystrea.ms tempuri.org datacontract.org opengis.net openid.net jabber.org hl7.org loinc.org snomed.info
  whatwg.org oasis.org dublincore.org schemastore.org jakarta.ee swagger.io openapis.org a9.com opds-spec.org
  idpf.org daisy.org rdfs.org xmlrpc.com relaxng.org docbook.org`,
);
const NAMESPACE_HOST = /^(?:schemas?|xmlns|ns|namespaces?|dtd|xsd)\.|^type\.googleapis\.com$/;

export function isWithin(host: string, domain: string): boolean {
  return host === domain || host.endsWith(`.${domain}`);
}

export function hostKind(host: string, internalDomains: readonly string[]): HostKind {
  if (LOOPBACK.test(host)) return { kind: 'loopback' };
  if (MACHINE.test(host)) return { kind: 'machine' };
  if (!/[\p{L}\d]/u.test(host)) return { kind: 'unknown' };
  const [first = '', second] = host.split('.');
  if (internalDomains.some((domain) => isWithin(host, domain)) || PRIVATE_SUFFIX.test(host)) {
    return { kind: 'internal', shared: true, ...(!first.includes('*') && { alias: first }) };
  }
  if (/^\[|^\d+(?:\.[\d*]+){3}$/.test(host)) {
    if (DOCUMENTATION_IP.test(host)) return { kind: 'example' };
    return PRIVATE_IP.test(host) ? { kind: 'internal', shared: true } : { kind: 'public-ip' };
  }
  if (RESERVED.test(host)) return { kind: 'example' };
  if (second === undefined) {
    if (host.includes('*') || /^\d+$/.test(host)) return { kind: 'unknown' };
    return isStandIn(host) ? { kind: 'example' } : { kind: 'internal', shared: false };
  }
  const parsed = parse(host, { allowPrivateDomains: true, extractHostname: false });
  if (!parsed.isIcann && !parsed.isPrivate) {
    return first.includes('*') || host.endsWith('*') ? { kind: 'unknown' } : { kind: 'unlisted', alias: first };
  }
  const domain = parsed.domain ?? host;
  if (domain.includes('*')) return { kind: parsed.isPrivate ? 'partial' : 'unknown' };
  if (NAMESPACE_DOMAINS.has(domain) || NAMESPACE_HOST.test(host)) return { kind: 'namespace' };
  return isStandIn(parsed.domainWithoutSuffix ?? '') ? { kind: 'example' } : { kind: 'public', domain };
}

const COMMON_ENDING = /\.(?:com|net|org|io|co|ai|dev|app|cloud|gov|edu|biz|xyz|tech|systems|network|[a-z]{2})$/;
const FILE_ENDING = /\.(?:py|rs|sh|md|pl|cc|ml|so|ps|pm|tf|id|to|is|as|in|do|at|by|no|am|mo|mk)$/;
const PACKAGE_NAME = /^(?:com|org|net|io|java|javax|jakarta|android|system|spring)\./;

/** Whether dotted text with no scheme is a host, and not a file, package or key: `.py` and `.name` are suffixes too. */
export function looksLikeHost(host: string): boolean {
  return COMMON_ENDING.test(host) && !FILE_ENDING.test(host) && !PACKAGE_NAME.test(host);
}

/** The organization's own site, by the look of it: `acme.io` or `getacme.com` in the repository `acme`. */
export function isOwnDomain(host: string, repository: string): boolean {
  const name = repository.toLowerCase().split(/[/+]/).at(-1) ?? '';
  // A company that hosts its customers' sites is a private suffix itself.
  const domains = [false, true].flatMap((allowPrivateDomains) => getDomain(host, { allowPrivateDomains }) ?? []);
  return domains.some((domain) => {
    const [label = ''] = domain.split('.', 1);
    return [domain, label, label.replace(/^(?:get|use|try|join)|(?:hq|app)$/, '')].includes(name);
  });
}
