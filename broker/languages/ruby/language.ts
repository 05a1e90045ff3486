import { wordSet } from '../../../shared/taxonomy/words.js';
import { forTypes } from '../forms.js';
import type { Idiom, Language } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

export const ruby: Language = {
  grammar: 'ruby',
  ecosystem: 'gem',
  rules: { expressions, statements },
  leaves: wordSet('identifier'),
  scope: 'function',
  assignmentDeclares: true,
  closedFunctions: true,
  bareMembers: true,
  bareCalls: true,
  sees: 'everything',
  strings: {
    calls: {
      ...forTypes<Idiom>(
        '.to_s .freeze .dup URI URI.parse CGI.escape URI.encode_www_form_component url_encode',
        'same',
      ),
      ...forTypes<Idiom>('.% format sprintf', 'printf'),
      ...forTypes<Idiom>('.sub .gsub', 'replace'),
      ...forTypes<Idiom>('.append .concat .push', 'append'),
      ...forTypes<Idiom>('.chomp .delete_suffix', 'strip-suffix'),
      '.delete_prefix': 'strip-prefix',
      '.downcase': 'lower-case',
      '.upcase': 'upper-case',
      '.strip': 'trim',
      '.lstrip': 'trim-start',
      '.rstrip': 'trim-end',
      '.join': { idiom: 'join', order: [1, 0] },
      '.fetch': 'get',
      String: 'concat',
      'File.join': 'path',
      'URI.join': 'resolve',
      'ENV.fetch': 'variable',
      require: 'import',
    },
    sameText: ['to_s', 'to_str', 'to_sym', 'to_i', 'freeze', 'dup', 'presence', 'html_safe'],
    environments: ['ENV'],
    settings: ['Settings', 'Rails.configuration.x', 'Rails.application.config.x', 'Rails.application.secrets'],
  },
};
