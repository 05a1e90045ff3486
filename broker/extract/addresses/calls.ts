// What a call does with a string that it is given, going by its names. The same words serve every language.
import { wordSet } from '../../../shared/taxonomy/words.js';
import type { Code } from '../code/detector.js';
import { someWord } from '../code/words.js';
import { tailOf, type Call } from '../values/idiom-table.js';

/** These send a request to a URL, or set a client up with one, whatever they are called on. */
const REQUESTS = `fetch $fetch ofetch useFetch useSWR axios got ky ajax getJSON getScript sendBeacon WebSocket EventSource
  urlopen urlretrieve curl wget curl_init curl_setopt curl_easy_setopt wp_remote_get wp_remote_post
  NewRequest NewRequestWithContext NewSingleHostReverseProxy createProxyMiddleware
  getForObject getForEntity postForObject postForEntity postForLocation patchForObject
  HttpGet HttpPost HttpPut HttpPatch HttpDelete baseUrl rootUri base_uri openConnection openStream
  GetStringAsync GetFromJsonAsync PostAsJsonAsync PutAsJsonAsync HttpRequestMessage RestClient ForAddress
  DownloadString URLRequest dataTask fromURL get_response post_form`;

/** These read a file or a URL alike, so only what they are given tells whether they send a request. */
const READS = 'file_get_contents simplexml_load_file readText readBytes read_csv read_json';

/** These take a host with no scheme. */
const DIALS = `Dial DialContext DialTimeout DialTLS insecure_channel secure_channel forAddress forTarget
  InetSocketAddress Socket createSocket TcpClient TCPSocket create_connection open_connection fsockopen HTTPConnection HTTPSConnection
  HttpHost SendMail SMTP SMTP_SSL SmtpClient`;

/** These send a request when they are called on a client. */
const VERBS = `get post put patch delete head request send exchange execute uri url target create connect open stream
  Get Post PostForm Put Patch Delete Head Request GetAsync PostAsync PutAsync PatchAsync DeleteAsync
  GET POST PUT PATCH DELETE SetBaseURL SetHostURL`;
const CLIENT =
  /http|client$|^requests?$|^rest|template$|axios|^api$|fetch|^session$|faraday|guzzle|xhr|agent$|^got$|^ky$|reqwest|ureq|resty|jsoup|unirest|^\$$|jquery|^AF$/i;

const REQUEST_NAMES = wordSet(REQUESTS);
const READ_NAMES = wordSet(READS);
const DIAL_NAMES = wordSet(DIALS);
const VERB_NAMES = wordSet(VERBS);

const anyOf = (list: string): string => list.replaceAll('$', '\\$').split(/\s+/).join('|');

const LIBRARIES = String.raw`\$?https?|HTTP|Http|requests|httpx|aiohttp|axios|got|ky|Faraday|HTTParty|reqwest|resty|superagent|Unirest`;

const NAMED_CALL = new RegExp(String.raw`(?<![\w$])(?:${anyOf(`${REQUESTS} ${DIALS} ${READS}`)})[(<]|\bbase_uri `);
const LIBRARY_CALL = new RegExp(
  String.raw`(?<![\w$])(?:${LIBRARIES})(?:\.|::|->)(?:${anyOf(VERBS)}|new|start|with[A-Z]\w*|\w*Client\w*|Session)(?:[(<{.]| [\w'"@])`,
);
const namesCall = someWord(new RegExp(`^(?:${anyOf(`${REQUESTS} ${DIALS} ${READS}`)})$`));
const namesLibrary = someWord(new RegExp(`^(?:${LIBRARIES})$`));
const namesClient = someWord(
  /[Hh]ttp_?[Cc]lient$|(?<![a-z])restTemplate|RestTemplate|(?:Web|Rest)Client|GuzzleHttp|URLSession/,
);
const mayMakeRequest = someWord(/HttpRequest$|^NewClient/);

/** Holds for a file that makes network calls. Only there are addresses looked for that are not written out. */
export function makesCalls(text: string): boolean {
  return (
    namesClient(text) ||
    (namesCall(text) && NAMED_CALL.test(text)) ||
    (namesLibrary(text) && LIBRARY_CALL.test(text)) ||
    (mayMakeRequest(text) && /HttpRequest\.|\bgrpc\.NewClient/.test(text))
  );
}

const COMPARES =
  /^(?:(?:starts|ends)_?with|start_with|end_with|has(?:prefix|suffix)?|includes?|contains?(?:key)?|equals?(?:fold|ignorecase)?|(?:last)?indexof|index|match(?:es)?|test|search|compile|regexp?|split|replace(?:all|first)?|g?sub|str_\w+|stri?pos|preg_\w+|(?:trim|strip|remove|cut)_?(?:prefix|suffix)|in_array|assert\w*|expect|\w*attributens|\w*elementns|\w*namespace\w*|qname|\w*origins?|setfeature|\w*claims?)[?!]?$/i;
const SHOWS =
  /^(?:log\w*|debug\w*|info[fw]?|warn\w*|\w*error[fw]?|\w*exception|fatal\w*|panic\w*|print\w*|fprint\w*|puts|echo|writeline|alert|confirm|deprecat\w*|t|_+|trans\w*|gettext\w*|link_to|\w*link|open(?:url|external|browser|_new\w*)|launchurl|contact|licen[cs]e\w*|termsofservice\w*|description|externaldoc\w*|help|usage|eprintln|format_html|addimage)!?$/i;

/** An application's own wrapper around its HTTP client. */
const WRAPS =
  /^_?(?:get|post|patch|delete|request)$|^_?(?:fetch|download|http|curl|(?:do|make|send|api)_?(?:request|call|get|post)|(?:get|post)_?(?:json|xml|text))/i;

type Action = 'request' | 'dial' | 'wrap' | 'compare' | 'show' | 'other';

function isOnClient(call: Call, names: string[], code: Code): boolean {
  // These hold what an incoming request sent.
  if (/^(?:META|GET|POST|headers?|Header|params|args|form|cookies|query)$/.test(names.at(-2) ?? '')) return false;
  if (names.slice(0, -1).some((name) => CLIENT.test(name))) return true;
  const origin = code.originOf(call.callee);
  return [...(origin?.module?.split(/[/.]/) ?? []), ...(origin?.path.slice(0, -1) ?? [])].some((name) =>
    CLIENT.test(name),
  );
}

/** A mock server is told which requests to answer, in the words that would send them. */
function isMock(call: Call, names: string[], code: Code): boolean {
  return (
    names[0] === 'nock' || (/^(?:http|rest)$/.test(names[0] ?? '') && code.originOf(call.callee)?.module === 'msw')
  );
}

/** Whether a call reaches the network by its names alone, whatever it is given. */
export function sends(call: Call, code: Code): 'request' | 'dial' | undefined {
  const names = tailOf(call.callee);
  const name = names.at(-1) ?? '';
  if (isMock(call, names, code)) return undefined;
  // Ruby and others use `fetch` to look a key up.
  if (name === 'fetch' && names.length > 1 && !/^(?:window|globalThis|self)$/.test(names.at(-2) ?? '')) {
    return isOnClient(call, names, code) ? 'request' : undefined;
  }
  if (REQUEST_NAMES.has(name)) return 'request';
  if (/(?:^|\.)(?:HttpRequest\.newBuilder|HTTP\.(?:start|new))$/.test(names.join('.'))) return 'request';
  if (/^(?:data|bytes|upload|download)$/.test(name) && names.includes('URLSession')) return 'request';
  if (DIAL_NAMES.has(name) || names.join('.') === 'grpc.NewClient') return 'dial';
  return VERB_NAMES.has(name) && names.length > 1 && isOnClient(call, names, code) ? 'request' : undefined;
}

export const readsFileOrUrl = (call: Call): boolean => READ_NAMES.has(tailOf(call.callee).at(-1) ?? '');

/** What a call does with an address among its arguments. */
export function actionOf(call: Call, code: Code): Action {
  const sent = sends(call, code);
  if (sent) return sent;
  const names = tailOf(call.callee);
  const name = names.at(-1) ?? '';
  // The page leaves for the address, which is a link or a sign-in with another site.
  if (names.at(-2) === 'location') return 'other';
  if (names.join('.') === 'window.open' || names.join('.') === 'errors.New') return 'show';
  if (COMPARES.test(name) || isMock(call, names, code)) return 'compare';
  if (SHOWS.test(name)) return 'show';
  return WRAPS.test(name) || READ_NAMES.has(name) ? 'wrap' : 'other';
}
