import { wordSet } from '../../../shared/taxonomy/words.js';
import { forTypes } from '../forms.js';
import { JVM_CALLS } from '../java/language.js';
import type { Idiom, Language } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

export const kotlin: Language = {
  grammar: 'kotlin',
  ecosystem: 'maven',
  rules: { expressions, statements },
  leaves: wordSet('identifier qualified_identifier'),
  scope: 'block',
  assignmentDeclares: false,
  bareMembers: true,
  sees: 'namespace',
  strings: {
    calls: {
      ...JVM_CALLS,
      ...forTypes<Idiom>(
        '.trimIndent .trimMargin .toHttpUrl .toHttpUrlOrNull .orEmpty .getString requireNotNull checkNotNull Url',
        'same',
      ),
      ...forTypes<Idiom>('listOf mutableListOf setOf arrayOf listOfNotNull', 'list'),
      ...forTypes<Idiom>('config.property config.propertyOrNull', 'setting'),
      '.format': 'printf',
      '.plus': 'concat',
      '.lowercase': 'lower-case',
      '.uppercase': 'upper-case',
      '.trimStart': 'trim-start',
      '.trimEnd': 'trim-end',
      '.removePrefix': 'strip-prefix',
      '.removeSuffix': 'strip-suffix',
      '.joinToString': { idiom: 'join', order: [1, 0] },
    },
  },
};
