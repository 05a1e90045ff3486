import { itemsAt, leavesOf, textAt, type Tree } from '../documents/tree.js';
import { settingOfText } from '../settings/setting.js';
import { container, type DeploymentFact } from './facts.js';

export const CHART_FILE = /(?:^|\/)(?:Chart|requirements|values)\.ya?ml$/;

/** The facts of a chart's own files. Its templates are read as Kubernetes objects. */
export function chartFacts(path: string, document: Tree): DeploymentFact[] {
  if (/(?:^|\/)values\.ya?ml$/.test(path)) {
    const values = leavesOf(document).map(([name, { text, line }]) => settingOfText(name, text, line));
    return [{ kind: 'chart-values', line: 1, values }];
  }
  const name = textAt(document, 'name');
  const dependencies = itemsAt(document, 'dependencies').flatMap((item) => {
    const chart = textAt(item, 'name');
    // A chart of this repository is read where it lies.
    if (chart === undefined || !/^(?:https?:|oci:|@|alias:)/.test(textAt(item, 'repository') ?? '')) return [];
    const called = textAt(item, 'alias') ?? chart;
    const aliases = name === undefined ? [] : [`${name}-${called}`];
    return container({ line: item.line, platform: 'chart', name: called, image: chart, aliases });
  });
  const isApplication = name !== undefined && textAt(document, 'type') !== 'library';
  return isApplication ? [{ kind: 'chart', line: 1, name }, ...dependencies] : dependencies;
}
