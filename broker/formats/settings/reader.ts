import type { Fact } from '../../extract/facts.js';
import { documentsOf } from '../documents/documents.js';
import type { Reader, TextFile } from '../reader.js';
import { dotenvValues, iniValues, type KeyValue, propertiesValues } from './key-values.js';
import { profileOfPath } from './profiles.js';
import { settingOfText } from './setting.js';
import { holdsSettings, settingsFormat } from './settings-paths.js';
import { treeValues } from './tree-values.js';
import { isSettingsXml, xmlValues } from './xml-values.js';

const MAX_SETTINGS = 10_000;

export const settingsReader: Reader = {
  name: 'settings',
  matches: (path) => settingsFormat(path) !== undefined,
  read(file) {
    const values = valuesIn(file);
    const fileProfile = profileOfPath(file.path);
    const facts: Fact[] = values
      .slice(0, MAX_SETTINGS)
      .map(({ key, text, line, profile }) => settingOfText(key, text, line, profile ?? fileProfile));
    const unread = values[MAX_SETTINGS];
    if (unread) facts.push({ kind: 'cut-short', line: unread.line, what: `settings after the first ${MAX_SETTINGS}` });
    return facts;
  },
};

function valuesIn(file: TextFile): KeyValue[] {
  const format = settingsFormat(file.path);
  switch (format) {
    case undefined:
      return [];
    case 'dotenv':
      return dotenvValues(file.text);
    case 'properties':
      return propertiesValues(file.text);
    case 'ini':
      return iniValues(file.text);
    case 'xml':
      return isSettingsXml(file.text) ? documentsOf(file, format).flatMap(xmlValues) : [];
    default:
      return holdsSettings(file.path, file.text)
        ? documentsOf(file, format).flatMap((tree) => treeValues(file.path, tree))
        : [];
  }
}
