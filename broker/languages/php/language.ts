import { wordSet } from '../../../shared/taxonomy/words.js';
import { forTypes } from '../forms.js';
import type { Idiom, Language } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

export const php: Language = {
  grammar: 'php',
  ecosystem: 'composer',
  rules: { expressions, statements },
  leaves: wordSet('name variable_name qualified_name string'),
  scope: 'function',
  assignmentDeclares: true,
  closedFunctions: true,
  bareMembers: false,
  // Functions and constants are global, and a class of the same namespace needs no `use`.
  sees: 'everything',
  strings: {
    calls: {
      ...forTypes<Idiom>('strval urlencode rawurlencode esc_url esc_url_raw Str.of .__toString .toString', 'same'),
      ...forTypes<Idiom>('sprintf vsprintf', 'printf'),
      ...forTypes<Idiom>('implode join', 'join'),
      ...forTypes<Idiom>('strtolower mb_strtolower', 'lower-case'),
      ...forTypes<Idiom>('strtoupper mb_strtoupper', 'upper-case'),
      ...forTypes<Idiom>('getenv env Env.get', 'variable'),
      ...forTypes<Idiom>('config Config.get config.get Configure.read getParameter get_option', 'setting'),
      Uri: 'concat',
      '.withScheme': 'set-scheme',
      '.withHost': 'set-host',
      '.withPort': 'set-port',
      '.withPath': 'append-path',
      trim: 'trim',
      ltrim: 'trim-start',
      rtrim: 'trim-end',
      str_replace: { idiom: 'replace', order: [2, 0, 1] },
      array_push: 'append',
      define: 'define',
    },
    environments: ['_ENV', '_SERVER'],
  },
};
