import t from 'tap';
import { extractFile } from '../../../broker/extract/extract-file.js';

t.test('a type whose methods return the type itself gives few constants', async (t) => {
  const methods = Array.from({ length: 12 }, (_, at) => `func (l Labels) With${at}() Labels { return l }`);
  const text = `package labels\ntype Labels struct {}\nfunc (l Labels) Host() string { return "a.net" }\n${methods.join('\n')}`;
  const paths = (await extractFile({ path: 'labels.go', text }, 'constants')).map((fact) => fact.path.join('.'));
  t.ok(paths.includes('Labels.Host'));
  t.ok(paths.length < 10, `${paths.length} constants`);
});
