// A watching broker and an aggregator, as real processes on loopback, and the faults that they must survive.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync, type ChildProcess } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { anonymize } from '../../broker/anonymize/anonymize.js';
import { DEFAULT_CONFIG } from '../../broker/config/config.js';
import { findRepositories } from '../../broker/discover/repositories.js';
import { Scanner } from '../../broker/scan/scanner.js';
import type { Graph, Inventory } from '../../shared/inventory/document.js';
import { link as linkRepositories } from '../../shared/link/index.js';
import { LIMITS, type AnonymousPlace, type Request } from '../../shared/wire/messages.js';
import { startAggregator } from './aggregator.js';
import { startFaultyLink } from './faulty-link.js';
import { KEY, KEY_TEXT } from './findings.js';
import { temporaryFolder } from './folders.js';
import { checkout, commit, git, mirror } from './git.js';
import type { Owner } from './owner.js';
import { startPortolan } from './portolan.js';
import { until } from './waiting.js';

/** More findings than one message holds, so that every version of the large repository travels in parts. */
const CALLS = { large: LIMITS.listEntries + 100, small: 3 };
type Name = keyof typeof CALLS;

const CAN_LIMIT_WRITES = spawnSync('prlimit', ['--version']).status === 0;

export const FAULTS = [
  'kill the broker',
  'kill the aggregator',
  'kill the aggregator as it acknowledges',
  'cut the link in mid-snapshot',
  'lose an acknowledgement',
  'repeat every message',
  'restore an old backup',
  ...(CAN_LIMIT_WRITES ? (["fill the broker's disk", "fill the aggregator's disk"] as const) : []),
] as const;
type Fault = (typeof FAULTS)[number];

/** With a file size limit of 0, every write of the process fails, as on a full disk. */
function limitWrites({ pid }: ChildProcess, limit: '0' | 'unlimited'): void {
  execFileSync('prlimit', ['--pid', String(pid), `--fsize=${limit}:`]);
}

function shapeOf({ components, connections }: Graph<AnonymousPlace>) {
  return {
    components: components.map(({ id, kind, name, hosts }) => ({ id, kind, name, hosts })),
    connections: connections.map(({ from, to, evidence }) => [from, to, evidence.map(({ id }) => id)]),
  };
}

/** Mirrors whose every version calls a domain of its own, so that a reader can tell versions, and parts of one. */
function startMirrors(owner: Owner) {
  const root = temporaryFolder(owner);
  const origins = temporaryFolder(owner);
  /** By the pseudonym of the commit. */
  const versions = new Map<string, { name: Name; number: number; domain: string }>();
  const push = (name: Name) => {
    const number = versions.size;
    const domain = `${name}${number}-labs.com`;
    const code = Array.from({ length: CALLS[name] }, (_, index) => `fetch('https://h${index}.${domain}/');\n`);
    const id = commit(join(origins, name), { 'calls.js': code.join('') });
    versions.set(KEY.pseudonym('commit', id), { name, number, domain: KEY.pseudonym('host', domain) });
    git(join(origins, name), 'push', join(root, `${name}.git`), 'main');
  };
  for (const name of ['large', 'small'] as const) {
    mirror(checkout(join(origins, name), {}), join(root, `${name}.git`));
    push(name);
  }
  const scanner = new Scanner({ config: DEFAULT_CONFIG, workers: 1 });
  owner.teardown(() => scanner.close());
  const freshScan = async () => {
    const { repositories } = await findRepositories([root]);
    const scans = await Promise.all(repositories.map((repository) => scanner.scan(repository)));
    return shapeOf(linkRepositories(scans.map((scan) => anonymize(scan, [], KEY).repository)));
  };
  return { root, versions, push, freshScan };
}

/** `survive` throws if a reader saw half a snapshot, something acknowledged was lost, or the two did not converge. */
export async function startSystem(owner: Owner, seed: number) {
  const mirrors = startMirrors(owner);
  const options = { data: temporaryFolder(owner), args: ['--api-rate', '100000', '--log-level', 'silent'] };
  const backup = temporaryFolder(owner);
  let aggregator = await startAggregator(owner, options);
  const { port, url } = aggregator;
  const link = await startFaultyLink(owner, port);
  const env = { PORTOLAN_KEY: KEY_TEXT, PORTOLAN_TOKEN: await aggregator.token('broker') };
  const headers = { authorization: `Bearer ${await aggregator.token('reader')}` };
  const flags = ['--debounce', '20', '--poll', '0.3', '--listen', 'off', '--workers', '1'];
  const words = ['broker', mirrors.root, '--aggregator', link.url, '--state', temporaryFolder(owner), ...flags];
  let broker = startPortolan(owner, words, env);

  const chances = fc.sample(fc.noBias(fc.nat(999)), { seed, numRuns: 1009 });
  let drawn = 0;
  const chance = () => chances[drawn++ % chances.length]! / 1000;
  const totals = { reads: 0, acknowledgements: 0 };
  const acknowledged = new Map<Name, number>();
  let refusals = 0;
  /** Returns true to cut the link before the broker hears of the acknowledgement. */
  let onAcknowledgement = () => false;
  link.onResponse = (request, response) => {
    if (response.kind === 'refused') refusals++;
    if (request.kind !== 'update' || response.kind !== 'ack' || !response.committed) return 'pass';
    const { name, number } = mirrors.versions.get(request.repository.commit!)!;
    acknowledged.set(name, number);
    totals.acknowledgements++;
    return onAcknowledgement() ? 'cut' : 'pass';
  };

  async function read(): Promise<Inventory<AnonymousPlace> | undefined> {
    const promised = new Map(acknowledged);
    const inventory = await fetch(`${url}/api/v1/inventory`, { headers })
      .then((response) => (response.ok ? (response.json() as Promise<Inventory<AnonymousPlace>>) : undefined))
      .catch(() => undefined);
    if (!inventory) return undefined;
    const shown = inventory.repositories.flatMap(({ commit }) => mirrors.versions.get(commit ?? '') ?? []);
    const vendors = inventory.components.filter(({ kind }) => kind === 'third_party');
    assert.deepEqual(
      vendors.map(({ name, hosts }) => `${name} ${hosts.length}`).sort(),
      shown.map(({ name, domain }) => `${domain} ${CALLS[name]}`).sort(),
      'a reader saw part of a snapshot',
    );
    for (const [name, number] of promised) {
      assert.ok(
        shown.some((each) => each.name === name && each.number >= number),
        'an acknowledged version was lost',
      );
    }
    totals.reads++;
    return inventory;
  }

  /** Waits like `until`, reading and checking the inventory all the while. */
  const readingUntil = (done: (inventory?: Inventory<AnonymousPlace>) => unknown) =>
    until(async () => {
      assert.equal(
        broker.child.exitCode ?? aggregator.child.exitCode,
        null,
        `a process ended:\n${broker.output.stderr}`,
      );
      return done(await read());
    });

  async function converge(): Promise<void> {
    const fresh = await mirrors.freshScan();
    await readingUntil((inventory) => {
      const current = inventory?.repositories.every(({ stale }) => !stale);
      return current && isDeepStrictEqual(shapeOf(inventory!), fresh);
    });
  }

  /** Resolves at a random moment: either while the change is scanned, or just after one of its messages. */
  async function randomMoment(): Promise<void> {
    if (chance() < 0.4) return sleep(chance() * 400);
    let updates = 1 + Math.floor(chance() * 3);
    await new Promise<void>((resolve, reject) => {
      setTimeout(() => reject(new Error('the broker sent nothing')), 180_000).unref();
      link.onRequest = (request) => {
        if (request.kind === 'update' && --updates === 0) resolve();
        return 'pass';
      };
    });
    await sleep(chance() * 60);
  }

  /** The broker is kept out until a read has shown what lasted, as it would send again what was lost. */
  async function restartAggregator(meanwhile?: () => void): Promise<void> {
    link.open = false;
    await aggregator.stop('SIGKILL');
    meanwhile?.();
    aggregator = await startAggregator(owner, { ...options, port });
    assert.ok(await read(), 'the aggregator does not answer after its restart');
    link.open = true;
  }

  async function withFullDisk(child: ChildProcess, noticed: () => boolean): Promise<void> {
    limitWrites(child, '0');
    change();
    await readingUntil(noticed);
    limitWrites(child, 'unlimited');
  }

  const change = () => (['small', 'large'] as const).forEach(mirrors.push);
  const isLaterPart = (request: Request) => request.kind === 'update' && request.index > 0;

  async function inflict(fault: Fault): Promise<void> {
    let struck = false;
    const strike = () => !struck && (struck = true);
    switch (fault) {
      case 'kill the broker':
        change();
        await randomMoment();
        broker.child.kill('SIGKILL');
        await broker.ended;
        await read();
        broker = startPortolan(owner, words, env);
        return;
      case 'kill the aggregator':
        change();
        await randomMoment();
        return restartAggregator();
      case 'kill the aggregator as it acknowledges': {
        let left = 1 + Math.round(chance());
        onAcknowledgement = () => {
          if (--left === 0) struck = aggregator.child.kill('SIGKILL');
          return false;
        };
        change();
        await until(() => struck);
        return restartAggregator();
      }
      case 'cut the link in mid-snapshot':
        link.onRequest = (request) => (isLaterPart(request) && strike() ? 'cut' : 'pass');
        change();
        return void (await readingUntil(() => struck));
      case 'lose an acknowledgement':
        onAcknowledgement = strike;
        change();
        return void (await readingUntil(() => struck));
      case 'repeat every message':
        link.onRequest = () => 'repeat';
        return change();
      case 'restore an old backup':
        // The broker must notice the loss also when nothing changes afterwards.
        change();
        await converge();
        return restartAggregator(() => {
          rmSync(options.data, { recursive: true });
          cpSync(backup, options.data, { recursive: true });
          acknowledged.clear();
        });
      case "fill the broker's disk": {
        const logged = broker.output.stderr.length;
        return withFullDisk(broker.child, () => broker.output.stderr.includes('scan failed', logged));
      }
      case "fill the aggregator's disk": {
        const before = refusals;
        return withFullDisk(aggregator.child, () => refusals > before);
      }
    }
  }

  await converge();
  await restartAggregator(() => cpSync(options.data, backup, { recursive: true }));
  return {
    totals,
    async survive(fault: Fault): Promise<void> {
      await inflict(fault);
      await converge();
      link.onRequest = () => 'pass';
      onAcknowledgement = () => false;
    },
    /** Gives the broker's exit code. */
    async terminate(): Promise<number | null> {
      broker.child.kill('SIGTERM');
      return (await broker.ended).code;
    },
  };
}
