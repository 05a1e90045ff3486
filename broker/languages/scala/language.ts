import { forTypes } from '../forms.js';
import { JVM_CALLS } from '../java/language.js';
import type { Idiom, Language } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

export const scala: Language = {
  grammar: 'scala',
  ecosystem: 'maven',
  rules: { expressions, statements },
  scope: 'block',
  assignmentDeclares: false,
  bareMembers: true,
  bareCalls: true,
  sees: 'namespace',
  strings: {
    calls: {
      ...JVM_CALLS,
      ...forTypes<Idiom>('Some Option Uri Uri.unsafeFromString', 'same'),
      ...forTypes<Idiom>('List Seq Vector Set Array', 'list'),
      ...forTypes<Idiom>('sys.env sys.env.get sys.env.getOrElse Properties.envOrElse Properties.envOrNone', 'variable'),
      ...forTypes<Idiom>(
        'sys.props sys.props.getOrElse config.get configuration.get configuration.getOptional',
        'setting',
      ),
      '.format': 'printf',
      '.getOrElse': 'first',
      '.stripPrefix': 'strip-prefix',
      '.stripSuffix': 'strip-suffix',
      '.mkString': { idiom: 'join', order: [1, 0] },
    },
    sameText: ['toString', 'stripMargin', 'trim', 'get'],
  },
};
