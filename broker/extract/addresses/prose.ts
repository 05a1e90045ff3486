// Addresses inside longer text: messages for people, and pages that code puts together.
import { addressesInHtml } from '../../formats/pages/markup.js';
import type { Value } from '../value.js';
import type { AddressFact } from './fact.js';

const MAX_LINKS = 20;

/** Whether text holds more than an address. Connection strings and queries may have spaces. */
export function isProse(text: string): boolean {
  const beforeQuery = text.trim().split('?', 1)[0] ?? '';
  return (
    /[\s<>"]/.test(beforeQuery.replaceAll(', ', ',')) &&
    !/^\w[\w ]{1,20}=[^\s<>]|^jdbc:/.test(beforeQuery) &&
    !/^https?:\/\/[^\s/]+\/\S*\n/.test(beforeQuery)
  );
}

export function addressesInProse(value: Value, line: number): AddressFact[] {
  const inMarkup = addressesInHtml(value, line);
  if (inMarkup.length > 0) return inMarkup;
  const text = value.map((part) => (typeof part === 'string' ? part : '*')).join('');
  const hosts = [...text.matchAll(/\bhttps?:\/\/(?:[^\s/@]{1,200}@)?([\w*.-]{1,253})/g)].slice(0, MAX_LINKS);
  return hosts.map(([, host = '']) => ({ kind: 'address', line, value: [`https://${host}`], use: 'link' }));
}
