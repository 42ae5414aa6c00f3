import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { changeFromBase, changeFromText } from '../../src/cli/local-change.js';
import { hasGit, startClone, writeFiles } from '../support/clone.js';
import { scratchFolder } from '../support/world.js';

const numbered = (name, edits = {}) =>
  Array.from(
    { length: 30 },
    (_, index) => `${edits[index + 1] ?? (index % 7 === 3 ? '' : `${name}(${index});`)}\n`,
  ).join('');
const EDITED = numbered('a', { 10: 'first();', 20: 'second();\nthird();' });

/** A branch of three commits, in which a file is edited twice, one is moved, one is added and one comes and goes. */
function branch() {
  const clone = startClone({
    '.nitless.yml': 'min_severity: major\n',
    'a.js': numbered('a'),
    'src/a.js': numbered('a'),
    'src/old.js': numbered('moved'),
  });
  clone.git('checkout', '-qb', 'work');
  clone.commit({ 'src/a.js': numbered('a', { 2: 'slip();', 10: 'first();' }), 'src/tmp.js': 'scratch();\n' });
  clone.commit(
    { 'src/old.js': null, 'src/b/new ü.js': numbered('moved', { 5: 'edit();' }) },
    'Move\n\n--- a/x\n+++ b/x',
  );
  clone.commit({ 'src/a.js': EDITED, 'src/tmp.js': null, 'src/b/z y.js': 'added();\n' });
  return clone;
}

const addedLines = ({ files }) =>
  files.flatMap(({ path, hunks }) =>
    hunks.flat().flatMap(({ kind, newLine, text }) => (kind === 'added' ? [`${path}:${newLine} ${text}`] : [])),
  );
const ADDED = [
  'src/a.js:10 first();',
  'src/a.js:20 second();',
  'src/a.js:21 third();',
  'src/b/new ü.js:5 edit();',
  'src/b/z y.js:1 added();',
];

afterEach(() => vi.unstubAllEnvs());

describe.runIf(hasGit)('a local change', () => {
  it('is the same however its diff was made, and wherever it is read', async () => {
    const { root, git } = branch();
    const expected = await changeFromBase('main', root);
    expect(addedLines(expected)).toEqual(ADDED);
    writeFiles(root, { '.git/order': 'src/b/*\n', '.git/binary': '*.js -diff\n' });
    const ways = [
      'diff main',
      '-C src -c diff.relative=true diff main',
      '-c diff.noprefix=true diff main',
      '-c diff.mnemonicPrefix=true -c core.quotePath=false -c color.ui=always diff main',
      'diff main --src-prefix=old/ --dst-prefix=new/',
      'diff main --src-prefix=OLD: --dst-prefix=NEW:',
      'diff main --src-prefix=x/ --dst-prefix=x/ --no-renames',
      '-c diff.context=0 -c diff.algorithm=patience -c diff.orderFile=.git/order diff main',
      '-c diff.context=12 -c diff.suppressBlankEmpty=true -c diff.renames=false diff main',
      '-c core.attributesFile=.git/binary diff main',
      'format-patch --stdout --cover-letter --signature=Regards main',
      'log -p --stat main..',
      'log -p --reverse --oneline -U0 main..',
      'log -p --format= --no-renames main..',
    ];
    for (const way of ways) {
      const change = await changeFromText(git(...way.split(' ')), join(root, 'src'));
      expect(change.files, way).toEqual(expected.files);
      expect(await change.head.read('src/a.js'), way).toBe(EDITED);
      expect(String(await change.readTarget('.nitless.yml')), way).toContain('major');
    }
    const relative = git('-C', 'src', 'diff', '--relative', 'main');
    expect((await changeFromText(relative, root)).files).toEqual(expected.files);
  });

  it('is the same with --base under any settings and variables', async () => {
    const { root, git } = branch();
    const expected = await changeFromBase('main', root);
    writeFiles(root, { '.git/order': 'src/b/*\n', '.git/info/attributes': 'src/a.js binary\n' });
    const settings =
      'diff.relative=true diff.noprefix=true diff.context=0 diff.interHunkContext=20 diff.orderFile=.git/order ' +
      'diff.external=false diff.renames=false color.ui=always grep.patternType=perl grep.lineNumber=true';
    for (const setting of settings.split(' ')) git('config', ...setting.split('='));
    vi.stubEnv('GIT_DIFF_OPTS', '-u0');
    vi.stubEnv('GIT_DIR', '.git');
    vi.stubEnv('GIT_INDEX_FILE', '.git/none');
    const change = await changeFromBase('main', join(root, 'src'));
    expect(change.files).toEqual(expected.files);
    expect([await change.head.search('third'), await change.head.search('nowhere')]).toEqual([['src/a.js'], []]);
    expect(await change.listTarget('')).toEqual(['.nitless.yml', 'a.js', 'src']);
    expect(await change.listTarget('src')).toEqual(['a.js', 'old.js']);
  });

  it('has whole files for a branch that is not checked out, and the end result with no files at all', async () => {
    const { root, git } = branch();
    const series = git('format-patch', '--stdout', 'main');
    git('checkout', '-q', 'main');
    expect(await (await changeFromText(series, root)).head.read('src/a.js')).toBe(EDITED);
    expect(addedLines(await changeFromText(series, scratchFolder()))).toEqual(ADDED);
  });

  it("takes the team's file as it was before the diff", async () => {
    const { root, git } = startClone({ '.nitless.yml': 'min_severity: minor\n' });
    writeFiles(root, { '.nitless.yml': 'ignore: ["**"]\n' });
    const change = await changeFromText(git('diff'), root);
    expect(await change.readTarget('.nitless.yml')).toBe('min_severity: minor\n');
  });

  it('names the branch that exists', async () => {
    const { root, git } = startClone({ 'a.js': '' });
    git('branch', '-m', 'master');
    git('checkout', '-qb', 'work');
    await expect(changeFromBase('main', root)).rejects.toThrow('`--base master`');
    git('update-ref', 'refs/remotes/origin/main', 'HEAD');
    await expect(changeFromBase('main', root)).rejects.toThrow('`--base origin/main`');
  });
});
