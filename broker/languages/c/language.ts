import { forTypes } from '../forms.js';
import type { Idiom, Language } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

export const c: Language = {
  grammar: 'c',
  ecosystem: 'c',
  rules: { expressions, statements },
  scope: 'block',
  assignmentDeclares: false,
  bareMembers: false,
  sees: 'everything',
  strings: {
    calls: {
      ...forTypes<Idiom>('strdup g_strdup TEXT _T', 'same'),
      ...forTypes<Idiom>('getenv secure_getenv g_getenv', 'variable'),
      ...forTypes<Idiom>('sprintf g_strdup_printf', 'printf'),
      g_strconcat: 'concat',
    },
  },
};

export const cpp: Language = {
  ...c,
  grammar: 'cpp',
  bareMembers: true,
  strings: {
    calls: {
      ...c.strings.calls,
      ...forTypes<Idiom>(
        '.c_str .str .data .toStdString std.move to_string string_view QString QStringLiteral QUrl Url',
        'same',
      ),
      ...forTypes<Idiom>('string stringstream ostringstream StrCat', 'concat'),
      ...forTypes<Idiom>('std.format fmt.format', 'braces'),
      ...forTypes<Idiom>('.append .push_back', 'append'),
      '.setScheme': 'set-scheme',
      '.setHost': 'set-host',
      '.setPort': 'set-port',
      '.setPath': 'append-path',
      '.replace': 'replace',
      StrJoin: { idiom: 'join', order: [1, 0] },
      StrFormat: 'printf',
      qEnvironmentVariable: 'variable',
    },
  },
};
