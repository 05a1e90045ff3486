import type { Value } from '../value.js';

/** What is done with an address, as far as its file shows. */
export type Use =
  /** Requests go to it, or a client is set up with it. */
  | 'call'
  /** A page loads a script, style or frame from it, or posts a form to it. */
  | 'load'
  /** A page shows a picture or video from it. */
  | 'image'
  /** People see it: an anchor, a message, a placeholder. */
  | 'link'
  /** It only names or tests something: a namespace, a comparison, a pattern. */
  | 'name'
  /** It is handed to a function that is not known. */
  | 'passed'
  /** It is stored or returned, and the file does not show what for. */
  | 'kept';

/** A string that may be an address. */
export interface AddressFact {
  kind: 'address';
  line: number;
  value: Value;
  use: Use;
  /** The names that it is kept or passed under, innermost first: `['url', 'smtp', 'createTransport']`. */
  names?: string[];
  /** The module that the receiving function comes from. */
  client?: string;
}

/** The code reads an environment variable or a setting. */
export interface KeyFact {
  kind: 'key';
  line: number;
  key: string;
}

/** What it takes to reach a product. A key such as `REDIS_TTL` or `STRIPE_ENABLED` alone shows no connection. */
export const CONNECTING_ENDS =
  'KEY|APIKEY|TOKEN|SECRET|ID|SID|DSN|URL|URI|URIS|HOSTS?|HOSTNAME|SERVERS?|ADDR|ADDRESS|ADDRESSES|ENDPOINT|BROKERS?|NODES|BUCKET|WEBHOOK|DOMAIN|ANALYTICS';
