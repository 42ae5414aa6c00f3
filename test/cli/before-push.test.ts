import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hasGit, startClone, writeFiles } from '../support/clone.js';
import { FAKE_TOKEN, runCli, scratchFolder } from '../support/world.js';

const NO_MODEL = { FINDER_CLOZE: 'false', FINDER_READ_THROUGH: 'false', FINDER_ANALYZERS: 'false' };
const LEAK = `export const token = '${FAKE_TOKEN}';\n`;
const PLAIN = 'export const a = 1;\n';

async function review(cwd, ...args) {
  const result = await runCli(['review', '--format', 'json', ...args], { cwd, env: NO_MODEL });
  const report = result.stdout && JSON.parse(result.stdout);
  return { ...result, ...report, paths: report.findings?.map(({ path }) => path).sort() };
}

describe.skipIf(!hasGit)('a review with no argument', () => {
  it('takes commits, edits and new files, and leaves what git ignores', async () => {
    const { root, git, commit } = startClone({ 'edited.js': PLAIN, '.gitignore': 'ignored.js\n' });
    git('checkout', '-qb', 'topic');
    commit({ 'committed.js': LEAK });
    writeFiles(root, { 'edited.js': LEAK, 'src/new ü.js': LEAK, 'ignored.js': LEAK, 'a.bin': '\0' });
    symlinkSync('ignored.js', join(root, 'link.js'));
    const before = git('status', '--porcelain');
    const { paths, stderr, complete } = await review(join(root, 'src'));
    expect(paths).toEqual(['committed.js', 'edited.js', 'src/new ü.js']);
    expect([complete, stderr]).toEqual([true, expect.stringContaining('against main')]);
    expect(git('status', '--porcelain')).toBe(before);
  });

  it("goes by the remote's default branch, and takes a moved file for a move", async () => {
    const { root, git, commit } = startClone({ 'old.js': LEAK });
    git('update-ref', 'refs/remotes/origin/stable', 'HEAD');
    git('symbolic-ref', 'refs/remotes/origin/HEAD', 'refs/remotes/origin/stable');
    commit({ 'unpushed.js': `${PLAIN.repeat(9)}${LEAK}` });
    writeFiles(root, { 'old.js': null, 'moved.js': LEAK });
    expect((await review(root)).paths).toEqual(['unpushed.js']);
  });

  it('says how to name a default branch that it cannot know', async () => {
    const { root, git } = startClone({ 'a.js': PLAIN });
    git('branch', '-m', 'odd');
    expect(await review(root)).toMatchObject({ code: 2, stderr: expect.stringContaining('--base <branch>') });
  });
});

describe.skipIf(!hasGit)('--staged', () => {
  it('reads the index and not the work tree', async () => {
    const { root, git } = startClone({ 'a.js': PLAIN, 'b.js': PLAIN });
    writeFiles(root, { 'a.js': LEAK, 'user.js': "import { c } from './forgotten.js';\nc();\n" });
    git('add', '.');
    writeFiles(root, { 'a.js': PLAIN, 'b.js': LEAK, 'forgotten.js': 'export function c() {}\n' });
    expect((await review(root, '--staged')).paths).toEqual(['a.js', 'user.js']);
  });

  it('reviews a first commit', async () => {
    const { root, git } = startClone({ 'a.js': LEAK });
    git('update-ref', '-d', 'HEAD');
    expect((await review(root, '--staged')).paths).toEqual(['a.js']);
  });

  it('stops `git commit -a` from a hook', () => {
    const { root, git } = startClone({ 'a.js': PLAIN });
    const settings = Object.entries({ ...NO_MODEL, XDG_CONFIG_HOME: scratchFolder() }).map((pair) => pair.join('='));
    const command = `"${process.execPath}" "${resolve('dist/cli/main.js')}" review --staged --fail-on major`;
    writeFileSync(join(root, '.git/hooks/pre-commit'), `#!/bin/sh\n${settings.join(' ')} ${command}\n`, {
      mode: 0o755,
    });
    writeFiles(root, { 'a.js': LEAK });
    expect(() => git('commit', '-qam', 'Leak')).toThrow(/a\.js:1 +critical/);
    writeFiles(root, { 'a.js': 'export const a = 2;\n' });
    git('commit', '-qam', 'Raise a');
    expect(git('log', '--format=%s')).toBe('Raise a\nA change\n');
  });
});
