// Stands where a broker would, to send the aggregator exact requests about invented repositories.
import { hash } from 'node:crypto';
import { once } from 'node:events';
import { WebSocket, type ClientOptions } from 'ws';
import type { Claim, Target } from '../../shared/inventory/findings.js';
import { chunksOf, snapshotOf, type Snapshot } from '../../shared/wire/chunks.js';
import { ANY_ID, decodeResponse, encodeRequest } from '../../shared/wire/codec.js';
import { CONTENT_TYPE, UPLINK_PATH } from '../../shared/wire/messages.js';
import type { Item, Pseudonym, RequestBody, Response, Scan, Sender, Update } from '../../shared/wire/messages.js';

/** A stand-in pseudonym. */
export const named = <Id = Pseudonym>(text: string) => hash('sha256', text).slice(0, 32) as Id;

export function finding(claim: Claim<Pseudonym>, place = JSON.stringify(claim)): Item {
  return { finding: { ...claim, reason: 'called-host', place: { id: named(place) } } };
}

type To = Target<Pseudonym>;

export const vendor = (id: string): To => ({ kind: 'vendor', product: { builtin: id }, role: 'third_party' });
export const host = (name: string): To => ({ kind: 'host', host: named(name), shared: false, path: [] });
export const domain = (name: string, sub = 'api'): To => ({
  kind: 'domain',
  domain: named(name),
  host: named(`${sub}.${name}`),
  path: [],
});

export const service = (name: string, built = true) =>
  finding({ kind: 'component', name: named(name), role: 'service', built, hosts: [named(name)] });
export const calls = (from: string, to: To, place?: string) =>
  finding({ kind: 'connection', from: named(from), to }, place);
export const holds = (name: string, type: string, place?: string) =>
  finding({ kind: 'data', component: named(name), type: { builtin: type } }, place);
export const sends = (from: string, type: string, to: To | { kind: 'log' }, place?: string) =>
  finding({ kind: 'flow', from: named(from), to, type: { builtin: type }, protection: 'none' }, place);

export const keyOf = (name: string) => named(`key of ${name}`);
export const repository = (name: string, items: Item[]) => snapshotOf({ key: keyOf(name), name: named(name) }, items);

export const scanOf = ({ digest }: Snapshot, changedAt = 1000): Scan => ({
  digest,
  changedAt,
  stats: { files: 3, parsed: 2, cached: 1 },
});

export function updatesOf(
  snapshot: Snapshot,
  about: { base?: Snapshot; previous?: Pseudonym; changedAt?: number } = {},
) {
  const base = about.base && { digest: about.base.digest, ids: new Set(about.base.items.keys()) };
  return [...chunksOf(snapshot, { scan: scanOf(snapshot, about.changedAt), previous: about.previous }, base)];
}

/** A small snapshot as `count` chunks. */
export function inChunks(snapshot: Snapshot, count: number): Update[] {
  const whole = updatesOf(snapshot)[0] as Update;
  return Array.from({ length: count }, (_, index) => ({
    ...whole,
    index,
    count,
    added: whole.added.filter((_item, at) => at % count === index),
  }));
}

export function senderOf(broker = 'broker', key = 'key', previousKey?: string): Sender {
  return {
    broker: named(broker),
    version: { major: 1, minor: 2, patch: 3 },
    keyId: named(key),
    ...(previousKey && { previousKeyId: named<Sender['keyId']>(previousKey) }),
  };
}

export const encoded = (body: RequestBody, sender = senderOf()) =>
  encodeRequest({ protocol: 1, id: 7, sender, ...body }, ANY_ID);

/** Sends requests by POST. */
export function uplink(url: string, token: string, sender = senderOf()) {
  const post = (body: Uint8Array) =>
    fetch(url + UPLINK_PATH, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, 'content-type': CONTENT_TYPE },
      body,
    });
  async function ask(request: RequestBody | Uint8Array) {
    const response = await post(request instanceof Uint8Array ? request : encoded(request, sender));
    if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
    return decodeResponse(new Uint8Array(await response.arrayBuffer()));
  }
  /** `committed`, `waiting`, the reason for a refusal, or the kind of any other answer. */
  async function outcome(request: RequestBody | Uint8Array): Promise<string> {
    const answer = await ask(request);
    if (answer.kind === 'ack') return answer.committed ? 'committed' : 'waiting';
    return answer.kind === 'refused' ? answer.reason : answer.kind;
  }
  /** Throws unless the snapshot is committed. */
  async function send(snapshot: Snapshot, about: Parameters<typeof updatesOf>[1] = {}) {
    let last = '';
    for (const update of updatesOf(snapshot, about)) last = await outcome(update);
    if (last !== 'committed') throw new Error(`The update was answered with ${last}`);
  }
  return { post, ask, outcome, send };
}

/** Opens the uplink as a websocket. It rejects if the upgrade is refused. */
export async function connect(url: string, token: string, options: ClientOptions = {}) {
  const socket = new WebSocket(url + UPLINK_PATH, { ...options, headers: { authorization: `Bearer ${token}` } });
  await once(socket, 'open');
  let waiting: { resolve(answer: Response): void; reject(error: Error): void } | undefined;
  socket.on('error', () => socket.terminate());
  socket.on('message', (bytes: Buffer) => waiting?.resolve(decodeResponse(bytes)));
  /** Resolves to the close code. */
  const closed = new Promise<number>((resolve) => socket.once('close', resolve));
  void closed.then((code) => waiting?.reject(new Error(`closed with ${code}`)));
  const ask = (bytes: Uint8Array) =>
    new Promise<Response>((resolve, reject) => {
      waiting = { resolve, reject };
      socket.send(bytes, (error) => error && reject(error));
    });
  return { socket, closed, ask };
}
