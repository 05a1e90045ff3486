import { targetOf } from '../../shared/exports/sarif.js';
import type { Evidence } from '../../shared/inventory/document.js';
import type { SourcePlace } from '../../shared/inventory/local.js';
import type { Lookup } from '../../shared/inventory/lookup.js';
import type { Policy } from './policy.js';

export interface Violation {
  rule: 'vendor-not-allowed' | 'forbidden-flow';
  /** Stays the same when code moves, so that a baseline can name it. */
  subject: string;
  message: string;
  /** The line of the rule in the policy. */
  policyLine: number;
  /** One for a flow. Every use for a vendor. */
  evidence: Evidence<SourcePlace>[];
}

type Scanned = Lookup<SourcePlace>;

function isComponent(lookup: Scanned, id: string, word: string): boolean {
  const component = lookup.component(id);
  if (word === 'any' || !component) return word === 'any' || word === id;
  if (word === 'third_party') return lookup.isVendor(component);
  const lower = word.toLowerCase();
  if (word.startsWith('name:')) return lower === `name:${lookup.name(id).toLowerCase()}`;
  if (word.startsWith('category:')) return word === `category:${lookup.category(component)}`;
  return word === component.kind || word === component.catalog || (word.includes('.') && lower === component.name);
}

/** Whether a word selects a component. A domain forbids if one host is under it, but allows only if all are. */
function selects(lookup: Scanned, id: string, words: string[], hosts: 'some' | 'every'): boolean {
  if (words.some((word) => isComponent(lookup, id, word))) return true;
  const domains = words.filter((word) => word.includes('.')).map((word) => `.${word.toLowerCase()}`);
  const known = lookup.component(id)?.hosts ?? [];
  return known.length > 0 && known[hosts]((host) => domains.some((domain) => `.${host}`.endsWith(domain)));
}

function vendorViolations(lookup: Scanned, { vendors: { allow, deny, allowLine, denyLine } }: Policy): Violation[] {
  return lookup.vendors().flatMap(({ id, evidence }): Violation[] => {
    const denied = selects(lookup, id, deny, 'some');
    if (!denied && (!allow || selects(lookup, id, allow, 'every'))) return [];
    const subject = targetOf(lookup, id);
    const name = lookup.name(id) === subject ? subject : `${lookup.name(id)} (${subject})`;
    return [
      {
        rule: 'vendor-not-allowed',
        subject,
        message: `${name} is ${denied ? 'a denied' : 'not an allowed'} vendor.`,
        policyLine: denied ? denyLine : allowLine,
        // One that is known only as the end of a flow has no evidence of its own.
        evidence: evidence.length > 0 ? evidence : lookup.flowsTo(id).flatMap((flow) => flow.evidence),
      },
    ];
  });
}

function flowViolations(lookup: Scanned, { forbiddenFlows }: Policy): Violation[] {
  return lookup.inventory.flows.flatMap(({ type, from, to, protection, evidence }) => {
    const { category, sensitivity } = lookup.type(type);
    const words = ['any', type, `category:${category}`, `sensitivity:${sensitivity}`];
    const rule = forbiddenFlows.find(
      (each) =>
        each.data.some((word) => words.includes(word)) &&
        selects(lookup, from, each.from, 'some') &&
        selects(lookup, to, each.to, 'some') &&
        !selects(lookup, to, each.except, 'every') &&
        !(protection && each.unless.includes(protection)),
    );
    if (!rule) return [];
    const carried = `${type}${protection ? ` (${protection})` : ''}`;
    return evidence.map((place): Violation => ({
      rule: 'forbidden-flow',
      subject: `${carried} to ${targetOf(lookup, to)}`,
      message: `${lookup.name(from)} sends ${carried} to ${lookup.name(to)}.${rule.reason ? ` ${rule.reason}` : ''}`,
      policyLine: rule.line,
      evidence: [place],
    }));
  });
}

export function violationsOf(lookup: Scanned, policy: Policy): Violation[] {
  return [...vendorViolations(lookup, policy), ...flowViolations(lookup, policy)];
}

/** The `name:` words of flow rules that name nothing here, so that their rule may never apply. */
export function unmatchedNames(lookup: Scanned, { forbiddenFlows }: Policy): { word: string; line: number }[] {
  return forbiddenFlows.flatMap(({ from, to, line }) =>
    [...from, ...to]
      .filter((word) => word.startsWith('name:'))
      .filter((word) => !lookup.inventory.components.some(({ id }) => isComponent(lookup, id, word)))
      .map((word) => ({ word, line })),
  );
}
