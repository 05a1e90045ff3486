// Gathers what a scan decided about one host, package, key, file or component.
import { posix, relative, resolve, sep } from 'node:path';
import { productById } from '../../shared/catalog/index.js';
import type { Component, Graph } from '../../shared/inventory/document.js';
import type { LocalFinding, SourcePlace } from '../../shared/inventory/local.js';
import { REASONS } from '../../shared/inventory/reasons.js';
import { entryId } from '../../shared/link/ends.js';
import { addressesIn } from '../classify/addresses/address.js';
import { isWithin } from '../classify/addresses/host.js';
import { namesIn } from '../classify/dismiss/suppress.js';
import { DISMISSALS, type Judged } from '../classify/verdict.js';
import type { Repository } from '../discover/repositories.js';
import type { LeftOut } from '../discover/selection.js';
import type { Inspection } from '../scan/inspect.js';

export interface Inspected extends Inspection {
  repository: Repository;
}

/** One place, and what became of it. Places with the same `outcome` are listed together. */
export interface Answer {
  outcome: string;
  repository: string;
  file: string;
  line?: number;
  /** For a flow, the path that leads to the place. */
  steps?: SourcePlace['steps'];
}

const KINDS = { service: 'service', datastore: 'data store', third_party: 'third party', internal: 'internal host' };

export function whyLeftOut(leftOut: LeftOut): string {
  switch (leftOut.why) {
    case 'role':
      return `files of the role "${leftOut.role}" are left out (--include ${leftOut.role} scans them)`;
    case 'excluded':
      return `the config excludes "${leftOut.glob}"`;
    case 'not-a-file':
      return 'it is a link, or missing from the disk';
    case 'no-reader':
      return 'no reader knows this kind of file';
  }
}

/** `instance` names the store or tool that the finding leads to, which it knows only as a product. */
function claimOf(finding: LocalFinding, instance?: string): string {
  switch (finding.kind) {
    case 'component':
      return `the ${KINDS[finding.role]} ${finding.name}`;
    case 'route':
      return `a route of ${finding.component}`;
    case 'forward':
      return 'a gateway rule';
    case 'data':
      return `${entryId(finding.type)} held by ${finding.component}`;
    case 'candidate':
      return `the candidate ${finding.host}`;
    default: {
      const { to } = finding;
      const product = 'product' in to ? entryId(to.product) : undefined;
      const name = product
        ? (productById(product)?.name ?? product)
        : 'name' in to
          ? to.name
          : 'host' in to
            ? to.host
            : 'a log';
      return `${finding.kind === 'flow' ? `a flow of ${entryId(finding.type)}` : 'a connection'} from ${finding.from} to ${instance ?? name ?? ''}`;
    }
  }
}

function answersOn(
  inspected: Inspected,
  wantsFinding: (finding: LocalFinding) => boolean,
  wantsVerdict: (judged: Judged) => boolean,
  instanceOf?: (finding: LocalFinding) => string | undefined,
): Answer[] {
  const { findings, suppressed, judged } = inspected.analysis;
  const at = ({ file, line, steps }: SourcePlace, outcome: string): Answer => ({
    outcome,
    repository: inspected.repository.name,
    file,
    line,
    ...(steps && { steps }),
  });
  return [
    ...findings
      .filter(wantsFinding)
      .map((finding) =>
        at(finding.place, `Reported as ${claimOf(finding, instanceOf?.(finding))}: ${REASONS[finding.reason]}`),
      ),
    ...suppressed
      .filter(({ finding }) => wantsFinding(finding))
      .map(({ finding, by: [rule] }) =>
        at(
          finding.place,
          `Suppressed ${claimOf(finding)}, by line ${rule?.line ?? '?'} of the config: ${rule?.reason ?? ''}`,
        ),
      ),
    ...judged
      .filter(wantsVerdict)
      .flatMap(({ subject, place, verdict }) =>
        verdict.kind === 'dismissed' ? at(place, `Not reported, ${subject}: ${DISMISSALS[verdict.why]}`) : [],
      ),
  ];
}

/** The file that a subject names, relative to the repository or to the working folder. */
function fileNamed(subject: string, { repository, facts, leftOut }: Inspected): string | undefined {
  const names = [posix.normalize(subject), relative(repository.source.path, resolve(subject)).replaceAll(sep, '/')];
  return names.find((name) => leftOut.has(name) || facts.paths.includes(name));
}

export function aboutFile(subject: string, inspected: Inspected): Answer[] {
  const file = fileNamed(subject, inspected);
  if (file === undefined) return [];
  const about = (outcome: string): Answer => ({ outcome, repository: inspected.repository.name, file });
  const leftOut = inspected.leftOut.get(file);
  if (leftOut) return [about(`Not scanned: ${whyLeftOut(leftOut)}`)];
  const isHere = ({ place }: { place: SourcePlace }): boolean => place.file === file;
  const answers = [
    ...inspected.result.skipped
      .filter((skipped) => skipped.file === file)
      .map(({ reason, detail }) => about(`Skipped: ${reason}${detail ? ` (${detail})` : ''}`)),
    ...answersOn(inspected, isHere, isHere),
  ];
  return answers.length > 0 ? answers : [about('Scanned, and nothing was found in it')];
}

/** A URL is asked about by its host. */
export function nameIn(subject: string): string {
  return ((subject.includes('://') && addressesIn(subject)[0]?.host) || subject).toLowerCase();
}

/** Tells which of these instances of products a connection or flow leads to. */
function instanceFinder(
  instances: Component<SourcePlace>[],
  repository: string,
  graph: Graph<SourcePlace>,
): (finding: LocalFinding) => string | undefined {
  const names = new Map<string, string>();
  for (const { id, name, catalog } of instances) {
    const links = [...graph.connections, ...graph.flows].filter(({ to }) => to === id);
    for (const place of links.flatMap(({ evidence }) => evidence)) {
      if (place.repository === repository) names.set(`${catalog} ${place.file}:${place.line}`, name);
    }
  }
  return (finding) =>
    'to' in finding && 'product' in finding.to
      ? names.get(`${entryId(finding.to.product)} ${finding.place.file}:${finding.place.line}`)
      : undefined;
}

/** About a host with its subdomains, a package, a key, a data type, or a component by any of its names. */
export function aboutName(name: string, inspected: Inspected, graph: Graph<SourcePlace>): Answer[] {
  const isNamed = (other: string | undefined): boolean => other !== undefined && isWithin(other.toLowerCase(), name);
  const named = graph.components.filter((each) => [each.name, each.catalog].some(isNamed));
  // One database among several must not answer for all that run the same product.
  const isInstance = (each: Component<SourcePlace>): boolean =>
    !isNamed(each.catalog) &&
    graph.components.some((other) => other.catalog === each.catalog && !named.includes(other));
  const names = new Set([
    name,
    ...named.flatMap((each) => [each.name.toLowerCase(), isInstance(each) ? name : (each.catalog ?? name)]),
  ]);
  const instanceOf = instanceFinder(
    named.filter(({ catalog }) => !isNamed(catalog)),
    inspected.repository.name,
    graph,
  );
  const isAbout = ({ subject }: Judged): boolean =>
    isNamed(subject) ||
    subject
      .toLowerCase()
      .split(/[^a-z\d]+/)
      .includes(name);
  const places = new Set(inspected.analysis.judged.filter(({ subject }) => isNamed(subject)).map(({ place }) => place));
  return answersOn(
    inspected,
    (finding) =>
      places.has(finding.place) ||
      instanceOf(finding) !== undefined ||
      ('type' in finding && entryId(finding.type) === name) ||
      (finding.kind !== 'route' && namesIn(finding).some((each) => names.has(each.toLowerCase()) || isNamed(each))),
    isAbout,
    instanceOf,
  );
}
