import { PortolanError } from '../../shared/errors.js';
import type { Outcome } from '../uplink/synchronize.js';
import type { Report } from './broker.js';

const WORDS: Record<Outcome['result'], string> = {
  snapshot: 'sent whole',
  delta: 'updated',
  unchanged: 'unchanged',
  superseded: 'newer at another broker',
  removed: 'removed',
  stale: 'stale',
  refused: 'refused',
};

const repositories = (count: number): string => `${count} ${count === 1 ? 'repository' : 'repositories'}`;

/** Such as `3 repositories: 1 updated, 2 unchanged (4 items added, 1 removed).` */
export function summaryOf({ outcomes, unrotated }: Report): string {
  const counts = Object.entries(WORDS).flatMap(([result, words]) => {
    const { length } = outcomes.filter((outcome) => outcome.result === result);
    return length > 0 ? `${length} ${words}` : [];
  });
  const total = (part: 'added' | 'removed'): number =>
    outcomes.reduce((sum, outcome) => sum + ('added' in outcome ? outcome[part] : 0), 0);
  const items = `Items added: ${total('added')}, removed: ${total('removed')}.`;
  const lines = [`${repositories(outcomes.length)}: ${counts.join(', ') || 'nothing to send'}. ${items}`];
  if (unrotated === 0) lines.push('The key is rotated. PORTOLAN_PREVIOUS_KEY is no longer needed.');
  else if (unrotated)
    lines.push(`The key rotation waits for ${repositories(unrotated)}. Until then the old inventory is shown.`);
  return `${lines.join('\n')}\n`;
}

/** Throws unless every repository was scanned and accepted. */
export function requireComplete({ outcomes, failed }: Report): void {
  const refused = outcomes.filter((outcome) => outcome.result === 'refused');
  if (refused[0])
    throw new PortolanError(
      `${repositories(refused.length)} could not be sent: ${refused[0].error.message}`,
      'The log above names each.',
    );
  if (failed > 0) {
    throw new PortolanError(
      `${repositories(failed)} could not be scanned.`,
      'The log above says why. The last good scan of each stands, marked stale.',
    );
  }
}
