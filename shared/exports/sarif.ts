// SARIF 2.1.0, for code-scanning tools. It holds files and lines, so it is made only on the premises.
import { createHash } from 'node:crypto';
import type { Evidence } from '../inventory/document.js';
import type { SourcePlace } from '../inventory/local.js';
import type { Lookup } from '../inventory/lookup.js';
import { printable } from '../terminal.js';
import { jsonText, uriPath } from './text.js';

type Level = 'note' | 'warning' | 'error';

const RULES = {
  'third-party': 'The code uses a third party',
  'data-store': 'The code uses a data store',
  'data-to-third-party': 'Personal data is sent to a third party',
  'data-to-log': 'Personal data is written to a log',
  'data-flow': 'Personal data is sent to a store or another service',
  'vendor-not-allowed': 'The policy does not allow this vendor',
  'forbidden-flow': 'The policy forbids this flow of personal data',
  'not-scanned': 'A file could not be scanned',
} as const;

export interface Result {
  rule: keyof typeof RULES;
  level: Level;
  message: string;
  /** What it is about, in words that stay the same when code moves or the checkout's folder is renamed. */
  subject: string;
  place: { repository: string } & SourcePlace;
}

/** Brackets would make a link, and braces a placeholder. */
function messageOf(text: string): { text: string } {
  return {
    text: printable(text)
      .replace(/[\\[\]]/g, '\\$&')
      .replace(/[{}]/g, '$&$&'),
  };
}

/** What a flow or connection ends at, for `Result.subject`. */
export function targetOf(lookup: Lookup, id: string): string {
  const target = lookup.component(id);
  return (lookup.isVendor(target) ? target?.catalog : undefined) ?? target?.name ?? id;
}

export function sarifOf(lookup: Lookup, results: Result[], version: string): string {
  const { skipped } = lookup.inventory;
  const rules = [...new Set(results.map(({ rule }) => rule))].sort();
  const locationOf = (repository: string, file: string, line?: number): object => ({
    physicalLocation: {
      artifactLocation: { uri: uriPath(lookup.path(repository, file)), uriBaseId: '%SRCROOT%' },
      ...(line !== undefined && { region: { startLine: Math.max(1, line) } }),
    },
  });
  const seen = new Map<string, number>();

  function describe({ rule, level, message, subject, place: { repository, file, line, steps = [] } }: Result): object {
    const identity = JSON.stringify([rule, subject, lookup.path(repository, file)]);
    const occurrence = (seen.get(identity) ?? 0) + 1;
    seen.set(identity, occurrence);
    const fingerprint = `${createHash('sha256').update(identity).digest('hex').slice(0, 32)}:${occurrence}`;
    const locations = steps.map((step) => ({
      location: { ...locationOf(repository, step.file, step.line), message: messageOf(step.note) },
    }));
    return {
      ruleId: rule,
      ruleIndex: rules.indexOf(rule),
      level,
      message: messageOf(message),
      locations: [locationOf(repository, file, line)],
      partialFingerprints: { 'portolan/v1': fingerprint },
      ...(locations.length > 0 && { codeFlows: [{ threadFlows: [{ locations }] }] }),
    };
  }

  const invocation = {
    executionSuccessful: !skipped.some(({ file }) => file === '.'),
    toolExecutionNotifications: skipped.map(({ repository, file, reason, detail }) => ({
      level: file === '.' ? 'error' : 'warning',
      message: messageOf(`Not scanned in full: ${reason}${detail ? ` (${detail})` : ''}`),
      locations: [locationOf(repository, file)],
    })),
  };
  const driver = {
    name: 'Portolan',
    version,
    rules: rules.map((id) => ({ id, shortDescription: { text: RULES[id] } })),
  };
  return jsonText({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver }, invocations: [invocation], results: results.map(describe) }],
  });
}

/** A result for each service's use of a third party or store, and for each place where personal data is sent. */
export function writeSarif(lookup: Lookup<SourcePlace>, version: string): string {
  const results: Result[] = [];
  const add = (places: Evidence<SourcePlace>[], result: Omit<Result, 'place'>): void =>
    places.forEach((place) => results.push({ ...result, place }));
  for (const component of lookup.inventory.components) {
    const vendor = lookup.isVendor(component);
    if (!vendor && component.kind !== 'datastore') continue;
    const rule = vendor ? 'third-party' : 'data-store';
    const use = { rule, level: 'note', subject: targetOf(lookup, component.id) } as const;
    const name = lookup.name(component.id);
    const calls = lookup.callsTo(component.id);
    if (calls.length === 0) add(component.evidence.slice(0, 1), { ...use, message: `${name} is deployed.` });
    for (const { from, evidence } of calls) {
      add(evidence.slice(0, 1), { ...use, message: `${lookup.name(from)} uses ${name}.` });
    }
  }
  for (const flow of lookup.inventory.flows) {
    const external = lookup.isVendor(lookup.component(flow.to));
    const rule = flow.to === 'log' ? 'data-to-log' : external ? 'data-to-third-party' : 'data-flow';
    const exposed = rule !== 'data-flow' && !flow.protection;
    add(flow.evidence, {
      rule,
      level: !exposed ? 'note' : flow.to === 'log' && lookup.isSensitive(flow.type) ? 'error' : 'warning',
      subject: `${flow.type} to ${targetOf(lookup, flow.to)}`,
      message: `${lookup.name(flow.from)} sends ${lookup.carried(flow)} to ${lookup.name(flow.to)}.`,
    });
  }
  return sarifOf(lookup, results, version);
}
