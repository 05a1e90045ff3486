import { at, entriesAt, itemsAt, leavesOf, textAt, type Tree } from '../documents/tree.js';
import { settingOfText } from '../settings/setting.js';
import { type ChartValuesFact, container, type DeploymentFact, type ProxyRouteFact } from './facts.js';
import { settingsOf } from './start-up.js';
import { literalPrefix, variablesIn } from './trees.js';

export const CHART_FILE = /(?:^|\/)(?:Chart|requirements|values(?:[-.][\w.-]+)?)\.ya?ml$/;

/** Values that templates copy into a container's environment as a whole. */
const ENVIRONMENT_KEYS = ['env', 'envs', 'envVars', 'extraEnv', 'extraEnvs', 'extraEnvVars', 'environment', 'config'];

/** The facts of a chart's own files. Its templates are read as Kubernetes objects. */
export function chartFacts(path: string, document: Tree): DeploymentFact[] {
  if (/(?:^|\/)values[^/]*$/.test(path)) return [valuesFact(document), ...ingressRoutes(document)];
  const name = textAt(document, 'name');
  const dependencies = itemsAt(document, 'dependencies').flatMap((item) => {
    const chart = textAt(item, 'name');
    // A chart of this repository is read where it lies, and `common` only holds templates.
    if (
      chart === undefined ||
      chart === 'common' ||
      !/^(?:https?:|oci:|@|alias:)/.test(textAt(item, 'repository') ?? '')
    )
      return [];
    const called = textAt(item, 'alias') ?? chart;
    const aliases = name === undefined ? [] : [`${name}-${called}`];
    return container({
      line: item.line,
      platform: 'chart',
      name: called,
      image: chart,
      aliases,
      condition: textAt(item, 'condition'),
    });
  });
  const isApplication = name !== undefined && textAt(document, 'type') !== 'library';
  return isApplication ? [{ kind: 'chart', line: 1, name }, ...dependencies] : dependencies;
}

function valuesFact(document: Tree): ChartValuesFact {
  const values = leavesOf(document).map(([name, { text, line }]) => settingOfText(name, text, line));
  const sections: [string, Tree][] = [['', document], ...entriesAt(document)];
  const environments = sections
    .map(([part, section]) => ({
      part,
      settings: settingsOf(
        ENVIRONMENT_KEYS.flatMap((key) => variablesIn(at(section, key))).filter(({ text }) => text !== ''),
      ),
    }))
    .filter(({ settings }) => settings.length > 0);
  return { kind: 'chart-values', line: 1, values, environments };
}

/** The `ingress` section that `helm create` lays out. Its template is a loop, which says nothing by itself. */
function ingressRoutes(document: Tree): ProxyRouteFact[] {
  if (textAt(document, 'ingress', 'enabled') !== 'true') return [];
  return itemsAt(document, 'ingress', 'hosts').flatMap((rule) => {
    const paths = itemsAt(rule, 'paths').map((item) => textAt(item) ?? textAt(item, 'path') ?? '/');
    const route = {
      kind: 'proxy-route',
      line: rule.line,
      by: 'ingress',
      host: textAt(rule) ?? textAt(rule, 'host'),
      strip: 0,
      target: '{{ include "chart.fullname" . }}',
    } as const;
    return (paths.length > 0 ? paths : ['/']).map((path) => ({ ...route, prefix: literalPrefix(path) }));
  });
}
