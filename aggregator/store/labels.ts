// Labels are the real names that brokers chose to reveal. Readers see them in place of the pseudonyms.
import { replacePseudonyms } from '../../shared/inventory/pseudonyms.js';
import { selectIn, type Queries } from './database.js';

export async function withLabels<Value>(sql: Queries, inventory: number, value: Value): Promise<Value> {
  const query = sql.selectFrom('labels').select(['name', 'label']).where('inventory', '=', inventory);
  if (!(await query.limit(1).executeTakeFirst())) return value;
  const names = new Set<string>();
  replacePseudonyms(value, (name) => {
    names.add(name);
    return name;
  });
  const rows = await selectIn(names, (some) => query.distinct().where('name', 'in', some).orderBy('label').execute());
  const labels = new Map(rows.map(({ name, label }) => [name, label]));
  return replacePseudonyms(value, (name) => labels.get(name) ?? name);
}
