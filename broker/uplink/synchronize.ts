import { chunksOf } from '../../shared/wire/chunks.js';
import { LIMITS, WireError } from '../../shared/wire/messages.js';
import type { Digest, Holding, Pseudonym } from '../../shared/wire/messages.js';
import type { Ask } from './connection.js';
import { refused, UplinkError } from './failure.js';
import type { Entry, Outbox } from './outbox.js';

/** What became of one repository. */
export type Outcome = { key: Pseudonym } & (
  | { result: 'unchanged' | 'superseded' | 'stale' | 'removed' }
  | { result: 'snapshot' | 'delta'; added: number; removed: number }
  | { result: 'refused'; error: Error }
);

/** The part of the outbox that synchronizing uses. */
export type Source = Pick<
  Outbox,
  'entry' | 'latest' | 'base' | 'acknowledge' | 'acknowledgeRemoval' | 'acknowledgedDigest'
>;

/** Brings the aggregator up to date with these repositories. One that is refused does not stop the others. */
export async function* synchronize(keys: Pseudonym[], outbox: Source, ask: Ask): AsyncGenerator<Outcome> {
  const entries = keys.toSorted().flatMap((key) => outbox.entry(key) ?? []);
  const present = entries.filter((entry) => !entry.removed);
  for (let start = 0; start < present.length; start += LIMITS.listEntries) {
    const offered = present.slice(start, start + LIMITS.listEntries);
    const { repositories } = await ask({ kind: 'offer', repositories: offered });
    const holdings = new Map(repositories.map((holding) => [holding.key, holding]));
    for (const entry of offered) yield await update(entry, holdings.get(entry.key), outbox, ask);
  }
  for (const { key, previous } of entries.filter((entry) => entry.removed)) {
    if (!(await ask({ kind: 'remove', key, previous })).committed) throw refused('unavailable');
    outbox.acknowledgeRemoval(key);
    yield { key, result: 'removed' };
  }
}

async function update(entry: Entry, held: Holding | undefined, outbox: Source, ask: Ask): Promise<Outcome> {
  const { key } = entry;
  if (!entry.scan) return { key, result: 'stale' };
  if (held?.digest === entry.scan.digest) {
    // The acknowledgement was lost, or another broker sent the same. Either way it is a base for the next delta.
    const latest = outbox.acknowledgedDigest(key) === held.digest ? undefined : outbox.latest(key);
    if (latest?.scan.digest === held.digest) outbox.acknowledge(latest.snapshot);
    return { key, result: entry.stale ? 'stale' : 'unchanged' };
  }
  if (held?.superseded) return { key, result: 'superseded' };
  try {
    return await send(entry, held?.digest, outbox, ask).catch((error: unknown) => {
      if (error instanceof UplinkError && error.failure.refusal === 'gap') return send(entry, undefined, outbox, ask);
      throw error;
    });
  } catch (error) {
    if (!concernsOneRepository(error)) throw error;
    await ask({ kind: 'offer', repositories: [{ key, previous: entry.previous, stale: true }] });
    return { key, result: 'refused', error };
  }
}

function concernsOneRepository(error: unknown): error is Error {
  if (error instanceof WireError) return true;
  return (
    error instanceof UplinkError && ['malformed', 'unsupported', 'too-large'].includes(error.failure.refusal ?? '')
  );
}

async function send({ key, previous }: Entry, held: Digest | undefined, outbox: Source, ask: Ask): Promise<Outcome> {
  const latest = outbox.latest(key);
  if (!latest) return { key, result: 'stale' };
  const base = held && outbox.base(key, held);
  const sent = { added: 0, removed: 0 };
  for (const chunk of chunksOf(latest.snapshot, { scan: latest.scan, previous }, base)) {
    const { committed } = await ask(chunk);
    sent.added += chunk.added.length;
    sent.removed += chunk.removed.length;
    if (!committed) continue;
    outbox.acknowledge(latest.snapshot);
    return { key, result: base ? 'delta' : 'snapshot', ...sent };
  }
  throw refused('gap');
}
