import { parseKey } from '../../broker/anonymize/key.js';
import type { Publication } from '../../broker/anonymize/publisher.js';
import type { LocalFinding } from '../../shared/inventory/local.js';

export const KEY_TEXT = '0123456789abcdef'.repeat(4);
export const KEY = parseKey(KEY_TEXT, 'the test');
export const OTHER_KEY_TEXT = 'fedcba9876543210'.repeat(4);
export const OTHER_KEY = parseKey(OTHER_KEY_TEXT, 'the test');

/** The scan of a repository with one service of the same name, which calls each of `domains`. */
export function scanOf(name: string, domains: string[] = []): Publication {
  const findings: LocalFinding[] = [
    {
      kind: 'component',
      name,
      role: 'service',
      built: true,
      hosts: [name],
      reason: 'manifest',
      place: { file: 'go.mod', line: 1 },
    },
    ...domains.map((domain, index): LocalFinding => ({
      kind: 'connection',
      from: name,
      to: { kind: 'domain', domain, host: `api.${domain}`, path: ['v1', null] },
      reason: 'called-host',
      place: { file: 'main.go', line: index + 10 },
    })),
  ];
  return {
    repository: { key: `remote:git/${name}`, name, findings },
    location: `/mirrors/${name}`,
    skipped: [],
    stats: { files: 2, parsed: 1, cached: 0 },
  };
}
