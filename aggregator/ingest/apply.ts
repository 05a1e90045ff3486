import { packageVersion } from '../../shared/program.js';
import { parseVersion } from '../../shared/wire/messages.js';
import type { BrokerId, Pseudonym, Request, ResponseBody, Sender } from '../../shared/wire/messages.js';
import { liveTokens } from '../auth/tokens.js';
import { replaceContents } from '../store/contents.js';
import { upsert, type Database, type Transaction } from '../store/database.js';
import { advance, administer, type Organization } from '../store/organizations.js';
import type { Tables } from '../store/tables.js';
import { refusal, type Arrival } from './arrival.js';
import { Holdings } from './holdings.js';
import { countUnmoved, finishRotationIfDone, noteMoves, startRotation, type Move } from './rotation.js';

const VERSION = parseVersion(packageVersion());

function keysIn(request: Request): Pseudonym[] {
  if (request.kind === 'hello') return [];
  if (request.kind === 'offer') return request.repositories.map(({ key }) => key);
  return [request.kind === 'update' ? request.repository.key : request.key];
}

function movesIn(request: Request): Move[] {
  if (request.kind === 'hello') return [];
  if (request.kind === 'offer') {
    return request.repositories.flatMap(({ key, previous }) => (previous ? [{ previous, successor: key }] : []));
  }
  const successor = request.kind === 'update' ? request.repository.key : null;
  return request.previous ? [{ previous: request.previous, successor }] : [];
}

/** How a sender's key stands to the organization's. */
function standingOf(organization: Organization, sender: Sender): 'current' | 'next' | 'wrong' {
  if (organization.key_id === null || organization.key_id === sender.keyId) return 'current';
  if (organization.next_key_id !== null) return organization.next_key_id === sender.keyId ? 'next' : 'wrong';
  return sender.previousKeyId === organization.key_id ? 'next' : 'wrong';
}

async function noteBrokers(transaction: Transaction, organization: string, arrivals: Arrival[]): Promise<void> {
  const now = Date.now();
  const brokers = new Map<BrokerId, Tables['brokers']>();
  for (const { request, token } of arrivals) {
    const { broker: id, keyId, version } = request.sender;
    const text = `${version.major}.${version.minor}.${version.patch}`;
    brokers.set(id, { organization, id, version: text, key_id: keyId, token, first_seen: now, last_seen: now });
  }
  await upsert(transaction, 'brokers', [...brokers.values()], ['first_seen']);
}

/** Answers one organization's requests, in order and in one transaction. It resolves once they are durable. */
export function applyArrivals(
  database: Database,
  organizationId: string,
  arrivals: Arrival[],
  snapshotBytes: number,
): Promise<ResponseBody[]> {
  return administer(database, { organization: organizationId }, async (transaction, organization) => {
    const tokens = await liveTokens(transaction.sql, new Set(arrivals.flatMap(({ token }) => token ?? [])));
    const keys = new Set(arrivals.flatMap(({ request }) => keysIn(request)));
    const opened = new Map<number, Holdings>();
    const moves: Move[] = [];
    const seen: Arrival[] = [];

    async function answer(arrival: Arrival): Promise<ResponseBody> {
      const { request, added, token } = arrival;
      const { broker, keyId } = request.sender;
      if (token !== null && !tokens.has(token)) return refusal('unauthorized');
      const standing = standingOf(organization, request.sender);
      if (standing === 'wrong') return refusal('wrong-key');
      if (request.kind !== 'hello' || !request.probe) seen.push(arrival);
      if (request.kind === 'hello') {
        const rotating = standing === 'next' || organization.next_key_id !== null;
        const unrotated = rotating ? await countUnmoved(transaction.sql, organization) : 0;
        return { kind: 'welcome', version: VERSION, unrotated };
      }

      let inventory = organization.inventory;
      if (standing === 'next') {
        inventory =
          organization.next_inventory ?? (await startRotation(transaction, organization, keyId, `broker:${broker}`));
        moves.push(...movesIn(request));
      }
      const holdings = opened.get(inventory) ?? (await Holdings.read(transaction, organization.id, inventory, keys));
      opened.set(inventory, holdings);
      if (request.kind === 'offer') {
        return { kind: 'holdings', repositories: request.repositories.flatMap((each) => holdings.offer(broker, each)) };
      }
      if (request.kind === 'remove') return holdings.remove(broker, request.key);
      const outcome = await holdings.update(broker, request, added, snapshotBytes);
      if (outcome.kind === 'ack') organization.key_id ??= keyId;
      return outcome;
    }

    const answers: ResponseBody[] = [];
    for (const arrival of arrivals) answers.push(await answer(arrival));
    await noteBrokers(transaction, organization.id, seen);
    for (const holdings of opened.values()) {
      if ((await holdings.save()) && holdings.inventory === organization.inventory) advance(organization);
      await replaceContents(transaction, organization, holdings.inventory, holdings.contents);
    }
    if (organization.next_inventory !== null && opened.size > 0) {
      await noteMoves(transaction, organization, moves);
      await finishRotationIfDone(transaction, organization);
    }
    return answers;
  });
}
