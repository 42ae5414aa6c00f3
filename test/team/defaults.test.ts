import { join } from 'node:path';
import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { readTeamFile, teamFrom } from '../../src/team/team.js';
import { writeFiles } from '../support/clone.js';
import { runCli, scratchFolder } from '../support/world.js';

const RULE = { id: 'no-alert', pattern: 'alert($A)', message: 'Use a dialog.' };
const DEFAULTS = {
  ignore: ['docs/'],
  rules: [RULE],
  instructions: [{ text: 'Never log a name.' }],
  min_severity: 'major',
  fail_on: 'critical',
  guide: false,
  skip: { drafts: false, labels: ['skip'] },
};

async function combined(own) {
  const read = (text) => readTeamFile('.nitless.yml', text, () => []);
  return teamFrom(await read(own), (await read(stringify(DEFAULTS))).settings);
}

it.each(['', 'min_severity: worst\nskip: {drafts: maybe}', '[['])('keeps the defaults under %j', async (own) => {
  expect(await combined(own)).toMatchObject(DEFAULTS);
});

it('adds lists up, and lets a project set a value back to the built-in one', async () => {
  const own = {
    ignore: ['!docs/api/'],
    min_severity: 'minor',
    fail_on: 'never',
    skip: { drafts: true, labels: ['x'] },
  };
  expect(await combined(stringify(own))).toMatchObject({
    ignore: ['docs/', '!docs/api/'],
    min_severity: 'minor',
    fail_on: undefined,
    guide: false,
    skip: { drafts: true, labels: ['skip', 'x'] },
  });
});

it("puts a project's rule in place of the one with its id", async () => {
  const { rules } = await combined(stringify({ rules: [{ ...RULE, severity: 'critical' }] }));
  expect(rules).toEqual([{ ...RULE, severity: 'critical' }]);
});

function withDefaults(defaults, args, input) {
  const cwd = scratchFolder();
  writeFiles(cwd, { 'defaults.yml': stringify(defaults) });
  const env = { TEAM_DEFAULTS: join(cwd, 'defaults.yml'), FINDER_CLOZE: 'false', FINDER_READ_THROUGH: 'false' };
  const server = { GITLAB_URL: 'https://gitlab.example.com', GITLAB_TOKEN: 't', GITLAB_WEBHOOK_SECRET: 's' };
  return runCli(args, { cwd, env: args[0] === 'serve' ? { ...env, ...server } : env, input });
}

const DIFF = '--- /dev/null\n+++ b/a.js\n@@ -0,0 +1 @@\n+alert(1);\n';

it('applies them to a project with no file, and says where the rule stands', async () => {
  const { stdout } = await withDefaults({ rules: [RULE] }, ['review', '--diff', '-'], DIFF);
  expect(stdout).toContain('`TEAM_DEFAULTS` says: "Use a dialog."');
});

it('shows the result in check-config', async () => {
  expect(await withDefaults(DEFAULTS, ['check-config'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/fail_on: critical.*defaults\.yml is valid.*has no \.nitless\.yml/s),
  });
});

it.each([[['review', '--diff', '-']], [['check-config']], [['serve']]])(
  'refuses a mistake in them: %j',
  async (args) => {
    expect(await withDefaults({ min_severty: 'major' }, args, DIFF)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/TEAM_DEFAULTS.*Line 1: `min_severty`/s),
    });
  },
);
