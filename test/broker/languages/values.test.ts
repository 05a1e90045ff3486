import t from 'tap';
import { EXPECTED } from './values/cases.js';
import { show } from './values/show.js';
import { used } from './values/used.js';

/** The file of cases in `values/`, by extension. */
const LANGUAGES = {
  go: 'go',
  java: 'java',
  js: 'javascript',
  ts: 'javascript',
  tsx: 'javascript',
  py: 'python',
  rb: 'ruby',
  cs: 'csharp',
  php: 'php',
  kt: 'kotlin',
  rs: 'rust',
  scala: 'scala',
  swift: 'swift',
  c: 'c',
  cpp: 'cpp',
  sh: 'bash',
};

for (const [extension, name] of Object.entries(LANGUAGES)) {
  const { cases } = await import(`./values/${name}.js`);
  t.test(extension, async (t) => {
    for (const [id, expected] of Object.entries(EXPECTED)) {
      if (cases[id] !== null) t.strictSame(used(`a.${extension}`, cases[id]).map(show), [expected], id);
    }
  });
}
