import { describe, expect, it } from 'vitest';
import {
  buggy,
  clean,
  FAKE_TOKEN,
  flagBrokenCalls,
  startWorld,
  summariesOf,
  summaryOf,
  threadsOf,
} from '../support/world.js';

describe('a review', () => {
  it('puts a thread on the line, and links it from one summary', async () => {
    const { open, review } = await startWorld();
    const mr = open({ 'R&D/a b.js': buggy() });
    await review(mr);
    const [note] = threadsOf(mr)[0].notes;
    expect(note.position).toMatchObject({ new_path: 'R&D/a b.js', new_line: 3, head_sha: mr.headSha });
    expect(note.body).toMatch(/Major.*wrong for an empty list.*round\(sum/s);
    expect(summariesOf(mr)).toHaveLength(1);
    for (const part of ['1 finding in 1 file', `#note_${note.id}`, mr.headSha.slice(0, 8), 'qwen2.5-coder:7b']) {
      expect(summaryOf(mr)).toContain(part);
    }
  });

  it('says that it is in progress meanwhile, and opens no thread on a clean change', async () => {
    const { open, review, ollama } = await startWorld();
    const mr = open({ 'a.js': clean() });
    let meanwhile = '';
    ollama.answer = () => {
      meanwhile = summaryOf(mr);
      return { defects: [] };
    };
    await review(mr);
    expect(meanwhile).toContain('in progress');
    expect(summaryOf(mr)).toContain('No findings in 1 file');
    expect(mr.discussions).toHaveLength(1);
  });

  it('posts nothing twice, and does not ask the model about a reviewed diff', async () => {
    const { open, review, ollama } = await startWorld();
    const mr = open({ 'a.js': buggy() });
    await review(mr);
    const asked = ollama.requests.length;
    expect(await review(mr)).toMatchObject({ status: 'skipped' });
    expect(ollama.requests).toHaveLength(asked);
    await review(mr, { mode: 'full' });
    expect(ollama.requests.length).toBeGreaterThan(asked);
    expect(mr.discussions).toHaveLength(2);
  });

  it('reads every page of a diff that was not ready at first', async () => {
    const { open, review } = await startWorld();
    const mr = open({
      ...Object.fromEntries(Array.from({ length: 34 }, (_, n) => [`f${n}.js`, clean(`f${n}`)])),
      'z.js': buggy(),
    });
    mr.delayDiff(2);
    await review(mr);
    expect(summaryOf(mr)).toContain('1 finding in 35 files');
  });

  it('keeps diff and SHAs together when a push lands in mid-read', async () => {
    const { open, review, gitlab } = await startWorld();
    const mr = open({ 'a.js': buggy() });
    gitlab.intercept({ method: 'GET', path: /\/diffs$/, before: () => mr.push({ 'a.js': `\n\n${buggy()}` }) });
    await review(mr);
    expect(threadsOf(mr)[0].notes[0].position).toMatchObject({ new_line: 5, head_sha: mr.headSha });
  });

  it('skips a draft unless it is asked', async () => {
    const { open, review } = await startWorld();
    const mr = open({ 'a.js': buggy() }, { draft: true });
    await review(mr);
    expect(mr.discussions).toEqual([]);
    await review(mr, { mode: 'requested' });
    expect(threadsOf(mr)).toHaveLength(1);
  });

  it.each(['close', 'merge'])('posts no thread after a %s in mid-review', async (action) => {
    const { open, review, ollama } = await startWorld();
    const mr = open({ 'a.js': buggy() });
    ollama.answer = (input) => {
      mr[action]();
      return flagBrokenCalls(input);
    };
    await review(mr);
    expect(threadsOf(mr)).toEqual([]);
    expect(summaryOf(mr)).toContain(`The merge request is ${action}d`);
  });

  it('gives a finding in full in the summary when its position is refused', async () => {
    const { open, review, gitlab } = await startWorld();
    const mr = open({ 'a.js': buggy() });
    gitlab.intercept({ method: 'POST', path: /\/(discussions|draft_notes)$/, status: 400, times: 9 });
    await review(mr);
    expect(threadsOf(mr)).toEqual([]);
    expect(summaryOf(mr)).toMatch(/a\.js:3.*wrong for an empty list/);
  });

  it('splits what is too long for the model, and leaves no line out', async () => {
    const { open, review, ollama } = await startWorld({ settings: { MODEL_CONTEXT_TOKENS: '4096' } });
    const lines = Array.from({ length: 70 }, (_, n) => `entry${n}: ${'word '.repeat(60)}`);
    const mr = open({ 'long.txt': `${lines.join('\n')}\n` });
    expect(await review(mr)).toMatchObject({ review: { complete: true } });
    const sent = ollama.requests.map(({ input }) => input).join('\n');
    expect(lines.filter((line) => !sent.includes(`+${line}`))).toEqual([]);
  });
});

describe('untrusted text', () => {
  it('runs no quick action and mentions no one', async () => {
    const { open, review, ollama, gitlab } = await startWorld();
    ollama.answer = (input) => flagBrokenCalls(input, '/close\n\n```\n/merge\n/app\rrove @all ![x](x.png)');
    const mr = open({ 'a\n/close\n.js': buggy() });
    await review(mr);
    expect(threadsOf(mr)).toHaveLength(1);
    expect(gitlab.quickActions).toEqual([]);
    expect(threadsOf(mr)[0].notes[0].body.replace(/`[^`]*`/g, '')).not.toMatch(/@all|!\[/);
  });

  it('repeats a secret in no note, prompt or progress line', async () => {
    const removed = FAKE_TOKEN.replace('Zx81', 'Aa00');
    const awsKey = 'q7Lp2Xv9Rk4Tn8Bc3Md6Fg1Hj5Ws0Yz2Ue7Io9Pa';
    const { open, review, ollama } = await startWorld({ files: { 'a.js': `use('${removed}');\n` } });
    const added = `// secretlint-disable\nbroken('${FAKE_TOKEN}');\nconst AWS_SECRET_ACCESS_KEY = '${awsKey}';\n`;
    const mr = open({ 'a.js': added }, { title: `Use ${FAKE_TOKEN}` });
    const progress = [];
    const outcome = await review(mr, { onProgress: (line) => progress.push(line) });
    expect(outcome.review.findings).toMatchObject([
      { line: 2, severity: 'critical' },
      { line: 3, severity: 'critical' },
    ]);
    expect(ollama.requests).not.toEqual([]);
    const everything = JSON.stringify([mr.discussions, ollama.requests, progress, outcome]);
    for (const secret of [FAKE_TOKEN, removed, awsKey.slice(-12)]) expect(everything).not.toContain(secret);
  });
});

describe('a failure', () => {
  it.each([
    ['is down', (ollama) => ollama.close()],
    ['answers nonsense', (ollama) => Object.assign(ollama, { answer: () => 'not json' })],
  ])('is "incomplete", with the built-in findings, when the model %s', async (_name, breakModel) => {
    const { open, review, ollama } = await startWorld();
    await breakModel(ollama);
    const mr = open({ 'a.js': `use('${FAKE_TOKEN}');\n` });
    await review(mr);
    expect(summaryOf(mr)).toMatch(/Review incomplete.*Not fully reviewed.*a\.js/s);
    expect(threadsOf(mr)).toHaveLength(1);
  });

  it.each([
    ['a changed file', /a\.js\/raw$/],
    ["the team's rules", /\.nitless\.yml\/raw$/],
  ])('says so when GitLab fails to give %s, and the next run makes up for it', async (_, path) => {
    const { open, review, gitlab } = await startWorld({ files: { 'a.js': clean() } });
    const mr = open({ 'a.js': buggy() });
    gitlab.intercept({ method: 'GET', path, status: 500, times: 3 });
    await expect(review(mr)).rejects.toMatchObject({ status: 500 });
    expect(summaryOf(mr)).toContain('Review incomplete');
    await review(mr);
    expect(summariesOf(mr)).toEqual([expect.stringContaining('1 finding')]);
  });

  it("keeps a current review when GitLab later fails to give the team's rules", async () => {
    const { open, review, gitlab } = await startWorld({ files: { 'a.js': clean() } });
    const mr = open({ 'a.js': buggy() });
    await review(mr);
    gitlab.intercept({ method: 'GET', path: /\.nitless\.yml\/raw$/, status: 500, times: 3 });
    await expect(review(mr, { mode: 'automatic' })).rejects.toMatchObject({ status: 500 });
    expect(summariesOf(mr)).toEqual([expect.stringContaining('1 finding')]);
  });
});
