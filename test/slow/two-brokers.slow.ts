// Needs checkouts of getfider/fider and shopizer-ecommerce/shopizer, as `fider` and `shopizer` in $REPOSITORIES.
import { join } from 'node:path';
import t from 'tap';
import { startAggregator } from '../support/aggregator.js';
import { KEY_TEXT } from '../support/findings.js';
import { temporaryFolder } from '../support/folders.js';
import { runPortolan, sentMessages } from '../support/portolan.js';

const { REPOSITORIES = '' } = process.env;

t.test('two brokers, one aggregator', { skip: !REPOSITORIES && 'NOT TESTED: REPOSITORIES is not set' }, async (t) => {
  const aggregator = await startAggregator(t);
  const brokers = ['fider', 'shopizer'].map((name) => ({ path: join(REPOSITORIES, name), state: temporaryFolder(t) }));
  const env = { PORTOLAN_KEY: KEY_TEXT, PORTOLAN_TOKEN: await aggregator.token('broker') };
  const round = () =>
    Promise.all(
      brokers.map(async ({ path, state }) => {
        const before = sentMessages(state).length;
        const { code, stdout } = await runPortolan(
          t,
          ['broker', path, '--aggregator', aggregator.url, '--state', state, '--once'],
          env,
        );
        t.comment(stdout.trim());
        return [
          code,
          ...new Set(
            sentMessages(state)
              .slice(before)
              .map(({ kind }) => kind),
          ),
        ].join();
      }),
    );

  t.strictSame(await round(), ['0,hello,offer,update', '0,hello,offer,update']);
  const inventory = await aggregator.inventory();
  const products = [...new Set(inventory.components.flatMap(({ catalog }) => catalog ?? []))];
  t.comment(products.join(' '));
  const expected = ['postgresql', 'amazon-s3', 'amazon-ses', 'mailgun', 'mysql', 'stripe', 'paypal', 'braintree'];
  t.strictSame(
    expected.filter((id) => !products.includes(id)),
    [],
  );
  t.notMatch(JSON.stringify(inventory), /fider|shopizer/i);

  t.strictSame(await round(), ['0,hello,offer', '0,hello,offer']);
  t.strictSame((await aggregator.inventory()).components, inventory.components);
});
