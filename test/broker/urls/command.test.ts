import { readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { OutputFormatter } from '../../../broker/urls/index.js';
import { packagePath } from '../../../shared/package-path.js';
import { temporaryFolder, writeFiles } from '../../support/folders.js';
import { startProgram } from '../../support/portolan.js';

const out = temporaryFolder(t);
const cwd = writeFiles(realpathSync(temporaryFolder(t)), {
  'a.js': '\ufeff// https://c.io\r\nf("https://a.io/x,y", "http://localhost");\r\n',
  '=b.cs': Buffer.from('\ufeffvar u = "https://b.io";', 'utf16le'),
  'lib/empty.go': '',
  'lib/logo.png': Buffer.from('\x89PNG\0\0\0\x01 http://ns.io/x ', 'latin1'),
  '.hidden/h.js': '"https://h.io"',
  '.patterns': '# Only these.\n\nlib/**\n',
});
symlinkSync('a.js', join(cwd, 'link.js'));
const run = (...args: string[]) =>
  startProgram(t, process.execPath, [packagePath('dist/portolan.js'), 'urls', ...args], { cwd }).ended;
const urls = async (...args: string[]) => (await run('-f', 'csv', ...args)).stdout.match(/https?:[^"\n]+/g);

t.test('JSON, with messages apart from it', async (t) => {
  const { code, stdout, stderr } = await run('--format', 'json');
  const file = (name: string, ...urls: object[]) => ({ file: join(cwd, name), urlCount: urls.length, urls });
  t.strictSame([code, stderr], [0, 'Processed 4 file(s), found 3 URL(s)\n']);
  t.strictSame(JSON.parse(stdout), {
    summary: { totalFiles: 4, totalUrls: 3, uniqueUrls: 3 },
    files: [
      file('=b.cs', { url: 'https://b.io', line: 1, column: 10, start: 9, end: 21 }),
      file('a.js', { url: 'https://a.io/x,y', line: 2, column: 4, start: 21, end: 37 }),
      file('lib/empty.go'),
      file('lib/logo.png', { url: 'http://ns.io/x', line: 1, column: 10, start: 9, end: 23 }),
    ],
  });
});

t.test('CSV, to a file, quietly, failing on a find', async (t) => {
  const file = join(out, 'urls.csv');
  t.strictSame(await run('-q', '-f', 'csv', '-o', file, '-e', 'lib', '--fail-on-error'), {
    code: 1,
    stdout: '',
    stderr: '',
  });
  t.equal(
    readFileSync(file, 'utf8'),
    `FilePath,FileName,LineNumber,ColumnPosition,URL\n${cwd}/=b.cs,'=b.cs,1,10,https://b.io\n${cwd}/a.js,a.js,2,4,"https://a.io/x,y"`,
  );
});

t.test('the table', async (t) => {
  const match = { url: 'https://a.io/\x1b[2J', line: 12, column: 3, start: 0, end: 0, sourceType: 'string' } as const;
  const log = t.createMock(console, { log: t.captureFn(() => undefined) });
  await new OutputFormatter({}, log).formatAndOutput([{ file: '/a/folder/with/a/long/name/b.js', urls: [match] }]);
  t.strictSame(log.log.args(), [
    [
      `┌──────────────────────────────┬────────────────────┬──────────┬──────────────────────────────────────────────────┐
│ FilePath                     │ FileName           │ Line:Col │ URL                                              │
├──────────────────────────────┼────────────────────┼──────────┼──────────────────────────────────────────────────┤
│ /a/folder/with/a/long/...    │ b.js               │ 12:3     │ https://a.io/\\u001b[2J                           │
└──────────────────────────────┴────────────────────┴──────────┴──────────────────────────────────────────────────┘`,
    ],
  ]);
});

t.test('choosing files and URLs', async (t) => {
  t.strictSame(await urls('--scan-file', '.patterns'), ['http://ns.io/x']);
  t.strictSame(await urls('--exclude-file', '.patterns', '-i', '*b.io', '--include-comments', '--include-non-fqdn'), [
    'https://c.io',
    'https://a.io/x,y',
    'http://localhost',
  ]);
  t.strictSame(await urls('-s', '.hidden/*', '*.{cs,none}', '--concurrency', '1'), ['https://h.io', 'https://b.io']);
});

t.test('finding nothing still gives a report', async (t) => {
  const { code, stdout, stderr } = await run('-s', 'none', '-f', 'json', '--results-only', '--fail-on-error');
  t.strictSame(
    [code, JSON.parse(stdout), stderr],
    [0, { summary: { totalFiles: 0, totalUrls: 0, uniqueUrls: 0 }, files: [] }, ''],
  );
});

t.test('every failure exits 1', async (t) => {
  const failures = {
    '--nope': 'unknown option',
    src: "--scan 'src/**'",
    '-f xml': 'Invalid output format: xml',
    '--concurrency many': 'Concurrency must be >= 1',
    '--scan-file none': 'Cannot read none',
    '-o none/out': 'its folder does not exist',
  };
  for (const [args, stderr] of Object.entries(failures))
    t.match(await run(...args.split(' ')), { code: 1, stdout: /^$/, stderr });
});
