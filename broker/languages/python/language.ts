import { wordSet } from '../../../shared/taxonomy/words.js';
import { forTypes } from '../forms.js';
import type { Idiom, Language } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

export const python: Language = {
  grammar: 'python',
  ecosystem: 'pypi',
  rules: { expressions, statements },
  leaves: wordSet('identifier'),
  scope: 'function',
  assignmentDeclares: true,
  bareMembers: false,
  sees: 'imports',
  strings: {
    calls: {
      ...forTypes<Idiom>(
        'str int quote quote_plus urlparse urlsplit URL .geturl .encode .decode .get_secret_value',
        'same',
      ),
      ...forTypes<Idiom>('os.path.join posixpath.join .joinpath', 'path'),
      ...forTypes<Idiom>('.format .format_map', 'braces'),
      ...forTypes<Idiom>('.append .write', 'append'),
      ...forTypes<Idiom>(
        'getenv environ.get environ.setdefault env env.str env.url env.int env.db env.db_url env.cache env.cache_url config',
        'variable',
      ),
      ...forTypes<Idiom>('config.get settings.get conf.get', 'setting'),
      ...forTypes<Idiom>('import_module __import__', 'import'),
      '.%': 'printf',
      '.lower': 'lower-case',
      '.upper': 'upper-case',
      '.strip': 'trim',
      '.lstrip': 'trim-start',
      '.rstrip': 'trim-end',
      '.removeprefix': 'strip-prefix',
      '.removesuffix': 'strip-suffix',
      '.replace': 'replace',
      '.join': 'join',
      '.get': 'get',
      urljoin: 'resolve',
      StringIO: 'concat',
      '.getvalue': 'same',
    },
    environments: ['environ'],
    settings: ['app.config', 'current_app.config'],
  },
};
