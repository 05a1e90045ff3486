// An invented organization of 2,000 components, the same each time.
import type { Claim, Target } from '../../shared/inventory/findings.js';
import type { LocalInventory, LocalRepository } from '../../shared/inventory/local.js';
import { link } from '../../shared/link/index.js';

const TEAMS = ['billing', 'search', 'identity', 'catalog', 'shipping', 'growth', 'support', 'risk', 'ads', 'media'];
const VENDORS = ['stripe', 'twilio', 'sendgrid', 'sentry', 'segment', 'zendesk'];
const STORES = ['postgresql', 'redis', 'mongodb'];
const TYPES = ['email', 'phone', 'payment_card', 'person_name'];
const SERVICES = 1200;

const nameOf = (n: number) => `${TEAMS[n % TEAMS.length]}-${Math.floor(n / TEAMS.length)}`;
const host = (n: number): Target<string> => ({ kind: 'host', host: nameOf(n % SERVICES), shared: true, path: [] });

function claimsOf(n: number): Claim<string>[] {
  const from = nameOf(n);
  const vendor: Target<string> = { kind: 'vendor', product: { builtin: VENDORS[n % 6]! }, role: 'third_party' };
  const domain = `partner-${n % 194}.com`;
  const targets: Target<string>[] = [
    host(n * 11 + 10),
    host((n % 30) + 10),
    n % 4 ? { kind: 'domain', domain, host: domain, path: [] } : host(n * 7 + 3),
    n % 5 ? { kind: 'domain', domain, host: domain, path: [] } : vendor,
    ...(n % 2 ? [{ kind: 'store', product: { builtin: STORES[n % 3]! }, shared: false } as const] : []),
  ];
  const flow = { kind: 'flow', from, to: vendor, type: { builtin: TYPES[n % 4]! }, protection: 'none' } as const;
  return [
    { kind: 'component', name: from, role: 'service', built: true, hosts: [from] },
    ...targets.map((to) => ({ kind: 'connection', from, to }) as const),
    ...(n % 25 ? [] : [flow]),
  ];
}

export function largeInventory(repositoryCount: number): LocalInventory {
  const repositories = Array.from({ length: repositoryCount }, (_, index): LocalRepository => {
    const name = `${nameOf(index)}-repo`;
    const services = Array.from({ length: SERVICES / repositoryCount }, (_, n) => n * repositoryCount + index);
    const place = { file: 'main.go', line: 1 };
    return {
      key: name,
      name,
      findings: services.flatMap(claimsOf).map((claim) => ({ ...claim, reason: 'called-host', place })),
    };
  });
  return {
    schemaVersion: 1,
    repositories: repositories.map(({ name }) => ({ name })),
    ...link(repositories),
    skipped: [],
    stats: { files: SERVICES, parsed: SERVICES, cached: 0 },
  };
}
