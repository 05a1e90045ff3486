import { wordSet } from '../../../shared/taxonomy/words.js';
import { forTypes } from '../forms.js';
import type { Idiom, Language } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

export const csharp: Language = {
  grammar: 'csharp',
  ecosystem: 'nuget',
  rules: { expressions, statements },
  leaves: wordSet('identifier'),
  scope: 'block',
  assignmentDeclares: false,
  bareMembers: true,
  sees: 'namespace',
  strings: {
    calls: {
      ...forTypes<Idiom>(
        '.ToString .ToArray .ToList Uri.EscapeDataString UrlEncode QueryHelpers.AddQueryString',
        'same',
      ),
      ...forTypes<Idiom>('string.Format String.Format', 'braces'),
      ...forTypes<Idiom>('string.Concat String.Concat StringBuilder', 'concat'),
      ...forTypes<Idiom>('string.Join String.Join', 'join'),
      ...forTypes<Idiom>('Path.Combine Url.Combine .AppendPathSegment .AppendPathSegments', 'path'),
      ...forTypes<Idiom>('.ToLower .ToLowerInvariant', 'lower-case'),
      ...forTypes<Idiom>('.ToUpper .ToUpperInvariant', 'upper-case'),
      ...forTypes<Idiom>('.GetValueOrDefault', 'get'),
      ...forTypes<Idiom>('GetValue GetSection GetRequiredSection GetRequiredValue AppSettings.Get', 'setting'),
      '.Trim': 'trim',
      '.TrimStart': 'trim-start',
      '.TrimEnd': 'trim-end',
      '.Replace': 'replace',
      '.Append': 'append',
      '.AppendFormat': 'append-braces',
      Uri: 'resolve',
      UriBuilder: 'url',
      GetEnvironmentVariable: 'variable',
    },
    sameText: ['AbsoluteUri', 'OriginalString', 'Uri', 'Value'],
    settings: [
      'IConfiguration',
      'Configuration',
      'configuration',
      '_configuration',
      'Config',
      'config',
      '_config',
      'AppSettings',
    ],
  },
};
