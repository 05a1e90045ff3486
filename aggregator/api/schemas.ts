// The values that requests and answers are made of. One with an `id` becomes a named schema in the OpenAPI document.
import { z } from 'zod';
import { METHODS } from '../../shared/inventory/findings.js';
import { REASONS, SKIP_REASONS } from '../../shared/inventory/reasons.js';
import { SENSITIVITIES } from '../../shared/taxonomy/data-type.js';

const hex = (digits: number): z.ZodString =>
  z.string().regex(new RegExp(`^[0-9a-f]{${digits}}$`), `Expected ${digits} hexadecimal digits`);

export const pseudonym = hex(32);
export const recordId = hex(16);
export const publicId = z.string().regex(/^[\w.-]{1,64}$/, 'Expected an id');
export const time = z.iso.datetime();
export const moment = z
  .union([z.iso.date(), z.iso.datetime({ offset: true })], 'Expected a date such as 2030-01-31 or 2030-01-31T12:00:00Z')
  .transform((text) => Date.parse(text));
export const flag = z.enum(['true', 'false']).transform((text) => text === 'true');
export const count = z.number().int().min(0);

const KINDS = ['service', 'datastore', 'third_party', 'internal'] as const;
export const kind = z.enum(KINDS);
export const endKind = z.enum([...KINDS, 'log']);
export const sensitivity = z.enum([...SENSITIVITIES, 'unknown']);
export const skipReason = z.enum(SKIP_REASONS);
const reason = z.enum(Object.keys(REASONS)).meta({ id: 'Reason' });
const names = z.array(z.string());

export const evidence = z.object({ repository: z.string(), id: pseudonym, reason }).meta({ id: 'Evidence' });

const identity = {
  id: z.string(),
  kind,
  name: z.string(),
  catalog: z.string().optional(),
  category: z.string().optional(),
};
const end = z.object({ ...identity, kind: endKind }).meta({ id: 'End' });
const component = {
  ...identity,
  hosts: names,
  routes: z.array(z.object({ method: z.enum(METHODS), path: z.string() })).optional(),
};
const queues = names.optional();
const subjects = names.optional();
const protection = z.enum(['hashed', 'encrypted']).optional();
const type = z.string();

const listOf = (fields: z.ZodRawShape): z.ZodType => z.array(z.object({ ...fields, evidence: z.array(evidence) }));

export const inventory = z
  .object({
    schemaVersion: z.literal(1),
    repositories: z.array(
      z.object({ name: z.string(), commit: z.string().optional(), stale: z.literal(true).optional() }),
    ),
    components: listOf(component),
    connections: listOf({ from: z.string(), to: z.string(), queues }),
    data: listOf({ type, component: z.string(), subjects }),
    flows: listOf({ type, from: z.string(), to: z.string(), protection }),
    candidates: listOf({ host: z.string(), reason }),
    skipped: z.array(z.object({ repository: z.string(), file: z.string(), reason: skipReason })),
    stats: z.object({ files: count, parsed: count, cached: count }),
  })
  .meta({ id: 'Inventory' });

const seen = { id: z.string(), firstSeen: time };
const FIELDS = {
  components: { ...seen, ...component },
  connections: { ...seen, from: end, to: end, queues },
  data: { ...seen, type, sensitivity, component: end, subjects },
  flows: { ...seen, type, sensitivity, from: end, to: end, protection },
  candidates: { ...seen, host: z.string(), reason },
};
const counted = (id: string, fields: z.ZodRawShape): z.ZodType =>
  z.object({ ...fields, repositoryCount: count, evidenceCount: count }).meta({ id });

export const ENTRIES = {
  components: counted('Component', FIELDS.components),
  connections: counted('Connection', FIELDS.connections),
  data: counted('HeldData', FIELDS.data),
  flows: counted('Flow', FIELDS.flows),
  candidates: counted('Candidate', FIELDS.candidates),
};

export const changedSection = z.enum(['components', 'connections', 'data', 'flows']);
export const action = z.enum(['added', 'removed']);

export const change = z
  .union(
    changedSection.options.map((section) =>
      z.object({
        id: z.string(),
        at: time,
        action,
        section: z.literal(section),
        repositoryKey: pseudonym.optional().describe('The repository in which it appeared or disappeared.'),
        entry: z.object(FIELDS[section]),
      }),
    ),
  )
  .meta({ id: 'Change' });

export const problem = z
  .object({ error: z.object({ status: count, message: z.string(), advice: z.string().optional() }) })
  .meta({ id: 'Problem' });
