import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { codeQualityReport } from '../../src/cli/reports/code-quality.js';
import { sarifReport } from '../../src/cli/reports/sarif.js';
import { buggy, runCli, scratchFolder, startWorld, threadsOf } from '../support/world.js';

function pipelineFor(mr, { env: { GITLAB_URL, ...env } }) {
  return {
    ...env,
    GITLAB_CI: 'true',
    CI_SERVER_URL: GITLAB_URL,
    CI_PROJECT_ID: '999',
    CI_MERGE_REQUEST_PROJECT_ID: `${mr.project.id}`,
    CI_MERGE_REQUEST_IID: `${mr.iid}`,
  };
}

it("runs the template's command, and reports what is open rather than what is new", async () => {
  const world = await startWorld();
  const mr = world.open({ 'a.js': buggy(), 'b.js': buggy('other') });
  await world.review(mr);
  world.ollama.answer = () => ({ defects: [] });
  await world.review(mr, { mode: 'full' });
  world.gitlab.notifications.length = 0;
  mr.resolve(world.developer, threadsOf(mr)[0].id);

  const cwd = scratchFolder();
  writeFileSync(join(cwd, '.env'), 'PORT=not-read-in-a-pipeline\n');
  const command = parse(readFileSync('templates/nitless.gitlab-ci.yml', 'utf8')).nitless.script.at(-1);
  const words = command.replace(/^nitless (.*) >.*/, 'echo $1');
  const args = execFileSync('sh', ['-c', words], {
    env: { GITLAB_TOKEN: 'set', NITLESS_FAIL_ON: 'major' },
    encoding: 'utf8',
  })
    .trim()
    .split(' ');
  const { code, stdout } = await runCli(args, { env: pipelineFor(mr, world), cwd });
  expect(JSON.parse(stdout)).toMatchObject([{ severity: 'major', location: { path: 'b.js', lines: { begin: 3 } } }]);
  expect([code, world.gitlab.notifications]).toEqual([1, []]);
});

it("reviews the job's clone where there is no token", async () => {
  const world = await startWorld();
  const cwd = scratchFolder();
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
      cwd,
      encoding: 'utf8',
    });
  git('init', '-q');
  git('commit', '--allow-empty', '-qm', 'Start');
  const base = git('rev-parse', 'HEAD');
  writeFileSync(join(cwd, 'a.js'), buggy());
  git('add', '.');
  git('commit', '-qm', 'Change');
  const env = { ...pipelineFor(world.open({}), world), GITLAB_TOKEN: '', CI_MERGE_REQUEST_DIFF_BASE_SHA: base };
  const { stdout, stderr } = await runCli(['review'], { env, cwd });
  expect(stdout).toContain('a.js:3');
  expect(stderr).toContain('GITLAB_TOKEN is not set');
  expect(world.gitlab.requests).toEqual([]);
});

const finding = {
  path: 'a b.js',
  line: 3,
  severity: 'critical',
  kind: 'crash',
  title: 'T',
  explanation: 'Uses {0}.',
  advice: 'A',
  code: 'f();',
};

it('gives fingerprints that survive moves and new wording, and differ between identical lines', () => {
  const fingerprintsOf = (findings) =>
    codeQualityReport({ findings, skipped: [] }).map(({ fingerprint }) => fingerprint);
  const before = fingerprintsOf([finding, { ...finding, line: 9 }]);
  expect(new Set(before).size).toBe(2);
  expect(
    fingerprintsOf([
      { ...finding, line: 5, code: '  f();', title: 'Other' },
      { ...finding, line: 20 },
    ]),
  ).toEqual(before);
});

it('never lets an incomplete review look clean in a report', () => {
  const report = {
    complete: false,
    findings: [finding],
    skipped: [{ path: 'b.js', reason: 'Down.', intended: false }],
    withheld: [],
    notices: [],
  };
  expect(codeQualityReport(report)[1]).toMatchObject({ check_name: 'nitless/incomplete', location: { path: 'b.js' } });
  expect(sarifReport(report).runs[0]).toMatchObject({
    invocations: [{ executionSuccessful: false, toolExecutionNotifications: [{ level: 'error' }] }],
    results: [
      {
        level: 'error',
        message: { text: 'T. Uses {{0}}. Fix: A' },
        locations: [{ physicalLocation: { artifactLocation: { uri: 'a%20b.js' } } }],
      },
    ],
  });
});
