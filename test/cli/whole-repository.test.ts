import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { changeFromBase, changeFromText } from '../../src/cli/local-change.js';
import { commitFiles } from '../../src/repository/commit-files.js';
import { hasGit, startClone, writeFiles } from '../support/clone.js';
import { scratchFolder } from '../support/world.js';

const FILES = {
  '.gitignore': 'built/\n',
  'built/tracked.js': 'total();\n',
  'lib/sum.js': 'function total() {}\n',
  'lib/old.js': 'total(1);\n',
  'lib/moved.js': 'const subtotal = 1;\n',
  'app/use.js': 'total(2);\n',
};
const EDITS = {
  'lib/sum.js': 'function sum() {}\n',
  'lib/old.js': null,
  'lib/moved.js': null,
  'lib/there.js': FILES['lib/moved.js'],
  'lib/new.js': 'export default () => total(3, 4, 5);\n',
};

function withBranch() {
  const clone = startClone(FILES);
  clone.git('checkout', '-qb', 'work');
  clone.commit(EDITS);
  return { ...clone, diff: clone.git('diff', 'main', 'work') };
}

async function viewOf(repository) {
  const paths = await repository.list();
  const texts = await Promise.all(Object.keys({ ...FILES, ...EDITS }).map((path) => repository.read(path)));
  return { paths, texts, users: await repository.search('total') };
}

describe.skipIf(!hasGit)('a local change', () => {
  it.each([
    ['--base', 'work', ({ root }) => changeFromBase('main', join(root, 'app'))],
    ['an applied diff', 'work', ({ root, diff }) => changeFromText(diff, root)],
    ['a diff that is not applied', 'main', ({ root, diff }) => changeFromText(diff, join(root, 'app'))],
  ])('sees by %s what the two commits hold', async (_name, branch, open) => {
    const clone = withBranch();
    clone.git('checkout', '-q', branch);
    const { head, base } = await open(clone);
    expect(await viewOf(head)).toEqual(await viewOf(commitFiles(clone.root, 'work')));
    expect(await viewOf(base)).toEqual(await viewOf(commitFiles(clone.root, 'main')));
    expect(await head.search('total')).toEqual(['app/use.js', 'built/tracked.js', 'lib/new.js']);
  });

  it('counts untracked files, and reads no ignored file and no link', async () => {
    const { root } = startClone(FILES);
    writeFiles(root, { 'draft.js': 'total();\n', 'built/out.js': 'total();\n' });
    rmSync(join(root, 'lib/old.js'));
    symlinkSync('lib/sum.js', join(root, 'link.js'));
    const { head } = await changeFromBase('main', root);
    const tracked = Object.keys(FILES).filter((path) => path !== 'lib/old.js');
    expect(await head.list()).toEqual([...tracked, 'draft.js', 'link.js'].sort());
    expect(await head.search('total')).toEqual(['app/use.js', 'built/tracked.js', 'draft.js', 'lib/sum.js']);
    expect([await head.read('link.js'), await head.read('built/out.js')]).toEqual([undefined, undefined]);
  });

  it('sees what a sparse checkout leaves out', async () => {
    const { root, git } = withBranch();
    git('sparse-checkout', 'set', 'lib');
    const { head } = await changeFromBase('main', root);
    expect(await viewOf(head)).toEqual(await viewOf(commitFiles(root, 'work')));
  });

  it('claims no list for a diff of another project, another commit or only new files', async () => {
    const { root, diff, git, commit } = withBranch();
    const onlyNew = git('diff', 'main', 'work', '--', 'lib/new.js');
    const other = startClone({ 'lib/sum.js': 'other();\n', 'app/use.js': 'total();\n' }).root;
    commit({ 'lib/sum.js': 'function later() {}\n' });
    for (const [text, folder] of [
      [diff, other],
      [onlyNew, other],
      [diff, root],
      [diff, scratchFolder()],
    ]) {
      const { head, base } = await changeFromText(text, folder);
      expect([await head.list(), await base.list(), await head.search('total')]).toEqual([undefined, undefined, []]);
    }
  });
});
