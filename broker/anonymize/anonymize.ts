// The only door: nothing else makes anonymized values. Every field is copied by name, never by spreading, so a field
// that is added to the findings stays behind until it is handled here.
import type { SkippedFile } from '../../shared/inventory/document.js';
import type { Claim, Entry, Path, Target } from '../../shared/inventory/findings.js';
import type { LocalRepository, SourcePlace } from '../../shared/inventory/local.js';
import { printable } from '../../shared/terminal.js';
import { LIMITS } from '../../shared/wire/messages.js';
import type { AnonymousRepository, Item, Pseudonym } from '../../shared/wire/messages.js';
import type { Revealable } from '../config/config.js';
import type { NameKind, OrganizationKey } from './key.js';

/** What the pseudonyms of one repository stand for. It stays on the premises. */
export interface Meanings {
  names: Map<Pseudonym, { kind: NameKind; text: string }>;
  /** One claim made several times in a file has one id and several places. */
  places: Map<Pseudonym, SourcePlace[]>;
}

interface Anonymized {
  repository: AnonymousRepository;
  /** The findings, skipped files and labels. */
  items: Item[];
  meanings: Meanings;
}

/** The entry of the `reveal` setting that covers each kind. Paths and remotes have none, so they never leave. */
const REVEALED_BY = {
  repository: 'repository',
  commit: 'commit',
  component: 'service',
  host: 'host',
  route: 'route',
  queue: 'queue',
  product: 'custom',
  'data-type': 'custom',
} as const satisfies Partial<Record<NameKind, Revealable>>;

/** `also` is a further entry that covers this use of the name. */
type Hide = (kind: keyof typeof REVEALED_BY, text: string, also?: Revealable) => Pseudonym;

export function anonymize(
  local: LocalRepository,
  skipped: readonly Pick<SkippedFile, 'file' | 'reason'>[],
  key: OrganizationKey,
  reveal: readonly Revealable[] = [],
): Anonymized {
  const meanings: Meanings = { names: new Map(), places: new Map() };
  const labels = new Map<Pseudonym, string>();
  const known = new Map<string, Pseudonym>();
  const hide: Hide = (kind, text, also) => {
    let pseudonym = known.get(`${kind} ${text}`);
    if (!pseudonym) {
      pseudonym = key.pseudonym(kind, text);
      known.set(`${kind} ${text}`, pseudonym);
      meanings.names.set(pseudonym, { kind, text });
    }
    if (text && reveal.some((entry) => entry === REVEALED_BY[kind] || entry === also)) labels.set(pseudonym, text);
    return pseudonym;
  };

  const repository: AnonymousRepository = {
    key: key.pseudonym('repository-key', local.key),
    name: hide('repository', local.name),
    ...(local.commit !== undefined && { commit: hide('commit', local.commit) }),
    findings: [],
  };
  meanings.names.set(repository.key, { kind: 'repository-key', text: local.name });

  for (const finding of local.findings) {
    const claim = hideClaim(finding, hide);
    const id = key.pseudonym('place', local.key, finding.place.file, finding.reason, JSON.stringify(claim));
    const places = meanings.places.get(id);
    if (places) {
      places.push(finding.place);
    } else {
      meanings.places.set(id, [finding.place]);
      repository.findings.push({ ...claim, reason: finding.reason, place: { id } });
    }
  }

  const items: Item[] = repository.findings.map((finding) => ({ finding }));
  for (const { file, reason } of skipped) {
    const pseudonym = key.pseudonym('file', local.key, file);
    meanings.names.set(pseudonym, { kind: 'file', text: file });
    items.push({ skipped: { file: pseudonym, reason } });
  }
  for (const [name, text] of labels) items.push({ label: { name, text: labelText(text) } });
  return { repository, items, meanings };
}

function hideClaim(claim: Claim<string>, hide: Hide): Claim<Pseudonym> {
  switch (claim.kind) {
    case 'component':
      return {
        kind: 'component',
        name: hide('component', claim.name),
        role: claim.role,
        built: claim.built,
        ...(claim.product && { product: hideEntry('product', claim.product, hide) }),
        // Sorted afterwards: the order of the real names would tell how they compare.
        hosts: [...new Set(claim.hosts)].map((host) => hide('host', host)).sort(),
      };
    case 'route':
      return {
        kind: 'route',
        component: hide('component', claim.component),
        method: claim.method,
        path: hidePath(claim.path, hide),
      };
    case 'forward':
      return {
        kind: 'forward',
        ...(claim.gateway !== undefined && { gateway: hide('component', claim.gateway) }),
        ...(claim.host !== undefined && { host: hide('host', claim.host) }),
        prefix: hidePath(claim.prefix, hide),
        strip: claim.strip,
        to: hideTarget(claim.to, hide),
      };
    case 'connection':
      return {
        kind: 'connection',
        from: hide('component', claim.from),
        to: hideTarget(claim.to, hide),
        ...(claim.queue !== undefined && { queue: hide('queue', claim.queue) }),
      };
    case 'data':
      return {
        kind: 'data',
        component: hide('component', claim.component),
        type: hideEntry('data-type', claim.type, hide),
        ...(claim.subject !== undefined && { subject: claim.subject }),
      };
    case 'flow':
      return {
        kind: 'flow',
        from: hide('component', claim.from),
        to: claim.to.kind === 'log' ? { kind: 'log' } : hideTarget(claim.to, hide),
        type: hideEntry('data-type', claim.type, hide),
        protection: claim.protection,
      };
    case 'candidate':
      return { kind: 'candidate', host: hide('host', claim.host) };
  }
}

function hideTarget(target: Target<string>, hide: Hide): Target<Pseudonym> {
  switch (target.kind) {
    case 'component':
      return {
        kind: 'component',
        name: hide('component', target.name),
        ...(target.path && { path: hidePath(target.path, hide) }),
      };
    case 'host':
      return {
        kind: 'host',
        host: hide('host', target.host),
        ...(target.alias !== undefined && { alias: hide('host', target.alias) }),
        shared: target.shared,
        path: hidePath(target.path, hide),
      };
    case 'vendor':
      return {
        kind: 'vendor',
        product: hideEntry('product', target.product, hide),
        role: target.role,
        ...(target.host !== undefined && { host: hide('host', target.host) }),
      };
    case 'domain':
      return {
        kind: 'domain',
        domain: hide('host', target.domain, 'domain'),
        host: hide('host', target.host),
        path: hidePath(target.path, hide),
      };
    case 'store':
      return {
        kind: 'store',
        product: hideEntry('product', target.product, hide),
        ...(target.host !== undefined && { host: hide('host', target.host) }),
        ...(target.alias !== undefined && { alias: hide('host', target.alias) }),
        shared: target.shared,
      };
  }
}

/** The encoder checks built-in ids against the built-in lists. */
function hideEntry(kind: 'product' | 'data-type', entry: Entry<string>, hide: Hide): Entry<Pseudonym> {
  return 'builtin' in entry ? { builtin: entry.builtin } : { custom: hide(kind, entry.custom) };
}

function hidePath(path: Path<string>, hide: Hide): Path<Pseudonym> {
  return path.slice(0, LIMITS.pathSegments).map((segment) => (segment === null ? null : hide('route', segment)));
}

/** Plain text within the limit, cut between characters. */
function labelText(text: string): string {
  const bytes = Buffer.alloc(LIMITS.labelBytes);
  return bytes.toString('utf8', 0, bytes.write(printable(text)));
}
