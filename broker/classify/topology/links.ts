// What the stages of this folder share: making connections, and reading addresses that are known to be used.
import type { Target } from '../../../shared/inventory/findings.js';
import type { LocalFinding, SourcePlace } from '../../../shared/inventory/local.js';
import type { Reason } from '../../../shared/inventory/reasons.js';
import type { Value } from '../../extract/value.js';
import type { Located } from '../../resolve/repository-facts.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';
import { spellingsOf } from '../addresses/spellings.js';
import type { Classification } from '../classify.js';

export const placeOf = ({ file, fact }: Located<{ line: number }>): SourcePlace => ({ file, line: fact.line });

export const componentOf = ({ name }: Service): Target<string> => ({ kind: 'component', name });

export function connections(
  from: Service,
  targets: Target<string>[],
  reason: Reason,
  { file, line }: SourcePlace,
): LocalFinding[] {
  return targets
    .filter((to) => to.kind !== 'component' || to.name !== from.name)
    .map((to) => ({
      kind: 'connection',
      from: from.name,
      to: 'path' in to ? { ...to, path: [] } : to,
      reason,
      place: { file, line },
    }));
}

/** The texts that a value can be for a service. */
export function textsOf(value: Value, service: Service, context: Context): string[] {
  return spellingsOf(context.settings(service).expand(value));
}

/** Where a URL, a host or a registered name leads when `from` sends requests to it. */
export function targetsOf(
  text: string,
  from: Service,
  { file, line }: SourcePlace,
  classification: Classification,
): Target<string>[] {
  const url = text.includes('://')
    ? text.replace(/^(?:lb|ajp|syslog|gelf|logstash)(?:[:+]\w+)?:/, 'http:')
    : `http://${text}`;
  return classification.targetsOfAddress({ value: [url], use: 'call', line }, file, from);
}
