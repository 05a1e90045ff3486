import { forTypes } from '../forms.js';
import type { Idiom, Language } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

export const swift: Language = {
  grammar: 'swift',
  ecosystem: 'swift',
  rules: { expressions, statements },
  scope: 'block',
  assignmentDeclares: false,
  bareMembers: true,
  orderedLabels: true,
  sees: 'everything',
  strings: {
    calls: {
      ...forTypes<Idiom>('URLComponents URI .addingPercentEncoding', 'same'),
      ...forTypes<Idiom>('.appendingPathComponent .appending', 'path'),
      ...forTypes<Idiom>('Environment.get getenv', 'variable'),
      // `String(format:)`. With one argument it gives that text.
      String: 'printf',
      URL: 'resolve',
      'main.object': 'setting',
      '.append': 'append',
      '.appendPathComponent': 'append-path',
      '.lowercased': 'lower-case',
      '.uppercased': 'upper-case',
      '.replacingOccurrences': 'replace',
      '.joined': { idiom: 'join', order: [1, 0] },
    },
    sameText: ['absoluteString', 'url', 'rawValue', 'description'],
    environments: ['processInfo.environment'],
    settings: ['infoDictionary'],
  },
};
