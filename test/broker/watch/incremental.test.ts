import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { findRepositories } from '../../../broker/discover/repositories.js';
import { Scanner } from '../../../broker/scan/scanner.js';
import { Tracker } from '../../../broker/watch/tracker.js';
import { temporaryFolder, writeFiles } from '../../support/folders.js';
import { calling, checkout, commit, git, mirror } from '../../support/git.js';
import { followOptions, RecordingSink } from '../../support/sink.js';

/** Files whose findings depend on each other, through constants, settings, manifests, models and calls. */
const CONTENTS: Record<string, (name: string) => string> = {
  'web/host.js': (name) => `export const HOST = '${name}-labs.com';\n`,
  'web/pay.js': (name) => `import { HOST } from './host.js';\nfetch(\`https://${name}.\${HOST}/v1\`);\n`,
  'web/mail.js': (name) => `fetch(process.env.MAIL_URL + '/${name}', { body: user.email });\n`,
  'web/own.js': calling,
  'web/.env': (name) => `MAIL_URL=https://mail.${name}-labs.com\n`,
  'web/package.json': (name) => JSON.stringify({ name, scripts: { start: 'node pay.js' }, dependencies: { pg: '8' } }),
  'api/Hosts.java': (name) => `class Hosts { static final String TAX = "tax.${name}-labs.com"; }\n`,
  'api/Tax.java': (name) => `class Tax { void ask() { new URL("https://" + Hosts.TAX + "/${name}").openStream(); } }\n`,
  'api/User.java': (name) => `@Entity class User { String email; String ${name}; }\n`,
  'api/Signup.java': (name) =>
    `class Signup { Audit audit; void ${name}(User user) { audit.note(user.getEmail()); } }\n`,
  'api/Audit.java': (name) =>
    `class Audit { void note(String text) { ${name === 'red' ? '' : `log.info("${name}" + text);`} } }\n`,
  'compose.yaml': (name) => `services:\n  ${name}:\n    build: web\n  db:\n    image: postgres\n`,
  '.gitignore': (name) => (name === 'red' ? 'own.js\n' : ''),
};
const START = Object.fromEntries(Object.entries(CONTENTS).map(([path, make]) => [path, make('start')]));

const path = fc.constantFrom(...Object.keys(CONTENTS));
const anyPath = fc.oneof(path, fc.constantFrom('web/moved.js', 'test/own.js', 'api/Moved.java'));
const edit = fc.record({ kind: fc.constant('edit' as const), path, name: fc.constantFrom('red', 'tan', 'blue') });
const step = fc.oneof(
  { weight: 10, arbitrary: edit },
  fc.record({ kind: fc.constant('delete' as const), path: anyPath }),
  fc.record({ kind: fc.constant('rename' as const), path: anyPath, to: anyPath }),
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('commit' as const) }) },
  {
    weight: 2,
    arbitrary: fc.record({ kind: fc.constantFrom('rewind' as const, 'branch' as const, 'restart' as const) }),
  },
);

t.test('after any sequence of changes, the incremental inventory equals a fresh scan', async (t) => {
  const root = temporaryFolder(t);
  const shop = checkout(join(root, 'shop'), START);
  const first = git(shop, 'rev-parse', 'HEAD');
  const bare = mirror(shop, join(root, 'copy.git'));
  const sink = new RecordingSink();
  const options = followOptions(t, [root]);
  let tracker = new Tracker(options, sink);
  // It has no cache and no memory; only its workers are kept.
  const fresh = new Scanner({ ...options, state: undefined });
  t.teardown(() => [tracker, fresh].forEach((each) => each.close()));
  const outcomes = new Set<string>();
  const flows = new Set<string>();

  const steps = fc.sample(step, { seed: Number(process.env.SEED ?? 5), numRuns: Number(process.env.STEPS ?? 40) });
  for (const [index, each] of steps.entries()) {
    if (each.kind === 'edit') writeFiles(shop, { [each.path]: CONTENTS[each.path]!(each.name) });
    if (each.kind === 'delete') writeFiles(shop, { [each.path]: null });
    if (
      each.kind === 'rename' &&
      existsSync(join(shop, each.path)) &&
      !each.to.endsWith('.json') &&
      !each.to.endsWith('.yaml')
    ) {
      writeFiles(shop, { [each.path]: null, [each.to]: readFileSync(join(shop, each.path)) });
    }
    if (each.kind === 'commit') commit(shop);
    if (each.kind === 'rewind') git(shop, 'reset', '--hard', first);
    if (each.kind === 'branch') git(shop, 'checkout', '--force', '-B', `branch${index % 2}`, 'main');
    if (each.kind === 'restart') {
      tracker.close();
      tracker = new Tracker(options, sink);
    }
    git(shop, 'push', '--force', bare, 'HEAD:main');

    await tracker.survey();
    for (const tracked of tracker.tracked.values()) await tracker.update(tracked);
    const expected = [];
    for (const repository of (await findRepositories([root])).repositories) {
      const { key, name, commit, findings } = await fresh.scan(repository);
      expected.push({ key, name, commit, findings });
      outcomes.add(JSON.stringify(findings));
      flows.add(JSON.stringify(findings.filter(({ kind }) => kind === 'flow')));
    }
    const held = expected.map(({ key }) => sink.held.get(key)?.last?.repository);
    if (!t.strictSame([sink.held.size, ...held], [2, ...expected], `${index}: ${JSON.stringify(each)}`)) break;
  }
  t.ok(
    outcomes.size > 10 && flows.size > 2,
    `the changes gave ${outcomes.size} different results, and ${flows.size} of flows`,
  );
});
