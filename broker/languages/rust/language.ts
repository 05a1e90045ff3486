import { wordSet } from '../../../shared/taxonomy/words.js';
import { forTypes } from '../forms.js';
import type { Idiom, Language } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

export const rust: Language = {
  grammar: 'rust',
  ecosystem: 'cargo',
  rules: { expressions, statements },
  leaves: wordSet('identifier field_identifier'),
  scope: 'block',
  assignmentDeclares: false,
  // An inline module is lowered to a type, and its items name each other bare.
  bareMembers: true,
  sees: 'everything',
  strings: {
    calls: {
      '.concat': 'concat',
      ...forTypes<Idiom>(
        '.to_string .to_owned .into .clone .as_str .as_ref .as_deref .unwrap .expect .ok .parse .context .map_err ' +
          '.unwrap_or_default Some Ok Url.parse Uri.from_static',
        'same',
      ),
      ...forTypes<Idiom>('concat String.new String.from', 'concat'),
      ...forTypes<Idiom>('.push_str .push write writeln', 'append'),
      ...forTypes<Idiom>('.trim .trim_matches', 'trim'),
      ...forTypes<Idiom>('.trim_start_matches .strip_prefix', 'strip-prefix'),
      ...forTypes<Idiom>('.trim_end_matches .strip_suffix', 'strip-suffix'),
      ...forTypes<Idiom>('.to_lowercase .to_ascii_lowercase', 'lower-case'),
      ...forTypes<Idiom>('.to_uppercase .to_ascii_uppercase', 'upper-case'),
      ...forTypes<Idiom>('env.var env.var_os dotenv.var dotenvy.var env option_env', 'variable'),
      ...forTypes<Idiom>('config.get_string settings.get_string', 'setting'),
      '.replace': 'replace',
      '.unwrap_or': 'first',
      '.get': 'get',
      '.join': { idiom: 'join', order: [1, 0] },
    },
  },
};
