import type { Queries } from '../store/database.js';
import { RequestError } from '../store/errors.js';
import { withLabels } from '../store/labels.js';
import { readOrganization, type Organization } from '../store/organizations.js';
import type { Call } from './route.js';

type Reading<Result> = (sql: Queries, organization: Organization) => Promise<Result>;

/** Reads the caller's organization at one moment, with revealed names filled in. */
export function readStored<Result>({ database, caller }: Call, work: Reading<Result>): Promise<Result> {
  return database.read(async (sql) => {
    const organization = await readOrganization(sql, caller.organization);
    return withLabels(sql, organization.inventory, await work(sql, organization));
  });
}

/** The same for the merged graph, which first takes in every update that has been acknowledged. */
export async function readLinked<Result>(call: Call, work: Reading<Result>): Promise<Result> {
  await call.linker.catchUp(call.caller.organization).catch((err: unknown) => {
    if (err instanceof RequestError) throw err;
    call.log.error({ err }, 'could not link');
    throw new RequestError(503, "The latest updates could not be linked. The aggregator's log has the cause.");
  });
  return readStored(call, work);
}
