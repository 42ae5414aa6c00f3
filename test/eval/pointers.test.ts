import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCases } from '../../src/eval/cases.js';
import { findClones } from '../../src/eval/find-clones.js';
import { changeOfPointer } from '../../src/eval/pointer-change.js';
import { hasGit, startClone } from '../support/clone.js';
import { buggy, runCli, scratchFolder, startWorld } from '../support/world.js';

const FAULTY = 'export function isMissing(a) {\n  return a === NaN;\n}\n';
const NO_MODEL = { FINDER_CLOZE: 'false', FINDER_READ_THROUGH: 'false' };

function history(...changes) {
  const clone = startClone({ 'README.md': 'Shop\n' });
  const commits = changes.map((files) => {
    clone.commit(files, 'Its own subject');
    return clone.git('rev-parse', 'HEAD').trim();
  });
  return { ...clone, commits };
}

function fileWith(text) {
  const file = join(scratchFolder(), 'cases.json');
  writeFileSync(file, text);
  return file;
}

const linesOf = (cases) => fileWith(cases.map((one) => JSON.stringify(one)).join('\n'));

describe.skipIf(!hasGit)('eval on pointers', () => {
  it('scores commits with no model, and lists the other threads with their code', async () => {
    const { root, commits } = history({ 'a.js': FAULTY }, { 'b.js': FAULTY }, { 'c.js': 'export const c = 1;\n' });
    const places = [2, 9].map((line) => ({ path: 'a.js', start: line, end: line }));
    const bugs = fileWith(JSON.stringify({ cases: [{ id: 'bug', commit: commits[0], defects: places }] }, null, 1));
    const ordinary = linesOf(commits.slice(1).map((commit) => ({ commit })));
    const args = ['eval', bugs, ordinary, '--repos', root];
    const { code, stdout } = await runCli(args, { env: NO_MODEL, cwd: scratchFolder() });
    expect(code).toBe(0);
    expect(stdout).toContain('Caught 1 of 1 bug.');
    expect(stdout).toContain('1 thread on the 4 added lines of 2 ordinary commits: 50.0 for each 100');
    expect(stdout).toMatch(/Other threads.*\n.* b\.js:2 [\s\S]*> +2 +return a === NaN;/);
  });

  it('has as many requests at the model as jobs', async () => {
    const { env, ollama } = await startWorld();
    const { root, commits } = history(...['a', 'b', 'c'].map((name) => ({ [`${name}.txt`]: buggy(name) })));
    let release = () => {};
    const allAsked = new Promise((resolve) => {
      release = resolve;
    });
    let waiting = 0;
    ollama.answer = async () => {
      waiting += 1;
      if (waiting === commits.length) release();
      await allAsked;
      return { defects: [] };
    };
    const args = ['eval', linesOf(commits.map((commit) => ({ commit }))), '--repos', root, '--jobs', '3'];
    const { stdout } = await runCli([...args, '--format', 'json'], { env, cwd: scratchFolder() });
    expect(JSON.parse(stdout)).toMatchObject({ commits: 3, incomplete: [] });
    expect(waiting).toBe(3);
  });

  it('finds a clone by any of its usual names, and says how to get a missing one', async () => {
    const { root, commits } = history({ 'a.js': FAULTY });
    const pointers = await readCases(linesOf([{ id: 'one', repo: 'team/shop', commit: commits[0] }]));
    const names = ['team/shop', 'team+shop/repo', 'team__shop.git', 'shop/.git', 'public/shop.git'];
    for (const name of names) {
      const repos = scratchFolder();
      mkdirSync(dirname(join(repos, name)), { recursive: true });
      cpSync(join(root, '.git'), join(repos, name), { recursive: true });
      expect((await findClones(repos, pointers)).get('one')).toBe(join(repos, name.replace('/.git', '')));
      const unknown = [{ ...pointers[0], commit: 'a'.repeat(40) }];
      await expect(findClones(repos, unknown)).rejects.toThrow(/lacks the commit[\s\S]*git clone/);
    }
    await expect(findClones(scratchFolder(), pointers)).rejects.toThrow(/git clone --bare \S+team\/shop\.git/);
  });

  it('shows the subject and nothing later, also in a copy that lacks a file', async () => {
    const { root, git, commits } = history({ 'a.js': FAULTY, 'large.js': 'large\n' }, { 'later.js': 'isMissing\n' });
    const blob = git('rev-parse', 'HEAD:large.js').trim();
    rmSync(join(root, '.git/objects', blob.slice(0, 2), blob.slice(2)));
    const change = await changeOfPointer(root, { commit: commits[0], title: 'Compares with NaN' });
    expect(change.title).toBe('Its own subject');
    expect(change.files.map(({ path, hunks }) => [path, hunks.length])).toEqual([
      ['a.js', 1],
      ['large.js', 0],
    ]);
    expect(change.refusalOf('large.js')).toContain('lacks');
    expect(await change.head.search('isMissing')).toEqual(['a.js']);
  });
});
