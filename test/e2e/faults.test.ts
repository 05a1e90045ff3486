import t from 'tap';
import { FAULTS, startSystem } from '../support/faults.js';

t.test('no reader sees half a snapshot, nothing acknowledged is lost, and the aggregator converges', async (t) => {
  const system = await startSystem(t, 1);
  for (const fault of FAULTS) if (!(await t.resolves(system.survive(fault), fault))) return;
  t.ok(system.totals.acknowledgements >= FAULTS.length && system.totals.reads >= FAULTS.length);
  t.equal(await system.terminate(), 0, 'SIGTERM ends the broker cleanly');
});
