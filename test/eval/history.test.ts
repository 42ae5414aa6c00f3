import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { UsageError } from '../../src/config/usage-error.js';
import { listCases } from '../../src/eval/backtest/history/list-cases.js';
import { hasGit, startClone, writeFiles } from '../support/clone.js';
import { scratchFolder } from '../support/world.js';

const START = 'const rate = 2;\nlet total = 0;\n';
const FAULTY = `${START}const last = items[items.length];\nshow(last, 'Nothing to pay');\n`;
const FIXED = FAULTY.replace('length]', 'length - 1]');
const ORDINARY = ['a', 'b', 'c', 'd', 'e'].map((name) => `export const ${name} = 1;\n`).join('');

const list = (folder, options = {}) => listCases(folder, { onProgress: () => undefined, ...options });

function history(path = 'src/cart.js') {
  const clone = startClone({ [path]: START });
  const add = (files, message) => {
    clone.commit(files, message);
    return clone.git('rev-parse', 'HEAD').trim();
  };
  const parent = clone.git('rev-parse', 'HEAD').trim();
  return { ...clone, add, parent, faulty: add({ [path]: FAULTY }, 'Show the last item') };
}

function twoBugs() {
  const clone = history();
  clone.add({ 'src/cart.js': FIXED }, 'Fix the last item');
  const second = clone.add({ 'tax.py': 'tax = price / rate\n' }, 'Add tax');
  clone.add({ 'tax.py': 'tax = price * rate\n' }, 'fix(tax): multiply');
  return { ...clone, second };
}

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!hasGit)('the cases of a history', () => {
  it('gives a bug with the path and lines of its own commit, and then ordinary commits', async () => {
    const { root, add, parent, faulty } = history('src/my café.js');
    const ordinary = add({ 'src/names.js': ORDINARY }, 'Add names');
    add({ 'src/my café.js': null, 'src/cart.js': `// Cart\n${FAULTY}` }, 'Rename');
    const fix = add({ 'src/cart.js': `// Cart\n${FIXED}` }, 'Fix the last item');
    const defects = [{ path: 'src/my café.js', start: 3, end: 3 }];
    expect(await list(root)).toEqual([
      { id: `bug-${faulty.slice(0, 10)}`, commit: faulty, parent, fix, defects },
      { id: `ordinary-${ordinary.slice(0, 10)}`, commit: ordinary, parent: faulty, defects: [] },
    ]);
  });

  it.each([
    ['a guard that was missing', 'Fix an empty cart', FAULTY.replace('show(', 'if (!last) return;\nshow(')],
    ['an undoing that names a failure', 'Fix a crash', START],
  ])('takes %s', async (_, message, text) => {
    const { root, add, faulty } = history();
    add({ 'src/cart.js': text }, message);
    expect(await list(root)).toMatchObject([{ commit: faulty }]);
  });

  it.each([
    ['a change that claims no fix', 'Show another item', FIXED],
    ['a fix for a linter', 'Fix lint', FIXED],
    ['formatting', 'Fix the cart', FAULTY.replace("(last, 'Nothing to pay');", '(\n  last,\n  "Nothing to pay",\n)')],
    ['a comment', 'Fix the cart', FAULTY.replace('length];', 'length]; // the newest')],
    ['a new wording', 'Fix the cart', FAULTY.replace('Nothing to pay', 'All is paid')],
    ['a move', 'Fix the cart', FAULTY.replace(/(const last.*\n)(.*\n)/, '$2$1')],
    ['debug output', 'Fix the cart', `${FAULTY}console.log(last);\n`],
    ['an undoing', 'Fix the cart', START],
    ['a rewrite', 'Fix the cart', FIXED + ORDINARY.repeat(4)],
  ])('leaves out %s', async (_, message, text) => {
    const { root, add } = history();
    add({ 'src/cart.js': text }, message);
    await expect(list(root)).rejects.toThrow(/No fixed bug was found/);
  });

  it('leaves out styling', async () => {
    const { root, add } = history();
    add({ 'Cart.vue': '<p class="wide" />\n<style>\np {\n  margin: 0;\n}\n' }, 'Add a cart');
    add({ 'Cart.vue': '<p class="narrow" />\n<style>\np {\n  margin: 1px;\n}\n' }, 'Fix the cart');
    await expect(list(root)).rejects.toThrow(/No fixed bug was found/);
  });

  it('does not blame a commit that only moved the line', async () => {
    const { root, add } = history();
    add({ 'src/cart.js': START, 'src/last.js': FAULTY.slice(START.length) }, 'Split the cart');
    add({ 'src/last.js': FIXED.slice(START.length) }, 'Fix the last item');
    await expect(list(root)).rejects.toThrow(/No fixed bug was found/);
  });

  it('leaves out a change that comes months later', async () => {
    vi.stubEnv('GIT_COMMITTER_DATE', '2020-01-01T00:00:00Z');
    const { root, add } = history();
    vi.stubEnv('GIT_COMMITTER_DATE', '2020-06-01T00:00:00Z');
    add({ 'src/cart.js': FIXED }, 'Fix the last item');
    await expect(list(root)).rejects.toThrow(/No fixed bug was found/);
  });

  it('keeps to a limit and a date', async () => {
    const { root, second } = twoBugs();
    expect(await list(root, { since: '2001-01-01' })).toHaveLength(2);
    expect(await list(root, { limit: 1 })).toMatchObject([{ commit: second }]);
    await expect(list(root, { since: '2999-01-01' })).rejects.toThrow(/earlier --since/);
    for (const since of ['soon', '2025-02-30']) await expect(list(root, { since })).rejects.toThrow(/not a date/);
  });

  it('lists the same in a bare clone, a subfolder and under personal settings, and leaves the files alone', async () => {
    const { root, git, faulty } = twoBugs();
    const plain = await list(root);
    const bare = scratchFolder();
    git('clone', '-q', '--bare', '.', bare);
    expect(await list(bare)).toEqual(plain);
    writeFiles(root, { 'src/cart.js': 'unsaved', ignored: `${faulty}\n` });
    appendFileSync(
      join(root, '.git/config'),
      '[blame]\nignoreRevsFile=ignored\nignoreRevsFile=absent\n[diff]\nnoprefix\ncontext=9\n[color]\nui=always\n[i18n]\nlogOutputEncoding=UTF-16\n',
    );
    expect(await list(join(root, 'src'))).toEqual(plain);
    expect(readFileSync(join(root, 'src/cart.js'), 'utf8')).toBe('unsaved');
  });

  it('goes on without a file that the clone lacks, and says so', async () => {
    const { root, git, faulty } = twoBugs();
    const blob = git('rev-parse', 'HEAD:tax.py').trim();
    // Git would read an unchanged file from the work tree.
    rmSync(join(root, 'tax.py'));
    rmSync(join(root, '.git/objects', blob.slice(0, 2), blob.slice(2)));
    const onProgress = vi.fn();
    expect(await list(root, { onProgress })).toMatchObject([{ commit: faulty }]);
    expect(onProgress).toHaveBeenCalledWith(expect.stringContaining('lacks their files: 1'));
  });

  it('says what is wrong with a shallow, a partial or an empty clone, and with a plain folder', async () => {
    const { root, git } = twoBugs();
    const [shallow, partial, empty] = [scratchFolder(), scratchFolder(), scratchFolder()];
    git('config', 'uploadpack.allowFilter', 'true');
    git('clone', '-q', '--depth=1', `file://${root}`, shallow);
    git('clone', '-q', '--bare', '--filter=blob:none', `file://${root}`, partial);
    git('init', '-q', empty);
    await expect(list(shallow)).rejects.toThrow(/git fetch --unshallow/);
    await expect(list(partial)).rejects.toThrow(/without --filter/);
    await expect(list(empty)).rejects.toThrow(/no commits yet/);
    await expect(list(scratchFolder())).rejects.toThrow(UsageError);
  });
});
