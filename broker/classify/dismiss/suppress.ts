// Applies the operator's suppressions to a repository's findings.
import picomatch from 'picomatch';
import type { Target } from '../../../shared/inventory/findings.js';
import type { LocalFinding } from '../../../shared/inventory/local.js';
import { entryId } from '../../../shared/link/ends.js';
import type { Suppression } from '../../config/config.js';
import type { Context } from '../../scan/context.js';

export interface Suppressed {
  finding: LocalFinding;
  /** Every rule that hides it, so that none of them is reported as unused. */
  by: Suppression[];
}

function targetOf(finding: LocalFinding): Target<string> | undefined {
  return 'to' in finding && finding.to.kind !== 'log' ? finding.to : undefined;
}

function hostOf(finding: LocalFinding): string | undefined {
  if (finding.kind === 'candidate') return finding.host;
  const target = targetOf(finding);
  return target && 'host' in target ? target.host : undefined;
}

/** The components, catalog ids and hosts that a finding names. */
export function namesIn(finding: LocalFinding): string[] {
  const target = targetOf(finding);
  const product =
    target && 'product' in target ? target.product : finding.kind === 'component' ? finding.product : undefined;
  return [
    finding.kind === 'component' ? finding.name : undefined,
    'from' in finding ? finding.from : undefined,
    'component' in finding ? finding.component : undefined,
    target?.kind === 'component' ? target.name : undefined,
    target?.kind === 'domain' ? target.domain : undefined,
    product && entryId(product),
    hostOf(finding),
  ].flatMap((name) => name ?? []);
}

/** Those names, with the ids and names of their products, in lower case. */
function componentsOf(finding: LocalFinding, { catalog, services }: Context): string[] {
  return namesIn(finding).flatMap((name) => {
    const entry = services.services.find((service) => service.name === name)?.product;
    const product = entry ? catalog.byEntry(entry) : catalog.byId(name);
    return [name, ...(product ? [product.id, product.name] : [])].map((each) => each.toLowerCase());
  });
}

function coversHost(pattern: string, host: string): boolean {
  const labels = host.split('.').reverse();
  return pattern
    .split('.')
    .reverse()
    .every((label, at) => at < labels.length && (label === '*' || label === labels[at]));
}

function matcherOf(rule: Suppression, context: Context): (finding: LocalFinding) => boolean {
  const isFile =
    rule.file === undefined ? undefined : picomatch([rule.file, `${rule.file.replace(/\/$/, '')}/**`], { dot: true });
  return (finding) => {
    // Hiding a file hides what it shows, not the whole service that it happens to declare.
    if (finding.kind === 'component' && rule.component === undefined) return false;
    if (isFile && !isFile(finding.place.file)) return false;
    if (rule.dataType !== undefined && !('type' in finding && entryId(finding.type) === rule.dataType)) return false;
    if (rule.host !== undefined) {
      const host = hostOf(finding);
      if (host === undefined || !coversHost(rule.host, host)) return false;
    }
    return rule.component === undefined || componentsOf(finding, context).includes(rule.component.toLowerCase());
  };
}

export function suppress(
  all: LocalFinding[],
  context: Context,
): { findings: LocalFinding[]; suppressed: Suppressed[] } {
  const rules = context.config.suppress
    .filter(({ repository }) => repository === undefined || repository === context.repository.name)
    .map((rule) => ({ rule, matches: matcherOf(rule, context) }));
  const findings: LocalFinding[] = [];
  const suppressed: Suppressed[] = [];
  for (const finding of all) {
    const by = rules.filter(({ matches }) => matches(finding)).map(({ rule }) => rule);
    if (by.length > 0) suppressed.push({ finding, by });
    else findings.push(finding);
  }
  return { findings, suppressed };
}
