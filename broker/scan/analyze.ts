// Turns one repository's facts into its findings.
import type { LocalFinding } from '../../shared/inventory/local.js';
import { schemaRoutes } from '../classify/calls/apis.js';
import { connectionsByRoute } from '../classify/calls/by-route.js';
import { clientFindings } from '../classify/calls/clients.js';
import { grpcFindings } from '../classify/calls/grpc.js';
import { queueFindings } from '../classify/calls/queues.js';
import { routeFindings } from '../classify/calls/routes.js';
import { classify, type Classification } from '../classify/classify.js';
import { customFindings } from '../classify/custom.js';
import { dataFindings } from '../classify/data/data.js';
import { suppress, type Suppressed } from '../classify/dismiss/suppress.js';
import { componentFindings, resourceFindings } from '../classify/topology/components.js';
import { deploymentFindings } from '../classify/topology/deployment.js';
import { gatewayFindings } from '../classify/topology/gateways.js';
import { platformFindings } from '../classify/topology/platform.js';
import type { Judged } from '../classify/verdict.js';
import type { CutShort } from '../flows/program.js';
import { flowFindings } from '../flows/stage.js';
import { createContext, type AnalysisInput, type Context } from './context.js';

type Findings = LocalFinding[] | Promise<LocalFinding[]>;

const STAGES: ((context: Context, classification: Classification) => Findings)[] = [
  componentFindings,
  resourceFindings,
  deploymentFindings,
  platformFindings,
  gatewayFindings,
  routeFindings,
  grpcFindings,
  clientFindings,
  queueFindings,
  customFindings,
  (_context, classification) => classification.findings(),
];

/** Each of these reads the routes and connections that were found before it. */
const LATER_STAGES: ((context: Context, earlier: readonly LocalFinding[]) => Findings)[] = [
  schemaRoutes,
  connectionsByRoute,
  dataFindings,
];

export interface Analysis {
  findings: LocalFinding[];
  /** The verdict on every host, package and key that was seen. */
  judged: readonly Judged[];
  suppressed: Suppressed[];
  cutShort: CutShort[];
}

export async function analyze(input: AnalysisInput): Promise<Analysis> {
  const context = createContext(input);
  const classification = await classify(context);
  let found: LocalFinding[] = [];
  for (const stage of STAGES) found = found.concat(await stage(context, classification));
  for (const stage of LATER_STAGES) found = found.concat(await stage(context, found));
  const { flows, cutShort } = await flowFindings(context, classification, found);
  const all = found.concat(flows);
  const unique = new Map([...all, ...classification.implied(all)].map((finding) => [JSON.stringify(finding), finding]));
  return { ...suppress([...unique.values()], context), judged: classification.judged, cutShort };
}
