// Fills in the placeholders of deployment files: Compose's from the `.env` beside it, and a chart's from its values.
import { posix } from 'node:path';
import type { SettingFact } from '../../extract/facts.js';
import type { Value } from '../../extract/value.js';
import { valueOfText } from '../../formats/documents/placeholders.js';
import type { Located, RepositoryFacts } from '../repository-facts.js';
import { folderOf, nearest } from './folders.js';
import { plain } from './names.js';

interface Chart {
  name: string;
  values: Map<string, Value>;
}

const ENVIRONMENT_FILES = ['.env', '.env.example', '.env.sample'];

export class Placeholders {
  private readonly charts = new Map<string, Chart>();
  private readonly variables = new Map<string, Map<string, Value>>();

  constructor(private readonly repository: RepositoryFacts) {
    for (const { file, fact } of repository.all('chart')) {
      const values = ['values.yaml', 'values.yml']
        .flatMap((name) => repository.inFile(posix.join(folderOf(file), name), 'chart-values'))
        .flatMap((found) => found.values);
      const given = byKey(values);
      const name = textOf(given.get('fullnameOverride') ?? given.get('nameOverride') ?? [fact.name]);
      this.charts.set(folderOf(file), { name, values: given });
    }
  }

  /** The variables that a chart's values, of every environment, give one of its workloads. */
  environment(file: string, workload: string): Located<SettingFact>[] {
    const chart = nearest(this.charts, file);
    if (!chart) return [];
    return this.repository
      .all('chart-values')
      .filter((values) => nearest(this.charts, values.file) === chart)
      .flatMap((values) =>
        values.fact.environments
          .filter(({ part }) => part === '' || part === 'global' || plain(workload).endsWith(plain(part)))
          .flatMap(({ settings }) => settings.map((fact) => ({ file: values.file, fact }))),
      );
  }

  /** What no file defines stays a placeholder. */
  value(value: Value, file: string): Value {
    const chart = nearest(this.charts, file);
    const filled: Value = [];
    const parts = value.flatMap((part): Value => {
      if (typeof part === 'string') return [part];
      if (part.kind === 'variable') return this.variablesBeside(file).get(part.name) ?? [part];
      if (!chart) return [part];
      if (part.kind === 'unknown')
        return /name$/i.test(part.hint ?? '') ? [helperName(part.hint ?? '', chart)] : [part];
      if (part.kind !== 'setting') return [part];
      if (/^(?:Chart|Release)\.Name$/.test(part.key)) return [chart.name];
      return chart.values.get(part.key.replace(/^Values\./, '')) ?? [part];
    });
    for (const part of parts) {
      const last = filled.at(-1);
      if (typeof part === 'string' && typeof last === 'string') filled[filled.length - 1] = last + part;
      else filled.push(part);
    }
    return filled;
  }

  /** What no file defines becomes its default, or else `*`. */
  text(text: string, file: string): string {
    return /[${]/.test(text) ? textOf(this.value(valueOfText(text), file)) : text;
  }

  private variablesBeside(file: string): Map<string, Value> {
    const folder = folderOf(file);
    let variables = this.variables.get(folder);
    if (!variables) {
      const files = ENVIRONMENT_FILES.map((name) => this.repository.inFile(posix.join(folder, name), 'setting'));
      this.variables.set(folder, (variables = byKey(files.find((facts) => facts.length > 0) ?? [])));
    }
    return variables;
  }
}

/** By convention `shop.fullname` gives the chart's name, and `shop.worker.fullname` adds the part. */
function helperName(helper: string, chart: Chart): string {
  const [, ...parts] = helper.split('.').slice(0, -1);
  return [chart.name, ...parts.filter((part) => part !== 'names')].join('-');
}

function byKey(settings: readonly SettingFact[]): Map<string, Value> {
  return new Map(settings.filter(({ value }) => value.length > 0).map(({ key, value }) => [key, value]));
}

/** A value's most likely text, with `*` for what is unknown. */
export function textOf(value: Value): string {
  const texts = value.map((part) => {
    if (typeof part === 'string') return part;
    if (part.kind === 'choice') return textOf(part.options[0] ?? []);
    return 'fallback' in part && part.fallback ? textOf(part.fallback) : '*';
  });
  return texts.join('');
}
