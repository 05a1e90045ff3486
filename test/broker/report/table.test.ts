import t from 'tap';
import { layOut } from '../../../broker/report/columns.js';
import { ProgressLine } from '../../../broker/report/progress.js';
import { writeTable } from '../../../broker/report/table.js';
import type { LocalInventory } from '../../../shared/inventory/local.js';

const evidence = [{ repository: 'shop', file: 'pay.js', line: 2, reason: 'called-host' as const }];
const INVENTORY: LocalInventory = {
  schemaVersion: 1,
  repositories: [{ name: 'shop' }],
  components: [
    { id: 'a', kind: 'service', name: 'cart', hosts: [], routes: [{ method: 'GET', path: '/' }], evidence },
    { id: 'b', kind: 'datastore', name: 'db', catalog: 'postgresql', hosts: [], evidence },
    { id: 'c', kind: 'third_party', name: 'Stripe', category: 'payment', hosts: ['api.stripe.com'], evidence },
  ],
  connections: ['b', 'c'].map((to) => ({ from: 'a', to, evidence })),
  data: [{ type: 'email', component: 'a', evidence }],
  flows: [
    { type: 'email', from: 'a', to: 'c', evidence },
    { type: 'password', from: 'a', to: 'log', protection: 'hashed', evidence },
  ],
  candidates: [],
  skipped: [{ repository: 'shop', file: '\x1b[2J.js', reason: 'binary' }],
  stats: { files: 3, parsed: 2, cached: 0 },
};

t.equal(
  writeTable(INVENTORY, { colour: false }),
  `Services (1)
  NAME  TALKS TO    ROUTES  EVIDENCE
  cart  db, Stripe  1       pay.js:2

Data stores (1)
  NAME  PRODUCT     USED BY  EVIDENCE
  db    postgresql  cart     pay.js:2

Third parties (1)
  NAME    CATEGORY  HOSTS           USED BY  EVIDENCE
  Stripe  payment   api.stripe.com  cart     pay.js:2

Personal data held (1)
  BY    TYPES
  cart  email

Personal data sent (2)
  FROM  TO      TYPES              EVIDENCE
  cart  log     password (hashed)  pay.js:2
  cart  Stripe  email              pay.js:2

Skipped (1)
  FILE          REASON
  \\u001b[2J.js  binary

1 service, 1 data store, 1 third party, 2 connections
3 files in 1 repository: 2 read, 0 cached, 1 skipped
`,
);

t.test('a narrow terminal shortens places at their start, and counts wide characters twice', async (t) => {
  const rows = [
    ['用户', ['alpha', 'beta', 'gamma', 'delta'], { place: 'src/main/java/Pay.java:12' }],
    ['cart', [], ''],
  ];
  t.strictSame(layOut(['A', 'B', 'C'], rows, 38), [
    'A     B                C',
    '用户  alpha, beta,     …va/Pay.java:12',
    '      gamma, delta',
    'cart',
  ]);
});

t.test('progress shows only on a long scan', async (t) => {
  const progress = { repository: 'shop', done: 1, total: 9, repositoriesDone: 0, repositories: 1 };
  const shown = (isTTY: boolean) => {
    const written: string[] = [];
    let now = 0;
    const line = new ProgressLine({ isTTY, write: (text) => written.push(text) }, () => now);
    for (now of [100, 6000, 6001]) line.show(progress);
    line.clear();
    return written;
  };
  process.env.TERM = 'xterm';
  t.strictSame(shown(false), ['Scanning shop: 1 of 9 files\n']);
  t.strictSame(shown(true), ['\rScanning shop: 1 of 9 files\x1b[K', '\r\x1b[K']);
});
