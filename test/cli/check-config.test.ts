import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { clean, FAKE_TOKEN, runCli, scratchFolder, startWorld } from '../support/world.js';

const rule = (pattern) => `  - id: mine\n    pattern: ${pattern}\n    message: No.\n`;

function folderWith(files) {
  const folder = scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

it('shows what the rules match from any folder of a clone, and passes with a warning', async () => {
  const root = folderWith({
    '.nitless.yml': `ignore: ["!src/vendor/"]\ndisable: [secrets]\nrules:\n${rule('console.log($$$A)')}`,
    'src/vendor/a.js': `f();\nconsole.log('${FAKE_TOKEN}');\n`,
    'vendor/b.js': 'console.log(1);\n',
  });
  execFileSync('git', ['init', '-q'], { cwd: root });
  const { code, stdout } = await runCli(['check-config'], { cwd: join(root, 'src') });
  expect(stdout).toMatch(/1 match in the 1 file.*src\/vendor\/a\.js:2.*brings back 1 file.*did you mean `secret`/s);
  expect(stdout).not.toContain(FAKE_TOKEN);
  expect(code).toBe(0);
});

it('fails on a mistake in a named file', async () => {
  const cwd = folderWith({ 'try.yml': 'min_severty: minor\n' });
  expect(await runCli(['check-config', 'try.yml'], { cwd })).toMatchObject({
    code: 2,
    stdout: expect.stringContaining('Line 1: `min_severty` is not a known key'),
  });
});

it('refuses a symbolic link, which a review could not follow', async () => {
  const cwd = folderWith({ 'team.yml': 'max_threads: 1\n' });
  symlinkSync('team.yml', join(cwd, '.nitless.yml'));
  const { code, stdout } = await runCli(['check-config'], { cwd });
  expect([code, stdout]).toEqual([2, expect.stringContaining('make it a plain file')]);
});

it("reviews a merge request by --config in place of the target's file, and a lost rule keeps the gate shut", async () => {
  const { open, env } = await startWorld({ files: { '.nitless.yml': 'ignore: [a.js]\n' } });
  const cwd = folderWith({ 'try.yml': `rules:\n${rule('round($$$A)')}${rule('f(')}` });
  const args = ['review', open({ 'a.js': clean() }).url, '--config', 'try.yml', '--fail-on', 'major'];
  const { code, stdout } = await runCli([...args, '--format', 'json'], { env, cwd });
  expect(JSON.parse(stdout)).toMatchObject({ complete: false, findings: [{ kind: 'mine' }] });
  expect(code).toBe(3);
});
