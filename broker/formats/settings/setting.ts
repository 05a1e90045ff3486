import { wordsOf } from '../../../shared/taxonomy/words.js';
import type { SettingFact } from '../../extract/facts.js';
import type { Value } from '../../extract/value.js';
import { valueOfText } from '../documents/placeholders.js';

const SECRET_WORD = /(?:password|passwd|passphrase|secret|token|apikey|credential)$|^(?:key|pass|pwd|salt)$/;
const URL_PASSWORD = /(:\/\/[^\s/:@]{0,200}:|jdbc:oracle:\w{1,10}:\w{1,100}\/)[^\s/@]{1,200}@/g;
const INLINE_PASSWORD = /((?:password|pwd|secret|token|key|signature) ?= ?)[^;&\s]+/gi;
/** Longer texts are certificates, scripts or pages. */
const MAX_TEXT = 2000;

/** A setting from text that may hold placeholders. */
export function settingOfText(key: string, text: string, line: number, profile?: string): SettingFact {
  return settingOf(key, text.length > MAX_TEXT ? [{ kind: 'unknown' }] : valueOfText(text), line, profile);
}

/** Facts are cached on disk, so a secret's text is dropped here. Its key and the variables that it reads are kept. */
export function settingOf(key: string, value: Value, line: number, profile?: string): SettingFact {
  const isSecret = SECRET_WORD.test(wordsOf(key).at(-1) ?? '');
  return { kind: 'setting', line, key, value: withoutSecrets(value, isSecret), ...(profile && { profile }) };
}

export function withoutSecrets(value: Value, isSecret: boolean): Value {
  return value.map((part) => {
    if (typeof part === 'string')
      return isSecret ? { kind: 'unknown' } : part.replace(URL_PASSWORD, '$1***@').replace(INLINE_PASSWORD, '$1***');
    if (part.kind === 'choice')
      return { ...part, options: part.options.map((option) => withoutSecrets(option, isSecret)) };
    return 'fallback' in part && part.fallback ? { ...part, fallback: withoutSecrets(part.fallback, isSecret) } : part;
  });
}
