import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import type { RevisionChoice } from '../../../broker/discover/listing.js';
import { findRepositories } from '../../../broker/discover/repositories.js';
import { takeSnapshot } from '../../../broker/scan/snapshot.js';
import { temporaryFolder, writeFiles } from '../../support/folders.js';
import { checkout, commit, git, mirror } from '../../support/git.js';

async function filesOf(path: string, choice: RevisionChoice = {}) {
  const [repository] = (await findRepositories([path])).repositories;
  return (await takeSnapshot(repository!.source, choice)).chosen.map((file) => file.path);
}

const IGNORING = {
  '.gitignore': '*.log\n/secret/\n',
  'a/.gitignore': '!keep.log\n',
  'a/keep.log': '',
  'a/secret/b.js': '',
  'drop.log': '',
  'secret/c.js': '',
  'ü "x"\n.js': '',
};

t.test('git and the walk agree on ignored files, and follow no link', async (t) => {
  const outside = writeFiles(temporaryFolder(t), { 'outside.js': '' });
  for (const make of [writeFiles, checkout]) {
    const root = make(temporaryFolder(t), IGNORING);
    symlinkSync(outside, join(root, 'folder-link'));
    symlinkSync(join(outside, 'outside.js'), join(root, 'link.js'));
    execFileSync('mkfifo', [join(root, 'pipe.js')]);
    t.strictSame(await filesOf(root), ['.gitignore', 'a/.gitignore', 'a/keep.log', 'a/secret/b.js', 'ü "x"\n.js']);
  }
});

t.test('a checkout is read as it is on disk, and a revision as it was committed', async (t) => {
  const root = checkout(temporaryFolder(t), { 'deleted.js': '', 'kept.js': '', 'folder/outside.js': '' });
  writeFiles(root, { 'deleted.js': null, 'new.js': '', folder: null });
  symlinkSync(writeFiles(temporaryFolder(t), { 'outside.js': '' }), join(root, 'folder'));
  t.strictSame(await filesOf(root), ['kept.js', 'new.js']);
  t.strictSame(await filesOf(root, { revision: 'HEAD' }), ['deleted.js', 'folder/outside.js', 'kept.js']);
  commit(root);
  t.strictSame(await filesOf(root, { revision: 'HEAD' }), ['kept.js', 'new.js']);
  await t.rejects(filesOf(root, { revision: '--all' }), { message: /has no revision --all/ });
});

t.test('a mirror is read at its default branch, or at the chosen one', async (t) => {
  const origin = checkout(temporaryFolder(t), { 'main.js': '' });
  git(origin, 'checkout', '-b', 'release/1');
  commit(origin, { 'release.js': '' });
  git(origin, 'checkout', 'main');
  const bare = mirror(origin, join(temporaryFolder(t), 'a.git'));
  t.strictSame(await filesOf(bare), ['main.js']);
  t.strictSame(await filesOf(bare, { branch: 'release/1' }), ['main.js', 'release.js']);
  t.strictSame(await filesOf(bare, { branch: 'absent' }), ['main.js']);
  git(bare, 'update-ref', '-d', 'refs/heads/main');
  await t.rejects(filesOf(bare), { message: /default branch .* does not exist/ });
});

t.test("no program that a repository's configuration names is run", async (t) => {
  const root = checkout(temporaryFolder(t), { 'a.js': '', '.gitattributes': '* filter=own diff=own\n' });
  const tools = writeFiles(temporaryFolder(t), { program: '#!/bin/sh\ntouch "$0.ran"\n' });
  const program = join(tools, 'program');
  chmodSync(program, 0o755);
  for (const key of ['core.fsmonitor', 'core.pager', 'filter.own.clean', 'filter.own.smudge', 'diff.own.textconv']) {
    git(root, 'config', key, program);
  }
  writeFiles(root, { 'a.js': 'changed' });
  await filesOf(root);
  await filesOf(root, { revision: 'HEAD' });
  t.notOk(existsSync(`${program}.ran`));
  git(root, 'status');
  t.ok(existsSync(`${program}.ran`), 'although plain git runs it');
});

t.test('repositories of another user are read', { skip: process.getuid?.() !== 0 && 'needs root' }, async (t) => {
  const root = temporaryFolder(t);
  mirror(checkout(join(root, 'a'), { 'a.js': '' }), join(root, 'a.git'));
  execFileSync('chown', ['-R', '12345', root]);
  t.strictSame([await filesOf(join(root, 'a')), await filesOf(join(root, 'a.git'))], [['a.js'], ['a.js']]);
});
