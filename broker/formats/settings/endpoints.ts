// An application's own data files can list the endpoints of its integrations.
import type { AddressFact } from '../../extract/addresses/fact.js';
import { SourceText } from '../../syntax/source-node.js';
import type { Reader } from '../reader.js';
import { withoutSecrets } from './setting.js';
import { settingsFormat } from './settings-paths.js';

const ENDPOINT = /"(host(?:name)?|\w{0,20}(?:endpoint|(?:api|base|token)_?ur[li]))" ?: ?"([^"\s]{4,300})"/gi;
/** A longer list is a directory of providers, and not the application's own. */
const MAX_ENDPOINTS = 40;

export const endpointsReader: Reader = {
  name: 'endpoints',
  matches: (path) =>
    /(?:^|\/)resources\/.*\.json$/.test(path) && !/\/(?:static|public)\//.test(path) && !settingsFormat(path),
  read({ text }) {
    const matches = [...text.matchAll(ENDPOINT)];
    if (matches.length > MAX_ENDPOINTS) return [];
    const source = new SourceText(text);
    return matches.map(({ 1: key = '', 2: address = '', index }): AddressFact => {
      const value = withoutSecrets([address.replaceAll('\\/', '/')], false);
      return { kind: 'address', line: source.lineAt(index), value, use: 'kept', names: [key] };
    });
  },
};
