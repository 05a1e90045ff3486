import { wordSet } from '../../../shared/taxonomy/words.js';
import { forTypes } from '../forms.js';
import type { Idiom, Language } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

export const go: Language = {
  grammar: 'go',
  ecosystem: 'go',
  rules: { expressions, statements },
  leaves: wordSet('identifier field_identifier type_identifier package_identifier interpreted_string_literal'),
  scope: 'block',
  assignmentDeclares: false,
  bareMembers: false,
  sees: 'folder',
  builtins: wordSet('len cap make new copy min max func byte rune int int32 int64 uint uint8 uint32 uint64 float64'),
  strings: {
    calls: {
      ...forTypes<Idiom>(
        '.String string aws.String url.Parse url.ParseRequestURI url.PathEscape url.QueryEscape strconv.Itoa',
        'same',
      ),
      ...forTypes<Idiom>('strings.Trim strings.TrimSpace', 'trim'),
      ...forTypes<Idiom>('strings.Replace strings.ReplaceAll', 'replace'),
      ...forTypes<Idiom>('fmt.Sprint bytes.NewBufferString', 'concat'),
      ...forTypes<Idiom>('path.Join url.JoinPath .JoinPath', 'path'),
      ...forTypes<Idiom>('.WriteString .WriteByte .WriteRune append fmt.Fprint', 'append'),
      ...forTypes<Idiom>('os.Getenv os.LookupEnv', 'variable'),
      ...forTypes<Idiom>(
        'viper.GetString viper.Get v.GetString config.GetString cfg.GetString conf.GetString flag.String',
        'setting',
      ),
      'fmt.Sprintf': 'printf',
      'fmt.Fprintf': 'append-printf',
      'strings.ToLower': 'lower-case',
      'strings.ToUpper': 'upper-case',
      'strings.TrimLeft': 'trim-start',
      'strings.TrimRight': 'trim-end',
      'strings.TrimPrefix': 'strip-prefix',
      'strings.TrimSuffix': 'strip-suffix',
      'strings.Join': { idiom: 'join', order: [1, 0] },
      'net.JoinHostPort': 'host-port',
      '.ResolveReference': 'resolve',
      'cmp.Or': 'first',
    },
  },
};
