import { wordSet } from '../../../shared/taxonomy/words.js';
import { forTypes } from '../forms.js';
import type { Idiom, Language } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

export const javascript: Language = {
  grammar: 'javascript',
  ecosystem: 'npm',
  rules: { expressions, statements },
  leaves: wordSet('identifier property_identifier type_identifier predefined_type string'),
  scope: 'block',
  assignmentDeclares: false,
  bareMembers: false,
  sees: 'imports',
  strings: {
    calls: {
      ...forTypes<Idiom>('.toString .valueOf String String.raw encodeURI encodeURIComponent Object.freeze', 'same'),
      ...forTypes<Idiom>('.replace .replaceAll', 'replace'),
      ...forTypes<Idiom>('util.format sprintf', 'printf'),
      ...forTypes<Idiom>('path.join posix.join urljoin urlJoin joinURL', 'path'),
      ...forTypes<Idiom>('require require.main.require import', 'import'),
      ...forTypes<Idiom>('Deno.env.get Netlify.env.get', 'variable'),
      ...forTypes<Idiom>(
        'config.get Config.get nconf.get conf.get settings.get ConfigService.get ConfigService.getOrThrow configService.get configService.getOrThrow',
        'setting',
      ),
      '.toLowerCase': 'lower-case',
      '.toUpperCase': 'upper-case',
      '.trim': 'trim',
      '.trimStart': 'trim-start',
      '.trimEnd': 'trim-end',
      '.concat': 'concat',
      '.join': { idiom: 'join', order: [1, 0] },
      '.push': 'append',
      '.get': 'get',
      URL: { idiom: 'resolve', order: [1, 0] },
      'url.resolve': 'resolve',
      'url.parse': 'same',
      'url.format': 'url',
    },
    sameText: ['href'],
    environments: ['process.env', 'import.meta.env', 'Bun.env'],
  },
};

export const typescript: Language = { ...javascript, grammar: 'typescript' };
export const tsx: Language = { ...javascript, grammar: 'tsx' };
