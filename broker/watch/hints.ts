// File system events. They only say where to look soon: what changed is always learned from git and the files.
import { statfsSync, type Stats } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import ignore from 'ignore';
import { codeOf, messageOf } from '../../shared/errors.js';
import { commonDirOf, readSmallFile } from '../discover/git-folder.js';
import type { Source } from '../discover/repositories.js';
import { pathFilter, type Selection } from '../discover/selection.js';
import { isWithin } from './absence.js';

/** Linux's numbers for file systems that report no change made by another machine. */
const NETWORK_FILE_SYSTEMS = new Map([
  [0x6969, 'NFS'],
  [0x517b, 'SMB'],
  [0xfe534d42, 'SMB'],
  [0xff534d42, 'CIFS'],
  [0x65735546, 'FUSE'],
  [0x01021997, '9P'],
  [0x00c36400, 'Ceph'],
  [0x5346414f, 'AFS'],
  [0x0bd00bd0, 'Lustre'],
  [0x786f4256, 'VirtualBox'],
]);

const REF_FILE = /^(?:|HEAD|config|packed-refs|reftable(?:\/tables\.list)?|refs|refs\/heads(?:\/.*)?)$/;

/** A folder to watch. `ignored` gets paths relative to it. */
export interface Target {
  folder: string;
  ignored: (path: string, stats?: Stats) => boolean;
  depth?: number;
}

function refsIn(folder: string): Target {
  return { folder, ignored: (path) => path.endsWith('.lock') || !REF_FILE.test(path) };
}

/** Where a repository changes. A mirror needs only its refs. A work tree needs one watch for each folder in use. */
export function targetsOf(source: Source, selection: Selection, state: string): Target[] {
  if (source.kind === 'file') return [{ folder: source.path, ignored: () => false }];
  const refs = 'gitDir' in source ? [...new Set([source.gitDir, commonDirOf(source.gitDir)])].map(refsIn) : [];
  if (source.kind === 'mirror') return refs;
  const whyLeftOut = pathFilter(selection);
  const rules = ignore({ allowRelativePaths: true }).add(readSmallFile(join(source.path, '.gitignore')) ?? '');
  const ignored = (path: string, stats?: Stats): boolean => {
    if (path === '' || !stats) return false;
    if (isWithin(join(source.path, path), state)) return true;
    if (!stats.isDirectory()) return rules.ignores(path);
    return /(?:^|\/)\.git$/.test(path) || rules.ignores(`${path}/`) || whyLeftOut(`${path}/file`) !== undefined;
  };
  return [...refs, { folder: source.path, ignored }];
}

/** A folder of repositories matters only by its entries. */
export function groupTarget(folder: string): Target {
  return { folder, depth: 0, ignored: (_path, stats) => stats?.isFile() ?? false };
}

/** Watches some folders until it is closed, or until the system cannot. */
export class Hints {
  /** Why events cannot be relied on, so that the place has to be polled. */
  deaf: string | undefined;
  private watchers: FSWatcher[] = [];

  constructor(
    targets: () => Target[],
    onHint: () => void,
    private readonly onDeaf: (cause: string) => void,
  ) {
    try {
      for (const { folder, ignored, depth } of targets()) {
        const network = process.platform === 'linux' && NETWORK_FILE_SYSTEMS.get(statfsSync(folder).type >>> 0);
        if (network) throw new Error(`a mount of type ${network}`);
        const watcher = watch(folder, {
          ignored: (path, stats) => ignored(relative(folder, path).replaceAll(sep, '/'), stats),
          depth,
          ignoreInitial: true,
          followSymlinks: false,
          ignorePermissionErrors: true,
          atomic: false,
        });
        // What changed while the watches were being set has given no event.
        watcher.on('all', onHint).on('ready', onHint);
        this.watchers.push(watcher.on('error', (error) => this.giveUp(error)));
      }
    } catch (error) {
      this.giveUp(error);
    }
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.watchers.splice(0).map((watcher) => watcher.close()));
  }

  private giveUp(error: unknown): void {
    if (this.deaf !== undefined) return;
    this.deaf = codeOf(error) ?? messageOf(error);
    void this.close();
    this.onDeaf(this.deaf);
  }
}
