// Synchronizing with no aggregator: the same requests go to a file or to the screen, and the answers are supposed.
import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { codeOf, messageOf, PortolanError } from '../../shared/errors.js';
import { decodeRequest } from '../../shared/wire/codec.js';
import { writeExport } from '../../shared/wire/export-file.js';
import type { Digest, Pseudonym, Request, RequestBody, ResponseBody } from '../../shared/wire/messages.js';
import { asking, type Ask, type Origin } from './connection.js';
import type { Outbox } from './outbox.js';
import { synchronize, type Outcome, type Source } from './synchronize.js';

type Held = (key: Pseudonym) => Digest | undefined;

interface Rehearsal {
  destination: string;
  /** What the aggregator is supposed to hold: nothing, or what it last acknowledged. */
  holds: 'nothing' | 'acknowledged';
  deliver(request: Uint8Array): Promise<unknown> | void;
}

/** Makes every request of one synchronization, and records none as acknowledged. */
async function rehearse(outbox: Outbox, origin: Origin, rehearsal: Rehearsal): Promise<Outcome[]> {
  const source: Source = {
    entry: (key) => outbox.entry(key),
    latest: (key) => outbox.latest(key),
    base: (key, digest) => outbox.base(key, digest),
    acknowledgedDigest: (key) => (rehearsal.holds === 'nothing' ? undefined : outbox.acknowledgedDigest(key)),
    acknowledge: () => undefined,
    acknowledgeRemoval: () => undefined,
  };
  const ask = supposing(origin, rehearsal, source.acknowledgedDigest);
  await ask({ kind: 'hello', probe: false });
  const outcomes: Outcome[] = [];
  for await (const outcome of synchronize(outbox.keys(), source, ask)) outcomes.push(outcome);
  return outcomes;
}

function supposing(origin: Origin, rehearsal: Rehearsal, held: Held): Ask {
  return asking(origin, rehearsal.destination, async (bytes, _, body) => {
    await rehearsal.deliver(bytes);
    return supposedAnswer(body, origin, held);
  });
}

function supposedAnswer(body: RequestBody, origin: Origin, held: Held): ResponseBody {
  switch (body.kind) {
    case 'hello':
      return { kind: 'welcome', version: origin.sender.version, unrotated: 0 };
    case 'offer':
      return {
        kind: 'holdings',
        repositories: body.repositories.flatMap(({ key }) => {
          const digest = held(key);
          return digest ? [{ key, digest, superseded: false }] : [];
        }),
      };
    case 'update':
      return { kind: 'ack', committed: body.index === body.count - 1 };
    case 'remove':
      return { kind: 'ack', committed: true };
  }
}

/** Shows what one run would send to an aggregator that holds what it last acknowledged. Nothing is recorded. */
export async function dryRun(outbox: Outbox, origin: Origin, show: (request: Request) => void): Promise<Outcome[]> {
  const unrecorded = { ...origin, egress: () => undefined };
  const deliver = (bytes: Uint8Array): void => show(decodeRequest(bytes));
  const rehearsal: Rehearsal = { destination: '', holds: 'acknowledged', deliver };
  await supposing(unrecorded, rehearsal, () => undefined)({ kind: 'hello', probe: true });
  return rehearse(outbox, unrecorded, rehearsal);
}

/** Writes whole snapshots, so an export needs no earlier one. The file appears complete or not at all. */
export async function exportTo(file: string, outbox: Outbox, origin: Origin): Promise<Outcome[]> {
  const partial = `${file}.${process.pid}.partial`;
  const requests = new PassThrough({ objectMode: true });
  const written = pipeline(requests, writeExport, createWriteStream(partial, { mode: 0o600, flush: true }));
  const deliver = async (request: Uint8Array): Promise<void> => {
    if (!requests.write(request)) await Promise.race([once(requests, 'drain'), written]);
  };
  try {
    const rehearsed = rehearse(outbox, origin, { destination: file, holds: 'nothing', deliver });
    const [outcomes] = await Promise.all([rehearsed.finally(() => requests.end()), written]);
    await rename(partial, file);
    return outcomes;
  } catch (error) {
    await written.catch(() => undefined);
    await rm(partial, { force: true }).catch(() => undefined);
    throw codeOf(error) ? new PortolanError(`Cannot write ${file}: ${messageOf(error)}`) : error;
  }
}
