import { join } from 'node:path';
import t from 'tap';
import { checkout, mirror } from '../../support/git.js';
import { runPortolan } from '../../support/portolan.js';

const folder = t.testdir({
  shop: {
    'pay.js': [
      `fetch('https://bob:hunter2@api.stripe.com/v1/charges?key=hunter2');`,
      `window.open('https://stripe.com/pricing');`,
      `fetch('https://api.parcelo.net/labels');`,
      `// https://old.ledgerly.net`,
    ].join('\n'),
    'pay.test.js': `fetch('https://api.twilio.com');`,
  },
  'config.yaml': 'suppress:\n  - host: parcelo.net\n    reason: ours\n  - component: sentry\n    reason: gone\n',
});

async function explain(subject: string, ...flags: string[]) {
  const { code, stdout } = await runPortolan(t, ['explain', subject, join(folder, 'shop'), '--no-cache', ...flags]);
  return code === 0 ? stdout.trimEnd().split('\n') : code;
}

t.test('a host: each place with its verdict, and no credentials', async (t) => {
  t.same(await explain('stripe.com'), [
    'Reported as a connection from shop to Stripe: the address belongs to a product in the catalog.',
    '  pay.js:1',
    `      fetch('https://***@api.stripe.com/v1/charges?***');`,
    '',
    'Not reported, stripe.com: it is a link or picture that is only shown to people.',
    '  pay.js:2',
    `      window.open('https://stripe.com/pricing');`,
  ]);
});

t.test('a host that no detector saw', async (t) => {
  t.match((await explain('https://old.ledgerly.net/x')).slice(0, 2), [
    /^Not reported: it stands in a comment/,
    '  pay.js:4',
  ]);
  t.match((await explain('twilio')).slice(0, 2), [/the role "test" are left out/, '  pay.test.js:1']);
  t.match(await explain('nowhere.net'), [/^No file is called nowhere.net or mentions it/]);
  t.equal(
    (await explain('api.sendgrid.com'))[1],
    'It belongs to SendGrid, which an SDK or a key can show too. Ask about sendgrid.',
  );
});

t.test('a file', async (t) => {
  t.same(await explain('pay.test.js'), [
    'Not scanned: files of the role "test" are left out (--include test scans them).',
    '  pay.test.js',
  ]);
});

t.test('a suppression is named with its reason, and an unused one is reported', async (t) => {
  const config = ['--config', join(folder, 'config.yaml')];
  t.equal(
    (await explain('parcelo.net', ...config))[0],
    'Suppressed a connection from shop to api.parcelo.net, by line 2 of the config: ours.',
  );
  const { stdout, stderr } = await runPortolan(t, [
    'scan',
    join(folder, 'shop'),
    '--no-cache',
    '-f',
    'json',
    ...config,
  ]);
  t.same(
    JSON.parse(stdout).components.map(({ name }) => name),
    ['shop', 'Stripe'],
  );
  t.match(stderr, /^portolan: warning: .*config.yaml: line 4: this suppression matched nothing.\n$/);
});

t.test('a mirror gives its lines, and the command ends', async (t) => {
  const origin = checkout(join(folder, 'origin'), { 'pay.js': `fetch('https://api.stripe.com/v1');` });
  const bare = mirror(origin, join(folder, 'pay.git'));
  t.match(await runPortolan(t, ['explain', 'stripe', bare, '--no-cache']), {
    code: 0,
    stdout: `pay.js:1\n      fetch('https://api.stripe.com/v1');`,
  });
});

t.test('one database among several of a product answers only for itself', async (t) => {
  const bank = checkout(join(folder, 'bank'), {
    '.env': 'LEDGER_URL=postgresql://ledger-db:5432/a\nPEOPLE_URL=postgresql://people-db:5432/b\n',
  });
  const about = async (subject: string) => (await runPortolan(t, ['explain', subject, bank, '--no-cache'])).stdout;
  t.same((await about('ledger-db')).trimEnd().split('\n'), [
    'Reported as a connection from bank to ledger-db: a connection string names the kind of store.',
    '  .env:1',
    '      LEDGER_URL=postgresql://ledger-db:5432/a',
  ]);
  t.match(await about('postgresql'), /\.env:1[^]*\.env:2/);
});
