import { detect } from '../../../../broker/extract/code/reader.js';
import { lastName } from '../../../../broker/languages/children.js';
import { languageOf } from '../../../../broker/languages/registry.js';

/** The value of the first argument of each call of `use` (or `sink`, where `use` is a keyword). */
export function used(path, text) {
  const values = [];
  const start = (code) => ({
    expression(call) {
      if (call.kind !== 'call' || !/^(?:use|sink)$/i.test(lastName(call.callee) ?? '')) return;
      values.push(code.valueOf(call.items[0].value));
    },
  });
  detect({ path, language: languageOf(path), text }, [{ name: 'use', cue: () => true, start }]);
  return values;
}
