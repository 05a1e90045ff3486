// Labels are the real names that brokers chose to reveal. Readers see them in place of the pseudonyms.
import { selectIn, type Queries } from './database.js';

const PSEUDONYM = /\b[0-9a-f]{32}\b/g;
/** These stay as they are, so that they can be passed back in a request. */
const IDENTIFIERS = new Set(['id', 'key', 'repositoryKey']);

function mapNames(value: unknown, change: (text: string) => string): unknown {
  if (typeof value === 'string') return change(value);
  if (Array.isArray(value)) return value.map((each) => mapNames(each, change));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, each]) => [name, IDENTIFIERS.has(name) ? each : mapNames(each, change)]),
  );
}

export async function withLabels<Value>(sql: Queries, inventory: number, value: Value): Promise<Value> {
  const query = sql.selectFrom('labels').select(['name', 'label']).where('inventory', '=', inventory);
  if (!(await query.limit(1).executeTakeFirst())) return value;
  const names = new Set<string>();
  mapNames(value, (text) => {
    for (const [name] of text.matchAll(PSEUDONYM)) names.add(name);
    return text;
  });
  const rows = await selectIn(names, (some) => query.distinct().where('name', 'in', some).orderBy('label').execute());
  const labels = new Map(rows.map(({ name, label }) => [name, label]));
  return mapNames(value, (text) => text.replace(PSEUDONYM, (name) => labels.get(name) ?? name)) as Value;
}
