import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { modelOf } from '../../src/cli/wiring.js';
import { createLogger } from '../../src/config/logger.js';
import { loadSettings } from '../../src/config/settings.js';
import { verdictOf } from '../../src/eval/trial/grading.js';
import { keepTryingModels } from '../../src/eval/trial/in-background.js';
import { runTrial } from '../../src/eval/trial/trial.js';
import { readThrough } from '../../src/finders/read-through/read-through.js';
import { trialsIn } from '../../src/store/trials.js';
import { startScriptedOllama } from '../support/scripted-ollama.js';
import { buggy, clean, flagBrokenCalls, runCli, scratchFolder } from '../support/world.js';

const CASES = Array.from({ length: 54 }, (_, index) => {
  const [isFaulty, id] = [index < 22, `case${index}x`];
  const files = [{ path: 'a.js', before: null, after: (isFaulty ? buggy : clean)(id) }];
  return { id, title: id, files, defects: isFaulty ? [{ path: 'a.js', start: 3, end: 3, what: 'wrong' }] : [] };
});

/** Objects to the faulty cases but those that it `misses`, and to the clean ones where it `strays`. */
function playing({ misses = [], strays = [] }) {
  const isAmong = (numbers, input) => numbers.some((number) => input.includes(`case${number}x`));
  return (input) => {
    if (isAmong(misses, input)) return flagBrokenCalls('');
    if (!isAmong(strays, input)) return flagBrokenCalls(input);
    const answer = flagBrokenCalls(input.replaceAll('round(', 'broken('));
    const swapped = (defect) => ({
      ...defect,
      code: defect.fixed_code,
      fixed_code: defect.code.replace('broken', 'floor'),
    });
    return { ...answer, defects: answer.defects.map(swapped) };
  };
}
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

async function setUp(answer) {
  const ollama = await startScriptedOllama({ answer });
  onTestFinished(() => ollama.close());
  const progress = [];
  const trials = trialsIn(scratchFolder());
  const setup = {
    finder: readThrough,
    prompts: 'p1',
    trials,
    cases: async () => CASES,
    onProgress: (line) => progress.push(line),
  };
  return { ollama, setup, trials, progress, model: modelOf(loadSettings({ OLLAMA_HOST: ollama.url }), () => {}) };
}

it.each([
  ['misses the first few and strays at once', { misses: range(0, 5), strays: [22, 23] }, 'threads', /of 54 cases/],
  ['strays on one clean change in five', { strays: [22, 27, 32, 37, 42, 47, 52] }, 'summary', /of 54 cases/],
  ['always complains', { strays: range(22, 54) }, 'off', /^After [56] of 54/],
  ['never complains', { misses: range(0, 22) }, 'off', /^After 9 of 54 cases: 0 of 9 defects caught \(0 to 30%\)\./],
])('grades a model that %s', async (_how, habits, grade, basis) => {
  const { model, setup, trials } = await setUp(playing(habits));
  const verdict = await runTrial(model, setup);
  expect(verdict).toEqual({ grade, basis: expect.stringMatching(basis) });
  expect(await trials.list()).toMatchObject([{ digest: 'c0ffee', prompts: 'p1', verdict }]);
});

it('comes to a grade for every score, and to threads only above all three bars', () => {
  for (const caught of range(0, 23)) {
    for (const noisy of range(0, 33)) {
      const results = CASES.map(({ id, defects }, index) => ({
        id,
        defects: defects.length,
        caught: Number(index < caught),
        wrong: Number(index >= 54 - noisy),
        complete: true,
      }));
      const grade = verdictOf(results, [])?.grade;
      expect(grade).toBeDefined();
      expect(grade === 'threads').toBe(caught >= 11 && noisy <= 3);
    }
  }
});

it('holds answers that cannot be used against the model', () => {
  const results = CASES.slice(19, 25).map(({ id, defects }) => ({
    id,
    defects: defects.length,
    caught: 0,
    wrong: 0,
    complete: false,
  }));
  expect(verdictOf(results, CASES.slice(0, 19))).toMatchObject({
    grade: 'off',
    basis: expect.stringContaining('On 6,'),
  });
});

it("takes a server's fault for no verdict, keeps the earlier one, and resumes", async () => {
  const { ollama, model, setup, trials, progress } = await setUp(playing({ misses: range(0, 22) }));
  const earlier = await runTrial(model, setup);
  const onProgress = (line) => {
    if (line.startsWith('[4/')) ollama.failure = { status: 401 };
  };
  await expect(runTrial(model, { ...setup, onProgress })).rejects.toMatchObject({ failure: 'misconfigured' });
  expect(await trials.list()).toMatchObject([{ results: { length: 4 }, verdict: earlier }]);
  ollama.failure = undefined;
  ollama.requests.length = 0;
  await runTrial(model, setup);
  expect(progress).toContain('Resuming: 4 of 54 cases are done.');
  expect(ollama.requests).toHaveLength(5);
});

describe('in the background', () => {
  async function workers(amount, prompts = 'p1', shared = undefined) {
    const world = shared ?? (await setUp(playing({ misses: range(0, 22) })));
    const state = { active: 0, isLeased: false, looks: 0 };
    const queue = {
      counts: async () => ({ active: state.active, waiting: 0, delayed: 0 }),
      async lease() {
        if (state.isLeased) return undefined;
        state.isLeased = true;
        return { lost: new AbortController().signal, release: async () => Object.assign(state, { isLeased: false }) };
      },
    };
    const stop = new AbortController();
    const contenders = [{ model: world.model, isInstalled: async () => ++state.looks > 0 }];
    const background = { ...world.setup, prompts, contenders, queue, logger: createLogger('silent'), pollMs: 2 };
    const running = range(0, amount).map(() => keepTryingModels(background, stop.signal));
    onTestFinished(async () => {
      stop.abort();
      await Promise.all(running);
    });
    const soon = (check) => vi.waitFor(check, { timeout: 30_000 });
    const verdict = () =>
      soon(async () => expect((await world.trials.list())[0]).toMatchObject({ prompts, verdict: { grade: 'off' } }));
    return { ...world, state, soon, verdict };
  }

  it('tries a model once, on one worker, and again for new prompts', async () => {
    const world = await workers(3);
    await world.verdict();
    const { looks } = world.state;
    await world.soon(() => expect(world.state.looks).toBeGreaterThan(looks + 6));
    expect(world.ollama.requests).toHaveLength(9);
    await (await workers(1, 'p2', world)).verdict();
    expect(world.ollama.requests).toHaveLength(18);
  });

  it('hangs up on the model when a job comes, and asks again after it', async () => {
    const { ollama, state, soon, verdict } = await workers(1);
    ollama.failNext('hang');
    await soon(() => expect(ollama.requests).toHaveLength(1));
    state.active = 1;
    await ollama.requests[0].closed;
    expect(ollama.requests).toHaveLength(1);
    state.active = 0;
    await verdict();
    expect(ollama.requests[1].input).toBe(ollama.requests[0].input);
  });
});

it('runs from the command line on the shipped set, and later reviews go by its verdict', async () => {
  const { ollama } = await setUp(undefined);
  const env = { OLLAMA_HOST: ollama.url, XDG_CACHE_HOME: scratchFolder(), FINDER_ANALYZERS: 'false' };
  const tried = await runCli(['trial'], { env });
  expect(tried).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^qwen2.5-coder:7b: off\n.*\nFINDER_READ_THROUGH=false\n$/s),
  });
  const input = '--- /dev/null\n+++ b/a.js\n@@ -0,0 +1 @@\n+run(1);\n';
  const reviewed = await runCli(['review', '--diff', '-'], { env, input });
  expect(reviewed.stdout).toContain('The read-through finder is off. The trial graded the model "off".');
  expect((await runCli(['doctor'], { env })).stdout).toMatch(/warn +Trial +For the command line: .*"off"/);
});
