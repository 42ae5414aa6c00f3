import { describe, expect, it } from 'vitest';
import { ACCESS } from '../../src/stand-in/stand-in.js';
import { buggy, FAKE_TOKEN, startWorld, threadsOf } from '../support/world.js';
import { botIn } from './support.js';

const PROJECT = {
  'lib/limits.js': `// Shared limits.\nexport const MAX_RETRIES = 7;\nconst token = '${FAKE_TOKEN}';\n`,
  'docs/ops notes.md': 'The nightly export starts at 03:15.\n',
  'a.js': 'function total(items) {\n  assertPositive(items, 42);\n}\n',
};
const RETRIES = { reply: 'It is 7.', source_line: 'export const MAX_RETRIES = 7;' };

async function start(description = '') {
  const world = await startWorld({ files: PROJECT });
  const mr = world.open({ 'a.js': buggy() }, { description });
  const bot = botIn(world);
  await bot.run(mr);
  const { ollama } = world;
  /** Plays a model that takes these steps, and then gives that answer. */
  const script = (answer, steps = []) => {
    ollama.requests.length = 0;
    ollama.answer = (input) =>
      input.includes('Choose the next step') ? (steps.shift() ?? { action: 'answer', target: '' }) : answer;
  };
  script(RETRIES);
  return {
    world,
    mr,
    script,
    ...bot,
    discussionId: threadsOf(mr)[0].id,
    lastPrompt: () => ollama.requests.at(-1).input,
  };
}

describe('an answer', () => {
  it.each(['/ask What is MAX_RETRIES?', '@bot what is MAX_RETRIES?'])(
    'to %j stands in its thread, and cites the line',
    async (text) => {
      const { world, mr, say, lastPrompt } = await start();
      const { comment, replies, body } = await say(mr, text);
      expect(replies).toMatchObject([{ discussionId: comment.discussionId }]);
      expect(body).toContain(
        `It is 7.\n\n- [\`lib/limits.js:2\`](${world.project.url}/-/blob/${mr.headSha}/lib/limits.js#L2)`,
      );
      expect(lastPrompt()).toContain('[secret]');
      expect(lastPrompt()).not.toContain(FAKE_TOKEN);
    },
  );

  it('leads with the places, and is marked as doubtful, from a model that failed its trial', async () => {
    const { mr, say, bot } = await start();
    const trials = async () => [{ digest: 'c0ffee', verdict: { grade: 'off' } }];
    bot.reviewer.trust = { finder: 'read-through', setting: 'auto', trials };
    expect((await say(mr, '/ask What is MAX_RETRIES?')).body).toMatch(
      /^These places.*lib\/limits.js:2.*\*\*Doubtful:\*\* It is 7\..*has not passed its trial/s,
    );
  });

  it('links a removed line in the old version', async () => {
    const { mr, say, script } = await start();
    script({ reply: 'It checked for 42.', source_line: 'assertPositive(items, 42);' });
    expect((await say(mr, '/ask What did total check before?')).body).toContain(
      `${mr.version.refs.base_sha}/a.js#L2), before this change`,
    );
  });

  it.each([
    ['quotes a line that is not there', { reply: 'It is for speed.', source_line: '// for speed' }],
    ['gives a number that it was not shown', { ...RETRIES, reply: 'It is 7, in 95% of calls.' }],
    ['gives a bare verdict', { ...RETRIES, reply: 'Yes, MAX_RETRIES is set.' }],
    ['names code that it was not shown', { ...RETRIES, reply: 'It is 7, from loadRemoteConfig.' }],
  ])('is withheld when the model %s', async (_name, answer) => {
    const { mr, say, script } = await start();
    script(answer);
    const { body } = await say(mr, '/ask Why is MAX_RETRIES set so?');
    expect(body).toMatch(/^I found no evidence.*lib\/limits.js/s);
    expect(body).not.toContain(answer.reply);
  });

  it('gives the quoted line in place of a verdict that it cannot back', async () => {
    const { mr, say, script } = await start();
    script({ ...RETRIES, reply: 'No.' });
    expect((await say(mr, '/ask Is MAX_RETRIES odd?')).body).toMatch(
      /^I found no evidence for a firm answer.*limits.js#L2/s,
    );
  });

  it('needs no model to say that a name is not in the project', async () => {
    const { world, mr, say } = await start();
    expect((await say(mr, '/ask What does purgeCache do?')).body).toContain('finds no `purgeCache`');
    expect(world.ollama.requests).toEqual([]);
  });

  it('does not call a name absent when the search failed', async () => {
    const { world, mr, say } = await start();
    world.gitlab.intercept({ path: /search$/, status: 403 });
    expect((await say(mr, '/ask What is MAX_RETRIES?')).body).toMatch(/^I found no evidence/);
  });

  it('keeps a secret in the question from the model, the search and the reply', async () => {
    const { world, mr, say } = await start();
    const { body } = await say(mr, `/ask Is \`${FAKE_TOKEN}\` in MAX_RETRIES?`);
    expect(
      JSON.stringify([body, world.ollama.requests, world.gitlab.requests.map(({ query }) => query)]),
    ).not.toContain(FAKE_TOKEN.slice(6));
  });

  it('runs no quick action, calls nobody and keeps no unchecked line number', async () => {
    const { world, mr, say, script } = await start();
    script({ ...RETRIES, reply: '/close\nIt is 7 @all, see lib/limits.js:99.' });
    const { body } = await say(mr, '/ask What is MAX_RETRIES?');
    expect(body).toMatch(/^\\\/close It is 7 `@all,` see lib\/limits.js\.\n/);
    expect(world.gitlab.quickActions).toEqual([]);
  });

  it('gives a reason when the model fails', async () => {
    const { world, mr, say } = await start();
    world.ollama.failure = { status: 401 };
    expect((await say(mr, '/ask What is MAX_RETRIES?')).body).toMatch(/^That did not work\. .*HTTP 401/);
  });
});

describe('the tools', () => {
  const nightly = { reply: 'At 03:15.', source_line: 'The nightly export starts at 03:15.' };

  it.each([
    [{ action: 'search', target: 'nightly' }, 'starts at 03:15'],
    [{ action: 'read_file', target: 'docs/ops notes.md' }, 'starts at 03:15'],
    [{ action: 'find_definition', target: 'MAX_RETRIES' }, 'MAX_RETRIES = 7'],
  ])('%j brings new evidence', async (step, evidence) => {
    const { world, mr, say, script, lastPrompt } = await start();
    script(nightly, [step]);
    await say(mr, '/ask When is it run?');
    expect(world.ollama.requests[0].input).not.toContain(evidence);
    expect(lastPrompt()).toContain(evidence);
  });

  it('are used three times at most, and never leave the project', async () => {
    const { world, mr, say, script } = await start('See other/app#5.');
    const targets = ['../../../2/repository/files/a.js', '/etc/passwd', '5', 'more'];
    script(
      nightly,
      targets.map((target) => ({ action: target === '5' ? 'read_issue' : 'read_file', target })),
    );
    world.gitlab.requests.length = 0;
    await say(mr, '/ask When is it run?');
    expect(world.ollama.requests).toHaveLength(4);
    const paths = world.gitlab.requests.map(({ path }) => path);
    expect(
      paths.filter((path) => !path.startsWith(`/projects/${world.project.id}/`) || /issues|passwd|\.\./.test(path)),
    ).toEqual([]);
  });

  it.each([false, true])('quote a linked issue unless it is confidential: %s', async (confidential) => {
    const { world, mr, say, script } = await start('Closes #12');
    world.project.issues.push({
      iid: 12,
      title: 'Totals',
      description: 'Finance wants rounding by 1 March.',
      confidential,
    });
    script({ reply: 'By 1 March, says finance.', source_line: 'Finance wants rounding by 1 March.' }, [
      { action: 'read_issue', target: '#12' },
    ]);
    const { body } = await say(mr, '/ask When is rounding due?');
    expect(body.includes(`[issue 12](${world.project.url}/-/issues/12)`)).toBe(!confidential);
    expect([body, ...world.ollama.requests.map(({ input }) => input)].join().includes('March')).toBe(!confidential);
  });
});

describe("in one of the bot's threads", () => {
  it('a reply is answered with the line and the thread so far, and no other thread', async () => {
    const { world, mr, say, discussionId, lastPrompt } = await start();
    mr.comment(world.developer, 'The customer is Acme.', { internal: true });
    await say(mr, 'What is MAX_RETRIES?', { discussionId });
    const { replies } = await say(mr, 'And is that enough?', { discussionId });
    expect(replies).toMatchObject([{ discussionId }]);
    expect(lastPrompt()).toMatch(
      /this line of a.js:\nreturn broken.*You: .*empty list.*Developer: What is MAX_RETRIES\?\nYou: It is 7\.\n.*Question: And is that enough/s,
    );
    expect(lastPrompt()).not.toMatch(/Acme|nitless:/);
  });

  it.each([
    'Fixed, thanks!',
    'Good catch',
    ':thumbsup:',
    '👍',
    '@reporter what do you think?',
    '/deploy staging',
    '> Why?',
  ])('%j gets no answer', async (text) => {
    const { mr, say, discussionId } = await start();
    expect((await say(mr, text, { discussionId })).replies).toEqual([]);
    expect(mr.emoji).toEqual([]);
  });

  it('an objection is told how to dismiss the finding, and not argued with', async () => {
    const { world, mr, say, discussionId } = await start();
    expect((await say(mr, 'This is on purpose.', { discussionId })).body).toContain('`/ignore`');
    expect(world.ollama.requests).toEqual([]);
  });

  it('people talk undisturbed, until one of them calls the bot', async () => {
    const { world, mr, say, discussionId } = await start();
    const maintainer = world.gitlab.addUser('maintainer');
    world.project.accessLevels.set(maintainer.id, ACCESS.maintainer);
    const answersTo = async (user, text) => (await say(mr, text, { user, discussionId })).replies.length;
    expect(await answersTo(world.developer, '@maintainer is this real?')).toBe(0);
    expect(await answersTo(world.developer, 'Or am I wrong?')).toBe(0);
    expect(await answersTo(maintainer, 'I think so. Can you test it?')).toBe(0);
    expect(await answersTo(world.developer, '@bot what is MAX_RETRIES?')).toBe(1);
    expect(await answersTo(world.developer, 'Where?')).toBe(1);
    expect(await answersTo(maintainer, 'See? Will you mend it?')).toBe(0);
  });
});

it("stays out of people's own threads", async () => {
  const { world, mr, say } = await start();
  const { discussionId } = mr.comment(world.reporter, 'Is this right?', { thread: true });
  expect((await say(mr, 'Why not?', { discussionId })).replies).toEqual([]);
});
