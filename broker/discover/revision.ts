// Reads a revision straight from git's objects.
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { createHash } from 'node:crypto';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { PortolanError } from '../../shared/errors.js';
import { git, startGit } from './git.js';
import { commonDirOf, headRefOf, readSmallFile } from './git-folder.js';

const OBJECT_ID = /^[0-9a-f]{40,64}$/;
export const SUBMODULE_MODE = '160000';

/** The commit that a revision names, or nothing when there is none, as for HEAD in an empty repository. */
export async function resolveCommit(gitDir: string, revision: string): Promise<string | undefined> {
  if (/[\n\0]/.test(revision)) return undefined;
  const { output, complaints } = await git({ gitDir }, ['cat-file', '--batch-check'], `${revision}^{commit}\n`);
  const [id = '', type] = output.split(' ');
  if (type === 'commit' && OBJECT_ID.test(id)) return id;
  const ref = revision === 'HEAD' ? headRefOf(gitDir) : undefined;
  const damaged = ref !== undefined && readSmallFile(join(commonDirOf(gitDir), ref)) !== undefined;
  if (damaged || complaints.includes('error:')) {
    throw new PortolanError(`${revision} of ${gitDir} names a commit that is missing or damaged.`, 'Run git fsck.');
  }
  return undefined;
}

/** Whether a repository has any commit on any ref. It fails where the objects are lost. */
export async function hasCommits(gitDir: string): Promise<boolean> {
  return (await git({ gitDir }, ['rev-list', '--max-count=1', '--all'])).output !== '';
}

/** The blob of each regular file in a commit under `prefix`, and the paths of its submodules. Links are left out. */
export async function listTree(
  gitDir: string,
  commit: string,
  prefix: string,
): Promise<{ blobs: Map<string, string>; submodules: string[] }> {
  const only = prefix ? ['--', prefix] : [];
  const { output } = await git({ gitDir }, ['ls-tree', '-r', '-z', '--full-tree', commit, ...only]);
  const blobs = new Map<string, string>();
  const submodules: string[] = [];
  for (const entry of output.split('\0')) {
    const tab = entry.indexOf('\t');
    const path = entry.slice(tab + 1 + prefix.length);
    if (entry.startsWith('100')) blobs.set(path, entry.slice(entry.lastIndexOf(' ', tab) + 1, tab));
    else if (entry.startsWith(SUBMODULE_MODE)) submodules.push(path);
  }
  return { blobs, submodules };
}

/** The size of each blob that is present. A partial clone lacks some. */
export async function blobSizes(gitDir: string, commit: string, blobs: string[]): Promise<Map<string, number>> {
  const ask = async (ids: string[]): Promise<string> =>
    (await git({ gitDir }, ['cat-file', '--batch-check'], ids.map((id) => `${id}\n`).join(''))).output;
  const lines = await ask(blobs).catch(async () => {
    // Some versions of git give up at the first object that they may not fetch.
    const { output } = await git({ gitDir }, ['rev-list', '--objects', '--no-walk', '--missing=print', commit]);
    const objects = new Set(output.split('\n'));
    return ask(blobs.filter((id) => !objects.has(`?${id}`)));
  });
  const sizes = new Map<string, number>();
  for (const [id = '', type, size] of lines.split('\n').map((line) => line.split(' '))) {
    if (type === 'blob') sizes.set(id, Number(size));
  }
  return sizes;
}

/** The id that git gives these bytes, so that a work tree and a revision share cached facts. */
export function blobIdOf(bytes: Buffer): string {
  return createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

/** Reads blobs, one at a time, through one git process. */
export class BlobReader {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly chunks: AsyncIterator<Buffer, undefined>;

  constructor(readonly gitDir: string) {
    this.child = startGit({ gitDir }, ['cat-file', '--batch']);
    this.child.on('error', (error) => this.child.stdout.destroy(error));
    this.child.stderr.resume();
    this.chunks = this.child.stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
    // Only a read keeps the program running. Git ends by itself when its input closes.
    const { stdin, stdout, stderr } = this.child;
    for (const pipe of [stdin, stdout, stderr]) (pipe as Socket).unref();
    this.child.unref();
  }

  /** After a failure, the reader is of no more use. */
  async read(id: string): Promise<Buffer> {
    const output = (this.child.stdout as Socket).ref();
    try {
      return await this.request(id);
    } finally {
      output.unref();
    }
  }

  close(): void {
    this.child.stdin.end();
    this.child.stdout.destroy();
  }

  private async request(id: string): Promise<Buffer> {
    this.child.stdin.write(`${id}\n`);
    let head = await this.next();
    while (!head.includes('\n')) head = Buffer.concat([head, await this.next()]);
    const start = head.indexOf('\n') + 1;
    const [, type, size] = head.toString('latin1', 0, start).split(' ');
    if (type !== 'blob') throw new Error('git does not have its content');
    const end = start + Number(size);
    const parts = [head];
    // A line end follows the content.
    for (let received = head.length; received <= end; received += parts.at(-1)?.length ?? 0) {
      parts.push(await this.next());
    }
    return Buffer.concat(parts).subarray(start, end);
  }

  private async next(): Promise<Buffer> {
    const { value } = await this.chunks.next();
    if (!value) throw new Error('git could not give its content');
    return value;
  }
}
