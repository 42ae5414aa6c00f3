import { expect, it } from 'vitest';
import { createGradedReviewer } from '../../src/cli/wiring.js';
import { loadSettings } from '../../src/config/settings.js';
import { withoutMarker } from '../../src/notes/markers.js';
import { Pipeline } from '../../src/stand-in/pipeline.js';
import { buggy, clean, FAKE_TOKEN, summariesOf, summaryOf, threadsOf } from '../support/world.js';
import { startServedWorld } from './pipelines.js';

const ERROR = "src/a.ts(2,15): error TS2304: Cannot find name 'add'.";
const logOf = (...lines) =>
  `\x1b[32;1m$ npx tsc\x1b[0;m\n${lines.join('\n')}\n\x1b[31;1mERROR: Job failed: exit code 2\n`;
const failed = (more = {}) => ({ name: 'types', status: 'failed', log: logOf(ERROR), ...more });

async function reviewed(options = {}, content = clean()) {
  const world = await startServedWorld(options);
  const mr = world.open({ 'src/a.ts': content });
  await world.settle();
  async function fail(...jobs) {
    const pipeline = mr.startPipeline(jobs);
    await world.settle();
    return pipeline;
  }
  const logReads = () => world.gitlab.requests.filter(({ path }) => path.endsWith('/trace')).length;
  return { ...world, mr, fail, logReads };
}

it('gives the job, the error and the changed line with no mail, and takes them back after a retry', async () => {
  const { mr, gitlab, project, fail, settle, sweep, logReads } = await reviewed();
  const [before, mails] = [summaryOf(mr), gitlab.notifications.length];
  const pipeline = await fail(failed(), failed({ name: 'optional', allowFailure: true }));
  await sweep();
  expect(summaryOf(mr)).toContain(`[\`types\`](${project.url}/-/jobs/${pipeline.jobs[0].id})`);
  expect(summaryOf(mr)).toContain(`[\`src/a.ts:2\`](${project.url}/-/blob/${mr.headSha}/src/a.ts#L2)`);
  expect(summaryOf(mr)).toContain("Cannot find name 'add'");
  expect(summaryOf(mr)).not.toMatch(/optional|Likely cause/);
  expect([gitlab.notifications.length, logReads()]).toEqual([mails, 1]);
  pipeline.retry('types');
  pipeline.finish('types', 'success');
  await settle();
  expect(summariesOf(mr).map(withoutMarker)).toEqual([withoutMarker(before)]);
});

it('puts errors on changed lines first, and only names the place of others', async () => {
  const { mr, fail } = await reviewed();
  const others = [1, 2, 3].map((n) => `src/b.ts(${n},1): error TS2304: Cannot find name 'x${n}'.`);
  await fail(failed({ log: logOf(...others, ERROR) }));
  expect(summaryOf(mr)).toMatch(/changed here.*\n {2}- `src\/b.ts:1`: .*\n.*x2.*\n.*more errors/);
});

it('survives a review and an /ignore, and goes with a new head', async () => {
  const { mr, developer, fail, settle, logReads } = await reviewed({}, buggy());
  await fail(failed());
  mr.comment(developer, '/review full');
  mr.comment(developer, '/ignore', { discussionId: threadsOf(mr)[0].id });
  await settle();
  expect(summaryOf(mr).match(/Cannot find name/g)).toHaveLength(1);
  expect(logReads()).toBe(1);
  mr.setDraft(true);
  mr.push({ 'b.js': clean('other') });
  await settle();
  expect(summaryOf(mr)).not.toContain('pipeline');
});

it('makes no summary for it, and tells of it after the first review', async () => {
  const world = await startServedWorld();
  const mr = world.open({ 'src/a.ts': clean() }, { draft: true });
  mr.startPipeline([failed()]);
  await world.settle();
  expect(mr.discussions).toEqual([]);
  mr.setDraft(false);
  await world.settle();
  expect(summaryOf(mr)).toContain('Cannot find name');
});

it("calls a runner's failure what it is, follows a child pipeline, and reads five logs at most", async () => {
  const { mr, project, developer, fail, logReads } = await reviewed();
  const child = { sha: mr.headSha, ref: mr.sourceBranch, user: developer, source: 'parent_pipeline' };
  const downstream = new Pipeline(project, { ...child, jobs: [failed({ name: 'inner' })] });
  await fail(
    failed({ name: 'trigger', downstream }),
    failed({ name: 'docker', failureReason: 'runner_system_failure' }),
    failed({ name: 'slow', failureReason: 'job_execution_timeout' }),
    ...[1, 2, 3, 4].map((n) => failed({ name: `part ${n}` })),
  );
  expect(summaryOf(mr)).toMatch(/`inner`.*\n.*Cannot find name.*\n.*`docker`.*The runner failed.*\n.*out of time/);
  expect(summaryOf(mr)).toContain('And 2 more jobs.');
  expect(logReads()).toBe(3);
});

it('masks secrets, and lets no log act in the note', async () => {
  const { mr, gitlab, fail } = await reviewed();
  const coloured = `${FAKE_TOKEN.slice(0, 10)}\x1b[0m${FAKE_TOKEN.slice(10)}`;
  await fail(
    failed({ name: '@all `x`', log: logOf('```', '/close', `denied for ${coloured}`) }),
    failed({ log: logOf(`${ERROR} ${FAKE_TOKEN}`) }),
  );
  expect(summaryOf(mr).match(/\[secret\]/g)).toHaveLength(2);
  expect(summaryOf(mr)).not.toContain(FAKE_TOKEN.slice(10));
  expect(summaryOf(mr)).toContain('[`` @all `x` ``]');
  expect(gitlab.quickActions).toEqual([]);
});

it.each([
  ['the end of a long log', `early.ts(1,1): error TS1005: ';' expected.\n${'.\n'.repeat(400_000)}`, true],
  ['nothing of an endless one', '.'.repeat(21_000_000), false],
  ['nothing of one in debug mode', '++ export CI_JOB_ID=7\n', false],
])('quotes %s', async (_, start, isQuoted) => {
  const { mr, fail } = await reviewed();
  await fail(failed({ log: start + logOf(ERROR) }));
  expect(summaryOf(mr)).toContain(isQuoted ? 'Cannot find name' : 'no error to quote');
  expect(summaryOf(mr)).not.toContain('TS1005');
});

it.each([
  ['public', {}, 10, true],
  ['public', { public_jobs: false }, 10, false],
  ['public', { builds_access_level: 'private' }, 10, false],
  ['public', { builds_access_level: 'private', merge_requests_access_level: 'private' }, 10, true],
  ['private', { public_jobs: false }, 10, true],
  ['private', { public_jobs: false }, 15, false],
])('in a %s project with %o and a member of level %i, quoting is %s', async (visibility, access, level, isQuoted) => {
  const { mr, project, gitlab, worker, fail, logReads } = await reviewed();
  Object.assign(project, { visibility });
  Object.assign(project.jobAccess, access);
  project.accessLevels.set(gitlab.addUser('reader').id, level);
  await fail(failed());
  expect(summaryOf(mr)).toContain(isQuoted ? 'Cannot find name' : 'may not see them');
  await worker.say(mr, '/ask Why did the pipeline fail?');
  expect(logReads()).toBe(isQuoted ? 2 : 0);
});

const CAUSE = { source_line: 'const sum = add(items);', cause: '`add` is called and never imported.' };

it.each([
  ['that earned threads', 'true', CAUSE, true],
  ['that did not', 'summary', CAUSE, false],
  ['that points at no changed line', 'true', { ...CAUSE, source_line: 'import missing from "x"' }, false],
  ['that makes up a name', 'true', { ...CAUSE, cause: 'It should call `addAll`.' }, false],
  ['that is down', 'true', undefined, false],
])('with a model %s, gives a likely cause or only the facts', async (_, grade, answer, hasCause) => {
  const { mr, env, ollama, worker, fail } = await reviewed();
  const settings = loadSettings({ ...env, FINDER_READ_THROUGH: grade });
  worker.bot.reviewer = createGradedReviewer(settings, () => {}, { list: async () => [] });
  ollama.answer = () => answer;
  if (!answer) ollama.failure = { status: 401 };
  await fail(failed({ log: logOf(`${ERROR} ${FAKE_TOKEN}`) }));
  expect(summaryOf(mr)).toContain('Cannot find name');
  expect(/Likely cause.*never imported/.test(summaryOf(mr))).toBe(hasCause);
  expect(JSON.stringify(ollama.requests)).not.toContain(FAKE_TOKEN);
});

it('lets /ask read the log, and cites it', async () => {
  const { mr, project, ollama, worker, fail } = await reviewed();
  const line = 'Using compiler version 5.4.2 from the cache';
  const pipeline = await fail(failed({ log: logOf(line, FAKE_TOKEN, ERROR) }));
  ollama.answer = (input) => ({
    action: input.includes(line) ? 'answer' : 'read_log',
    target: 'compiler',
    reply: 'It used 5.4.2, from the cache.',
    source_line: line,
  });
  const { body } = await worker.say(mr, '/ask Which compiler was used?');
  expect(body).toContain(`[the log of \`types\`](${project.url}/-/jobs/${pipeline.jobs[0].id}): \`${line}\``);
  expect(JSON.stringify(ollama.requests)).not.toContain(FAKE_TOKEN);
});
