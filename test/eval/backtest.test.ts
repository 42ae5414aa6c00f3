import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { backtest } from '../../src/cli/backtest.js';
import { threadsPer100 } from '../../src/eval/backtest/threads-per-100.js';
import { hasGit, startClone, writeFiles } from '../support/clone.js';
import { startScriptedOllama } from '../support/scripted-ollama.js';
import { runCli, scratchFolder } from '../support/world.js';

const hostile = `"'><img src=x onerror=alert(1)>${'W'.repeat(200)}`;
const token = ['glpat', 'x7Kq2Lm9Zr4Tb8Wn3Vc6'].join('-');
const NO_MODEL = { FINDER_READ_THROUGH: 'false' };
const chromium = (process.env.PATH ?? '')
  .split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);

const cart = (comparison) => `export function total(items) {
  const login = '${token}';
  let sum = start(login);
  // ${hostile}
  for (let i = 0; i ${comparison} items.length; i++) {
    sum += items[i].price;
  }
  return sum;
}
`;
const names = (word) =>
  `export function ${word}(name) {\n  const words = name.split(' ');\n  const first = words.at(0);\n  return first;\n}\n`;

/** One bug with a secret beside it, and two ordinary commits. */
function startHistory() {
  const clone = startClone({ 'README.md': 'A shop\n' });
  clone.commit({ 'cart.js': cart('<=') }, `Add the total ${hostile}`);
  clone.commit({ 'given.js': names('given') }, 'Add the given name');
  clone.commit({ 'greet.js': names('greet') }, 'Add a greeting');
  clone.commit({ 'cart.js': cart('<') }, `Fix a crash in the total, seen with ${token}`);
  return clone;
}

/** The model named `sharp` objects to the bug and to one ordinary commit. Any other is silent. */
async function startModels() {
  const objections = [
    ['for (let i = 0; i <= items.length; i++) {', 'for (let i = 0; i < items.length; i++) {', '<= items'],
    ['const first = words.at(0);', 'const first = words.at(1);', /greet[\s\S]*at\(0\)/],
  ];
  const ollama = await startScriptedOllama({
    answer: (input) => ({
      verdict: 'confirmed',
      defects: objections
        .filter(([, , sign]) => ollama.requests.at(-1).body.model === 'sharp' && input.match(sign))
        .map(([code, fixed_code]) => ({ code, fixed_code, failure: 'It reads past the end.', kind: 'crash' })),
    }),
  });
  onTestFinished(() => ollama.close());
  return ollama;
}

function starter(root, settings) {
  const folders = { XDG_CACHE_HOME: scratchFolder(), XDG_CONFIG_HOME: scratchFolder() };
  const [out, err] = ['log', 'error'].map((name) => vi.spyOn(console, name).mockImplementation(() => undefined));
  onTestFinished(() => void vi.unstubAllEnvs().restoreAllMocks());
  const usual = { FINDER_CLOZE: 'false', FINDER_RULES: 'false', FINDER_READ_THROUGH: 'true', GIT_NO_LAZY_FETCH: '' };
  const run = async (flags = {}, changed = {}) => {
    for (const entry of Object.entries({ ...folders, ...usual, ...settings, ...changed })) vi.stubEnv(...entry);
    for (const spy of [out, err]) spy.mockClear();
    const code = await backtest({ format: 'json', ...flags }, root);
    return { code, stdout: out.mock.calls.join('\n'), stderr: err.mock.calls.join('\n') };
  };
  return { run, journals: join(folders.XDG_CACHE_HOME, 'nitless', 'backtest') };
}

const filesIn = (root) =>
  readdirSync(root, { recursive: true }).map((path) => [path, statSync(join(root, path)).mtimeMs]);

describe.skipIf(!hasGit)('backtest', () => {
  it('compares each model with no model, and leaves the clone as it was', async () => {
    const [{ root }, ollama] = [startHistory(), await startModels()];
    const before = filesIn(root);
    const { run } = starter(root, { OLLAMA_HOST: ollama.url });
    const { code, stdout } = await run({ model: ['sharp', 'dull'] });
    const { runs, bugs, ordinary } = JSON.parse(stdout);
    expect(runs.map((one) => [one.model, one.caught.hits, one.threadsPer100.rate, one.incomplete])).toEqual([
      [null, 0, 0, 0],
      ['sharp', 1, 50, 0],
      ['dull', 0, 0, 0],
    ]);
    expect(bugs[0].reviews.map(({ outcome }) => outcome)).toEqual(['missed', 'caught', 'missed']);
    expect(ordinary.commits.map(({ title }) => title)).toEqual(['Add a greeting']);
    expect([code, filesIn(root)]).toEqual([0, before]);
    expect(ollama.requests.map(({ input }) => input).join()).not.toContain('Fix a crash');

    const asked = ollama.requests.length;
    const text = (await run({ model: ['sharp'], format: 'text' })).stdout;
    expect(text).toMatch(/sharp +1 of 1 \(21–100%\) +50 .*cart\.js:5 .*labels are mechanical/s);
    expect(stdout + text).not.toContain(token);
    expect(ollama.requests).toHaveLength(asked);
  });

  it('resumes after a kill in the middle of a line, and starts anew under other settings', async () => {
    const { run, journals } = starter(startHistory().root, NO_MODEL);
    await run();
    const journal = join(journals, readdirSync(journals)[0]);
    writeFileSync(journal, readFileSync(journal, 'utf8').slice(0, -20));
    const { stderr, stdout } = await run();
    expect(stderr.match(/\[\d\/3\]/g)).toEqual(['[3/3]']);
    expect(JSON.parse(stdout).runs).toMatchObject([{ model: null, reviewed: 3 }]);
    expect((await run({}, { REVIEW_TOKEN_BUDGET: '5' })).stderr.match(/\[\d\/3\]/g)).toHaveLength(3);
  });

  it('never lets a model that fails look quiet, and tries it again', async () => {
    const ollama = await startModels();
    const { run } = starter(startHistory().root, { OLLAMA_HOST: ollama.url, OLLAMA_MODEL: 'sharp' });
    ollama.failure = { status: 401, error: 'unauthorized' };
    const failed = await run();
    expect(failed.code).toBe(3);
    expect(JSON.parse(failed.stdout).runs).toMatchObject([
      { incomplete: 0 },
      { model: 'sharp', incomplete: 3, threadsPer100: null, notices: [expect.stringContaining('Stopped early')] },
    ]);
    ollama.failure = undefined;
    expect(JSON.parse((await run()).stdout).runs[1]).toMatchObject({ incomplete: 0, caught: { hits: 1 } });
  });

  it("is not configured by the project's .env, from any of its folders", async () => {
    const { root, commit } = startHistory();
    commit({ '.env': 'FINDER_SECRETS=false\n' }, 'Add settings');
    writeFiles(root, { 'inner/empty': '' });
    const { stdout, stderr } = await starter(join(root, 'inner'), NO_MODEL).run();
    expect(stderr).toContain('git tracks it');
    expect(JSON.parse(stdout).runs[0].finders).toContain('secrets');
  });

  it.each(['0', '-1', '1.5', 'ten'])('refuses --limit %s', async (limit) => {
    await expect(starter(scratchFolder(), NO_MODEL).run({ limit })).rejects.toThrow('a whole number from 1');
  });

  it('lists the cases from the command line', async () => {
    const { root, git } = startHistory();
    const { code, stdout } = await runCli(['backtest', '--list', '--limit', '1'], { cwd: root });
    const [bug, ...ordinary] = stdout.trim().split('\n').map(JSON.parse);
    expect([code, bug.fix, ordinary.map(({ defects }) => defects)]).toEqual([
      0,
      git('rev-parse', 'HEAD').trim(),
      [[], []],
    ]);
  });

  it.skipIf(!chromium)('writes one page that fits a phone, with text escaped and secrets masked', async () => {
    const { run } = starter(startHistory().root, { OLLAMA_HOST: (await startModels()).url });
    const { stdout } = await run({ model: ['sharp', 'dull'], format: 'html' });
    expect(stdout).not.toContain(token);
    const args = ['--disable-gpu', '--disable-quic'];
    const browser = await (await import('playwright-core')).chromium.launch({ executablePath: chromium, args });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 360, height: 700 } });
    await page.setContent(stdout);
    expect(await page.locator('img, script, [src], [href]').count()).toBe(0);
    expect(await page.locator('figure circle').count()).toBe(6);
    expect(await page.locator('.sides').innerText()).toContain(hostile);
    expect(await page.locator('.listing .added').innerText()).toContain('i < items.length');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  });
});

it('gives threads that come in a clump a wider interval', () => {
  const quiet = Array(95).fill(0);
  const [spread, clumped] = [threadsPer100([...quiet, 1, 1, 1, 1, 1]), threadsPer100([...quiet, 0, 0, 0, 0, 5])];
  expect([spread.rate, spread.low, spread.high].map(Math.round)).toEqual([5, 2, 12]);
  expect([clumped.rate, clumped.low, clumped.high].map(Math.round)).toEqual([5, 1, 28]);
});
