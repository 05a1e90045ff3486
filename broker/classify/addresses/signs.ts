// What the words around an address, and the address itself, say about its purpose.
import { wordSet, wordsOf } from '../../../shared/taxonomy/words.js';
import type { Address } from './address.js';

const HOST_WORDS = wordSet('host hostname server addr address broker node connect authority upstream target point');

const URL_WORDS = wordSet('url uri uris baseurl base zone connection conn connstr gateway service proxy');

/** The address is shown to people, or is the application's own. */
const LINK_WORDS = wordSet(`link href homepage website web doc documentation help faq support term tos privacy policy
  license licence logo icon favicon image img picture thumbnail banner contact author about blog learn guide tutorial
  readme changelog placeholder example sample hint description message msg label title text tooltip redirect callback
  return cancel success origin cor referer referrer canonical frontend advertised listener listen bind public site
  share social profile donate sponsor repository repo issue bug page`);

/** The address stands for something. */
const NAME_WORDS = wordSet('namespace ns xmln schema scope audience aud claim context useragent type');

/** The address is in a list that others are checked against, however deep in it. */
const LIST_WORDS = wordSet(`csp allowed allow allowlist whitelist blacklist blocklist denylist ignore ignored trusted
  exclude excluded pattern regex directive`);
const POLICY_SOURCE = /^(?:script|font|style|connect|img|frame|default|media|child|worker)[_-]?src/i;

/** A name with one of these is an endpoint whatever else it holds: `profileUrl` is a link, `profileApiUrl` is not. */
const ENDPOINT_WORDS = wordSet('api endpoint webhook dsn rpc grpc graphql rest token jwk oauth');

export type Purpose = 'endpoint' | 'host' | 'url' | 'link' | 'name' | 'none';

function purposeOfName(name: string): Purpose {
  const words = wordsOf(name);
  const has = (list: ReadonlySet<string>): boolean => words.some((word) => list.has(word));
  const last = words.at(-1) ?? '';
  if (has(NAME_WORDS)) return 'name';
  if (LINK_WORDS.has(last) || words.some((word) => /^(?:doc|redirect|callback|help)$/.test(word))) return 'link';
  if (has(ENDPOINT_WORDS)) return 'endpoint';
  // `profileServiceUrl` and `imageServer` name a service that is called.
  if (has(LINK_WORDS) && !words.some((word) => /^(?:service|svc|server|addr)$/.test(word))) return 'link';
  if (has(HOST_WORDS)) return 'host';
  return has(URL_WORDS) ? 'url' : 'none';
}

/** What the names that an address is kept under say, innermost first. A plain `url` takes the meaning of its holder. */
export function purposeOf(names: readonly string[]): Purpose {
  const isList = (name: string): boolean =>
    POLICY_SOURCE.test(name) || wordsOf(name).some((word) => LIST_WORDS.has(word));
  if (names.slice(0, 3).some(isList)) return 'name';
  const [inner = 'none', outer = 'none'] = names.slice(0, 2).map(purposeOfName);
  if (inner !== 'url' && inner !== 'none') return inner;
  const isPlain = inner === 'none' || wordsOf(names[0] ?? '').length === 1;
  if (!isPlain || outer === 'none' || outer === 'url') return inner;
  return inner === 'none' && (outer === 'host' || outer === 'endpoint') ? 'url' : outer;
}

const API_LABEL =
  /^(?:.*[-_])?(?:apis?|rest|graphql|rpc|grpc|hooks?|webhooks?|oauth2?|ingest|gateway|gw|ws|wss|smtp|soap|webservices?|collector|telemetry)\d*(?:[-_].*)?$|.api$/;
const API_PATH =
  /\/(?:api|rest|graphql|rpc|jsonrpc|oauth2?|openid|webhooks?|services|soap|v\d+(?:\.\d+)?(?:beta\d*)?|token|authorize|siteverify|oembed|\.well-known)(?:[/.]|$)|\.(?:json|asmx|svc|wsdl|dll)$/i;
const PAGE_LABEL =
  /^(?:docs?|developers?|dev|help|support|blog|status|community|forums?|learn|wiki|dashboard|console|about|careers|apidocs?|reference)$/;
const PAGE_PATH =
  /\/(?:docs?|documentation|help|support|blog|guides?|reference|legal|terms|privacy|pricing|about|wiki|issues|pull|blob|tree|articles?|faq|tutorials?|share|sharer|intent|watch|settings|developers?|manual)(?:[/.-]|$)|\.(?:html?|md|pdf)$/i;
const PICTURE = /\.(?:png|jpe?g|gif|svg|webp|ico|avif|mp4|webm)$/i;

/** Whether an address looks like one that programs call, one that people open, or a picture. */
export function shapeOf({ scheme, host, path, port }: Address): 'api' | 'page' | 'picture' | 'plain' {
  const subdomains = host.split('.').slice(0, -2);
  if (PICTURE.test(path) || /^(?:img|images?)$/.test(subdomains[0] ?? '')) return 'picture';
  if (subdomains.some((label) => PAGE_LABEL.test(label)) && !subdomains.some((label) => API_LABEL.test(label))) {
    return 'page';
  }
  const apiAt = path.search(API_PATH);
  const pageAt = path.search(PAGE_PATH);
  if (pageAt >= 0 && (apiAt < 0 || pageAt <= apiAt || /^\/api\/doc/.test(path))) return 'page';
  const isApi = apiAt >= 0 || subdomains.some((label) => API_LABEL.test(label));
  return isApi || port !== undefined || /^(?:wss?|grpcs?|tcp)$/.test(scheme ?? '') ? 'api' : 'plain';
}

/** Whether a name ends in a word for a host. Under any other, a single word is no address. */
export function namesHost(name: string): boolean {
  const last = wordsOf(name).findLast((word) => word !== 'name') ?? '';
  return HOST_WORDS.has(last) || URL_WORDS.has(last) || last === 'endpoint';
}
