// Small inventories, linked from invented findings.
import type { SkippedFile } from '../../shared/inventory/document.js';
import type { Claim, Protection, Target } from '../../shared/inventory/findings.js';
import type { LocalFinding, LocalInventory, Step } from '../../shared/inventory/local.js';
import { link } from '../../shared/link/index.js';

type To = Target<string>;

export const vendor = (id: string, role: 'third_party' | 'datastore' = 'third_party'): To => ({
  kind: 'vendor',
  product: { builtin: id },
  role,
});
export const domain = (name: string, host = `api.${name}`): To => ({ kind: 'domain', domain: name, host, path: [] });
export const store = (id: string): To => ({ kind: 'store', product: { builtin: id }, shared: false });
export const LOG = { kind: 'log' } as const;

const service = (name: string): Claim<string> => ({
  kind: 'component',
  name,
  role: 'service',
  built: true,
  hosts: [],
});
export const calls = (from: string, to: To): Claim<string> => ({ kind: 'connection', from, to });
const holds = (component: string, type: string, subject?: string): Claim<string> => ({
  kind: 'data',
  component,
  type: { builtin: type },
  subject,
});
export const sends = (
  from: string,
  type: string,
  to: To | typeof LOG,
  protection: Protection = 'none',
): Claim<string> => ({
  kind: 'flow',
  from,
  to,
  type: { builtin: type },
  protection,
});

export function at(file: string, line: number, claim: Claim<string>, steps?: Step[]): LocalFinding {
  const reason = claim.kind === 'flow' ? 'data-flow' : claim.kind === 'component' ? 'manifest' : 'called-host';
  return { ...claim, reason, place: { file, line, ...(steps && { steps }) } };
}

export function inventoryOf(
  findings: LocalFinding[],
  skipped: Omit<SkippedFile, 'repository'>[] = [],
  name = 'shop',
): LocalInventory {
  return {
    schemaVersion: 1,
    repositories: [{ name }],
    ...link([{ key: name, name, findings }]),
    skipped: skipped.map((each) => ({ repository: name, ...each })),
    stats: { files: 4, parsed: 4, cached: 0 },
  };
}

export const SHOP = [
  at('go.mod', 1, service('checkout')),
  at('api.go', 3, { kind: 'route', component: 'checkout', method: 'POST', path: ['orders', null] }),
  at('user.go', 4, holds('checkout', 'religion', 'customer')),
  at('pay.go', 5, calls('checkout', vendor('stripe'))),
  at('pay.go', 9, sends('checkout', 'email', vendor('stripe')), [
    { file: 'api.go', line: 7, note: 'reads order.Email' },
    { file: 'pay.go', line: 9, note: 'sent by charge.New' },
  ]),
  at('pay.go', 12, sends('checkout', 'payment_card', LOG)),
  at('db.go', 2, calls('checkout', store('postgresql'))),
  at('db.go', 8, sends('checkout', 'password', store('postgresql'), 'hashed')),
];

/** Names that mean something to a page, a spreadsheet, a diagram or a terminal. */
export const AWKWARD_NAMES = [
  '</script><img src=x onerror=alert(1)><!--<script>',
  '=HYPERLINK("https://x.test","a");@SUM(A1)',
  '"]; n9 --> n1 %%{init}%% \\N \\" &amp; #quot;',
  '\x1b[2J\x9b31m\u202egnp.exe\nsecond line',
  '[link](https://x.test) ![i](x) **b** `c` | $$x$$ @team #1',
  '- 1. www.x.test fa:fa-car direction TB',
  'naïve 注文 {0}\\',
];

/** Each name as a service, a route, a file, a skipped file and a third party. */
export function awkwardInventory(): LocalInventory {
  const findings = AWKWARD_NAMES.flatMap((name) => [
    at(name, 1, service(name)),
    at(name, 2, { kind: 'route', component: name, method: 'GET', path: [name] }),
    at(name, 3, calls(name, domain(name, name))),
    at(name, 4, sends(name, 'email', domain(name, name)), [{ file: name, line: 4, note: name }]),
  ]);
  const skipped = AWKWARD_NAMES.map((name) => ({ file: name, reason: 'malformed' as const, detail: name }));
  return inventoryOf(findings, skipped, AWKWARD_NAMES[0]);
}
