// An HTTP client is known as a record of its base address, which it keeps through its builder's and its own calls.
import { itemAt, itemNamed } from '../../languages/children.js';
import type { Expression } from '../../languages/code.js';
import { tailOf, type Call } from './idiom-table.js';
import type { Known, Lazy } from './known.js';

/** The field that holds the address. No name in code is spelled so. */
export const BASE = '<base>';

const KEYS = ['baseURL', 'baseUrl', 'base_url', 'base_uri', 'prefixUrl'];
const MAKES = /^(?:create|extend|new|\w*Client|ClientSession)$/;
const TAKES =
  /(?:^|\.)(?:baseUrl|rootUri|SetBaseURL|SetHostURL|(?:Web|Rest)Client\.create|Faraday(?:\.new)?|RestClient)$/;

/** The base address that a call gives a client. */
export function baseAddressIn({ callee, items }: Call): Expression | undefined {
  if (items.length === 0) return undefined;
  const names = tailOf(callee);
  if (TAKES.test(names.join('.'))) return itemNamed(items, 'url') ?? itemAt(items, 0);
  if (!MAKES.test(names.at(-1) ?? '')) return undefined;
  return itemNamed([...items, ...items.flatMap(({ value }) => (value.kind === 'record' ? value.items : []))], ...KEYS);
}

/** The client in a statement such as `client.SetBaseURL(address)`. */
export function clientSetUpBy(call: Expression): Expression | undefined {
  if (call.kind !== 'call' || call.callee.kind !== 'member') return undefined;
  return /^Set(?:Base|Host)URL$/.test(call.callee.name) ? call.callee.object : undefined;
}

export function clientAt(address: Lazy): Known {
  return { kind: 'record', fields: new Map([[BASE, address]]), rest: [] };
}

export function isClient(known: Known): boolean {
  return known.kind === 'record' && known.fields.has(BASE);
}
