import { describe, expect, it, onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { createGradedReviewer } from '../../src/cli/wiring.js';
import { loadSettings } from '../../src/config/settings.js';
import { changeOfCase } from '../../src/eval/cases.js';
import { reviewChange } from '../../src/review/review.js';
import { startScriptedOllama } from '../support/scripted-ollama.js';
import { CONFIRMED, FAKE_TOKEN, long } from '../support/world.js';

const BEFORE = 'const limit = 3;\nfunction f(a) {\n  guard(a);\n  start(a);\n}\n';
const AFTER = 'const limit = 3;\nfunction f(a) {\n  start(a);\n  finish(a, limit);\n}\n';
const CHANGE = { 'a.js': [BEFORE, AFTER] };
const DEFECT = { code: 'finish(a, limit);', failure: 'It breaks.', kind: 'crash', path: 'a.js' };
const claiming = (...defects) => ({ read: () => ({ defects: defects.map((each) => ({ ...DEFECT, ...each })) }) });
const asking = (...wanted) => ({
  read: () => ({ defects: [], look_ups: wanted.map(([tool, target]) => ({ tool, target })) }),
});

/** A file is [before, after], or its text if it does not change. */
async function review(files, script = {}, settings = {}) {
  const { read = () => ({ defects: [] }), check = () => CONFIRMED, billions, finders = [], muted } = script;
  const [reads, checks] = [[], []];
  const ollama = await startScriptedOllama({
    billions,
    answer(input) {
      const isCheck = ollama.requests.at(-1).body.messages[0].content.includes('refute');
      (isCheck ? checks : reads).push(input);
      return (isCheck ? check : read)(input);
    },
  });
  onTestFinished(() => ollama.close());
  const off = { FINDER_CLOZE: 'false', FINDER_ANALYZERS: 'false', FINDER_REFERENCES: 'false' };
  const all = loadSettings({ OLLAMA_HOST: ollama.url, ...off, ...settings });
  const reviewer = createGradedReviewer(all, () => {}, { list: async () => [] });
  const entries = Object.entries(files).map(([path, text]) => {
    const [before, after] = Array.isArray(text) ? text : [text, text];
    return { path, before, after };
  });
  const change = changeOfCase({ title: 'A change', whole: true, files: entries });
  const result = await reviewChange(change, { ...reviewer, finders: [...finders, ...reviewer.finders] }, { muted });
  return { ...result, reads, checks, requests: ollama.requests };
}

const filesIn = (input) => input.match(/(?<=^File: ).*/gm);

describe('reading', () => {
  it('takes a small change in one call, in any format, with what it removes', async () => {
    const files = { ...CHANGE, 'ci.yml': ['a: 1\n', 'a: 2\n'], 'old.js': ['gone();\n', null] };
    const { reads, checks, steps } = await review(files);
    expect(reads).toEqual([expect.stringMatching(/- {2}guard\(a\);.*-a: 1\n\+a: 2.*old\.js: deleted/s)]);
    expect(checks).toEqual([]);
    expect(steps).toMatchObject([{ name: 'read', detail: 'a.js and 1 more' }]);
  });

  it('cuts a large one, keeps related files together, and outlines the rest', async () => {
    const { reads } = await review({
      'a.js': [null, long("import { price } from './z.js';\nprice(1);\n")],
      'b.js': [null, long('function other() {\n  return 1;\n}\n')],
      'z.js': [null, 'export function price(a) {\n  return a;\n}\n'],
    });
    expect(reads.map((input) => filesIn(input).sort())).toEqual([['a.js', 'z.js'], ['b.js']]);
    expect(reads[0]).toContain('- b.js (new): other at 1');
  });

  it('shows every line within the smallest context, whatever the model asks for and claims', async () => {
    const lines = Array.from({ length: 200 }, (_, n) => `register('a route with a long name', handlers.number${n});`);
    const look_ups = ['a.js', 'a.js:150'].map((target) => ({ tool: 'read', target }));
    const read = (input) => ({ defects: [{ ...DEFECT, code: /^\+.*/m.exec(input)[0] }], look_ups });
    const { complete, reads, checks } = await review(
      { 'a.js': [null, `${lines.join('\n')}\n`] },
      { read, check: () => ({ verdict: 'wrong', look_ups }) },
      { MODEL_CONTEXT_TOKENS: '4096' },
    );
    expect(complete).toBe(true);
    expect(checks.length).toBeGreaterThan(1);
    const listed = reads.map((input) => input.split('Your look-up')[0]).join();
    expect(lines.filter((line) => !listed.includes(line))).toEqual([]);
  });

  it('runs on a small model only when it is switched on', async () => {
    const script = { ...claiming({}), billions: 1.5 };
    expect((await review(CHANGE, script)).findings).toEqual([]);
    const { findings } = await review(CHANGE, script, { FINDER_READ_THROUGH: 'true' });
    expect(findings).toMatchObject([{ line: 4, severity: 'major', title: 'Crash at run time' }]);
  });
});

describe('looking up', () => {
  const PROJECT = {
    'a.js': ["import { start } from './lib/start.js';\n", "import { start } from './lib/start.js';\nstart(1);\n"],
    'lib/start.js': 'export function start(a) {\n  return a.id;\n}\n',
    'page.html': '<button onclick="start()">\n',
    'keys.yml': `start: yes\ntoken: ${FAKE_TOKEN}\n`,
    'private/plan.js': 'start(hidden);\n',
    '.nitless.yml': stringify({ ignore: ['private/'] }),
  };

  it.each([
    ['read', 'lib/start.js', 'return a.id;'],
    ['read', './lib/start.js:2-2', '@@ lines 2-2 of 3'],
    ['read', 'lib/', 'A folder, which holds:\nstart.js'],
    ['read', 'src/start.ts', 'no such file.\nWith a like name:\nlib/start.js'],
    ['definition', '`start()`', 'lib/start.js\n@@ lines 1-3'],
    ['uses', 'start', 'page.html\n1: <button'],
    ['search', 'start(', '2: start(1);'],
    ['search', 'nowhere', 'No file'],
  ])('answers %s %s', async (tool, target, result) => {
    const { reads } = await review(PROJECT, asking([tool, target]));
    expect(reads[1].split('Your look-up')[1]).toContain(result);
  });

  it('masks secrets, and reaches nothing ignored or outside', async () => {
    const paths = ['keys.yml', 'private/plan.js', 'lib/../private/plan.js', '../a.js'];
    const read = await review(PROJECT, asking(...paths.map((path) => ['read', path])));
    const searched = await review(
      PROJECT,
      asking(['search', 'start'], ['search', FAKE_TOKEN.slice(0, 5)], ['read', '.']),
    );
    expect(read.reads[1]).toMatch(/token: \[secret\].*not shown.*no such file.*no such file/s);
    expect(searched.reads[1]).not.toContain('private');
    expect([...read.reads, ...searched.reads].join()).not.toMatch(new RegExp(`hidden|${FAKE_TOKEN}`));
  });

  it('forces an answer and a verdict from a model that keeps asking', async () => {
    let asked = 0;
    const look_ups = () => [{ tool: 'search', target: `word${asked++}` }];
    const { findings, steps, requests } = await review(CHANGE, {
      read: () => ({ defects: [DEFECT], look_ups: look_ups() }),
      check: () => ({ ...CONFIRMED, look_ups: look_ups() }),
    });
    expect(findings).toHaveLength(1);
    expect(steps.map(({ name }) => name).join(' ')).toBe('read look-up read look-up read claim check look-up check');
    expect(requests.map(({ body }) => 'look_ups' in body.format.properties)).toEqual([true, true, false, true, false]);
  });

  it('allows no more once the budget is spent', async () => {
    const { reads, complete } = await review(CHANGE, asking(['read', 'a.js']), { REVIEW_TOKEN_BUDGET: '1' });
    expect(reads).toEqual([expect.any(String), expect.stringContaining('No more can be looked up')]);
    expect(complete).toBe(true);
  });
});

describe('placing a claim', () => {
  it.each([
    ['with a sign and other spaces', { code: '+  finish(a,limit);' }, { line: 4 }],
    ['in part', { code: 'finish(a' }, { line: 4 }],
    ['from the line above', { code: '   start(a);\n+  finish(a, limit);' }, { line: 4 }],
    ['with lines left out', { code: 'finish(a, limit);\n...\nthe end' }, { line: 4 }],
    ['with a wrong path', { path: 'b.js' }, { line: 4 }],
    ['on a removed line', { code: '-  guard(a);' }, { line: 3, oldLine: 3, code: '  guard(a);' }],
    ['on a line that lacks something', { code: 'start(a);' }, { line: 3, oldLine: undefined }],
  ])('quoted %s', async (_name, defect, place) => {
    expect((await review(CHANGE, claiming(defect))).findings).toMatchObject([place]);
  });

  it.each([
    ['is nowhere', { code: 'stop(a);' }],
    ['is part of a word', { code: 'inish(a' }],
    ['fits different lines', { code: '(a);' }],
    ['is of another file', { path: 'other.js' }],
  ])('drops one whose quote %s, with no check', async (_name, defect) => {
    const files = { 'a.js': [null, BEFORE + AFTER.replace('f(', 'g(').replace('const', '//')], 'other.js': AFTER };
    const result = await review(files, claiming(defect));
    expect(result).toMatchObject({
      findings: [],
      checks: [],
      dropped: [{ reason: expect.stringContaining('fits no') }],
    });
  });

  it('tells copies of a line apart by the names in the claim', async () => {
    const copies = ['first', 'second'].map((name) => `function ${name}(a) {\n  finish(a, limit);\n}\n`).join('\n');
    const { findings } = await review({ 'a.js': [null, copies] }, claiming({ failure: '`second` breaks.' }));
    expect(findings).toMatchObject([{ line: 6 }]);
  });

  it('puts a break elsewhere on the changed line, and links only places that exist', async () => {
    const evidence = [
      { path: 'a.js', code: 'finish(a, limit);' },
      { path: 'use.js', code: 'invented();' },
    ];
    const defect = { path: 'use.js', code: 'f(null);', fixed_code: 'f(1);', failure: 'See use.js:9.', evidence };
    const { findings, checks } = await review({ ...CHANGE, 'use.js': '\nf(null);\n' }, claiming(defect));
    expect(findings).toMatchObject([
      { path: 'a.js', line: 4, evidence: [{ path: 'use.js', line: 2 }], replacement: undefined },
    ]);
    expect(findings[0].explanation).toMatch(/See use\.js\.$/);
    expect(checks[0]).toContain('not found in use.js: invented();');
  });

  it.each([
    ['finish(limit, a);', CONFIRMED, ['  finish(limit, a);']],
    ['if (a) {\n  finish(a);\n}', CONFIRMED, ['  if (a) {', '    finish(a);', '  }']],
    ['finish(a;', CONFIRMED, undefined],
    ['finish(limit, a);', { ...CONFIRMED, fix_works: false }, undefined],
  ])('keeps a claim whose fix is %j, and offers it only if it is sound', async (fixed_code, verdict, lines) => {
    const { findings } = await review(CHANGE, { ...claiming({ fixed_code }), check: () => verdict });
    expect(findings.map(({ replacement }) => replacement?.lines)).toEqual([lines]);
  });
});

describe('checking', () => {
  it.each(['wrong', 'pre-existing', 'intended', 'hypothetical', 'taste', 'unproven'])(
    'drops what is %s',
    async (verdict) => {
      expect(
        await review(CHANGE, { ...claiming({}), check: () => ({ verdict, analysis: 'It is fine.' }) }),
      ).toMatchObject({
        findings: [],
        dropped: [
          { path: 'a.js', line: 4, candidate: 'It breaks.', reason: expect.stringMatching(/check.*It is fine/) },
        ],
      });
    },
  );

  it("gathers the definitions of the claim's names, and nothing of what the reading looked up", async () => {
    const files = {
      'a.js': [null, "import { finish } from './finish.js';\nfinish(a, limit);\n"],
      'finish.js': 'export function finish(a) {\n  return a?.id;\n}\n',
      'notes.txt': 'An aside.\n',
    };
    const script = claiming({ failure: '`finish` throws for null.' });
    const direct = await review(files, script);
    const curious = await review(files, {
      read: () => ({ ...asking(['read', 'notes.txt']).read(), ...script.read() }),
    });
    expect(direct.checks).toEqual([expect.stringContaining('return a?.id;')]);
    expect(curious.checks).toEqual(direct.checks);
  });

  it('does not call a change clean when it gets no verdict', async () => {
    const result = await review(CHANGE, { ...claiming({}), check: () => ({ verdict: 'maybe' }) });
    expect(result).toMatchObject({ complete: false, findings: [] });
  });
});

describe('saying it once', () => {
  it('merges two claims about the two ends of one break', async () => {
    const failure = '`finish` gets no `limit`.';
    const other = { path: 'b.js', code: 'finish(b);' };
    const { findings } = await review(
      { ...CHANGE, 'b.js': [null, 'finish(b);\n'] },
      claiming({ failure, evidence: [other] }, { ...other, failure }),
    );
    expect(findings).toMatchObject([{ path: 'a.js', evidence: [{ path: 'b.js', line: 1 }] }]);
  });

  const analyzer = {
    name: 'analyzers',
    usesModel: false,
    plan: async ({ files: [file] }) => [
      {
        places: [],
        async find({ lead }) {
          lead({ path: file.path, line: 4, text: `Is \`a\` set by ${FAKE_TOKEN}?` });
          return [
            { file, line: 1, severity: 'major', kind: 'k', title: 'Low', explanation: '`limit` is low.', advice: '' },
          ];
        },
      },
    ],
  };

  it("shows the model the other finders' findings and doubts, and merges what it repeats", async () => {
    const script = claiming({ failure: '`limit` is too low.', evidence: [{ path: 'a.js', code: 'const limit = 3;' }] });
    const { findings, reads } = await review(CHANGE, { ...script, finders: [analyzer] });
    expect(reads[0]).toMatch(/Doubts.*a\.js:4: Is `a` set by \[secret\].*Already reported.*a\.js:1: `limit` is low/s);
    expect(findings).toMatchObject([{ finder: 'analyzers', alsoBy: ['read-through'] }]);
  });

  it('is not silenced by a finding that is muted', async () => {
    const { reads } = await review(CHANGE, { finders: [analyzer], muted: new Set(['analyzers:k']) });
    expect(reads[0]).not.toContain('Already reported');
  });
});

it.each([
  [
    'TypeScript',
    { 'a.js': [null, 'export const a = tracker.id;\n'], 'b.html': '<script>var tracker = {};</script>\n' },
  ],
  ['Pyright', { 'a.py': [null, 'def f(a):\n    for b in a:\n        pass\n    return b\n'] }],
])('passes on what %s doubts', async (name, files) => {
  const { reads, findings } = await review(files, {}, { FINDER_ANALYZERS: 'true' });
  expect(findings).toEqual([]);
  expect(reads[0]).toMatch(new RegExp(`Doubts.*\\n- a\\.\\w+:\\d: ${name}: `));
});

describe('written rules', () => {
  const RULE = 'Never call `finish` directly.';
  const files = { ...CHANGE, '.nitless.yml': stringify({ instructions: [{ text: RULE }], language: 'German' }) };

  it("ride along, and a breach keeps its finder's name", async () => {
    const { findings, finders, reads, checks } = await review(files, claiming({ violated_rule: 1 }));
    expect(reads).toEqual([expect.stringMatching(/1\. Never call `finish`.*in German/s)]);
    expect(checks).toEqual([expect.stringContaining(RULE)]);
    expect(findings).toMatchObject([{ finder: 'instructions', line: 4, explanation: expect.stringContaining(RULE) }]);
    expect(finders).toContain('instructions');
  });

  it('open no thread where the read-through may not', async () => {
    expect(await review(files, claiming({ violated_rule: 1 }), { FINDER_READ_THROUGH: 'summary' })).toMatchObject({
      findings: [],
      withheld: [{ finder: 'instructions', because: 'unconfirmed' }],
    });
  });

  it('stay out where their finder is off', async () => {
    expect((await review(files, {}, { FINDER_INSTRUCTIONS: 'false' })).reads.join()).not.toContain(RULE);
  });

  it('get their own pass where the model is too small for the read-through', async () => {
    const { reads } = await review(files, { billions: 1.5, read: () => ({ line: 'finish(a, limit);' }) });
    expect(reads).toEqual([expect.stringContaining(`Rule: ${RULE}`)]);
  });
});
