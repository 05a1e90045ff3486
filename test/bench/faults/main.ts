// Many rounds of the fault test. Each takes a fault at random.
import { parseArgs } from 'node:util';
import fc from 'fast-check';
import { FAULTS, startSystem } from '../../support/faults.js';
import { owning, printMachine, report } from '../run.js';

const { values: flags } = parseArgs({
  options: { rounds: { type: 'string', default: '200' }, seed: { type: 'string', default: '1' } },
});
const [rounds, seed] = [Number(flags.rounds), Number(flags.seed)];
if (!(rounds >= 1 && Number.isInteger(rounds + seed))) throw new Error('--rounds and --seed take whole numbers.');

printMachine();
await owning(async (owner) => {
  const system = await startSystem(owner, seed);
  const faults = fc.sample(fc.noBias(fc.constantFrom(...FAULTS)), { seed, numRuns: rounds });
  for (const [round, fault] of faults.entries()) {
    console.error(`round ${round + 1}: ${fault}`);
    await system.survive(fault);
  }
  for (const fault of FAULTS) report(fault, `${faults.filter((each) => each === fault).length} rounds survived`);
  report('inventories read and found whole', String(system.totals.reads));
  report('acknowledgements kept', String(system.totals.acknowledgements));
  const code = await system.terminate();
  report('exit code after SIGTERM', String(code), code === 0);
});
