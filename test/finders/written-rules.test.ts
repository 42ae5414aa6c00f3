import { expect, it, onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { reviewOf } from '../support/changes.js';
import { startScriptedOllama } from '../support/scripted-ollama.js';

const RULE = 'Get the time from `clock.read()`, never from `Date.now()`.';
const configured = (text = RULE) => ({ '.nitless.yml': stringify({ instructions: [{ paths: ['src/'], text }] }) });
const change = (...lines) => [null, `function stamp(order) {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`];

/** The rules' own pass, which runs without the read-through. */
async function review(files, line, { billions, ...settings } = {}) {
  const ollama = await startScriptedOllama({
    billions,
    answer: (input) => (input.includes('Rule: ') ? { line } : { defects: [] }),
  });
  onTestFinished(() => ollama.close());
  const result = await reviewOf(files, { OLLAMA_HOST: ollama.url, FINDER_READ_THROUGH: 'false', ...settings });
  const rules = ollama.requests.flatMap(({ input }) => /^Rule: (.*)/m.exec(input)?.[1] ?? []);
  return { ...result, asked: [...new Set(rules)] };
}

it('quotes the instruction that a line goes against, in its paths only', async () => {
  const code = change('order.at = Date.now();');
  const { findings } = await review(
    { ...configured(), 'src/a.js': code, 'tools/b.js': code },
    'order.at = clock.read();',
  );
  expect(findings).toMatchObject([{ path: 'src/a.js', line: 2, finder: 'instructions', replacement: undefined }]);
  expect(findings[0].explanation).toContain(RULE);
  expect(findings[0].advice).toContain('clock.read()');
});

it('quotes an instruction once in a file', async () => {
  const twice = ['first', 'second']
    .map((name) => `function ${name}(order) {\n  order.at = Date.now();\n}\n`)
    .join('\n');
  const { findings } = await review({ ...configured(), 'src/a.js': [null, twice] }, 'order.at = clock.read();');
  expect(findings).toMatchObject([{ line: 2 }]);
});

it('does not pass on a fix with an invented name', async () => {
  const { findings } = await review(
    { ...configured(), 'src/a.js': change('order.at = Date.now();') },
    'order.at = magic();',
  );
  expect(findings).toMatchObject([{ advice: 'Follow the instruction.' }]);
});

it.each([
  [['order.at = clock.read();'], 'order.at = Date.now();', 'brings in what the rule forbids'],
  [['order.at = clock.read();'], 'order.when = clock.read();', 'touches nothing that the rule names'],
  [['order.at = time;'], 'order.at = clock.read();', 'touches nothing that the rule names'],
  [['order.at = Date.parse(text);'], 'order.at = parse(text);', 'touches nothing that the rule names'],
  [['order.at = Date.now();'], 'order.at = Date.now(); // clock.read()', 'touches nothing that the rule names'],
  [['order.at = Date.now();'], 'order.at = clock.read(', 'does not parse'],
  [['order.time = at;', 'const at = clock.read();'], 'order.time = clock.read();', 'on another line'],
])('for %j, drops the edit %j', async (lines, edit, reason) => {
  const { findings, dropped } = await review({ ...configured(), 'src/a.js': change(...lines) }, edit);
  expect(findings).toEqual([]);
  expect(dropped).toContainEqual(expect.objectContaining({ reason: expect.stringContaining(reason) }));
});

const GUIDE = `# Guide\n\nSign your commits.\n\n- Never rebase main.\n- ${RULE.replace(', ', ',\r\n  ')}\n\n\`\`\`\nuse Date.now() freely\n\`\`\`\n`;

it.each(['AGENTS.md', 'CONTRIBUTING.md', 'REVIEW.md'])(
  'takes from %s only the passage that bears on the code',
  async (name) => {
    const { asked, findings } = await review(
      { [name]: GUIDE, 'a.js': change('order.at = Date.now();') },
      'order.at = clock.read();',
    );
    expect(asked).toEqual([RULE]);
    expect(findings).toMatchObject([{ finder: 'guidelines', explanation: expect.stringContaining(name) }]);
  },
);

it('stays within its token budget, and starts with what is closest', async () => {
  const instructions = [
    ...Array.from({ length: 50 }, (_, n) => ({ text: `Rule ${n} ${'is long '.repeat(20)}` })),
    { text: RULE },
  ];
  const { asked } = await review(
    { '.nitless.yml': stringify({ instructions }), 'a.js': change('order.at = Date.now();') },
    '',
  );
  expect(asked[0]).toBe(RULE);
  expect(asked.join('').length).toBeLessThanOrEqual(1250);
});

it('leaves guidelines alone on a small model, and says so', async () => {
  const { asked, notices } = await review({ 'AGENTS.md': GUIDE, 'a.js': change('order.at = Date.now();') }, '', {
    billions: 1.5,
  });
  expect(asked).toEqual([]);
  expect(notices.join()).toContain('The guidelines finder is off');
});

it("needs no model where the model's other finders are off", async () => {
  const files = { ...configured(), 'AGENTS.md': GUIDE, 'src/a.js': change('order.at = Date.now();') };
  expect(await review(files, '', { FINDER_CLOZE: 'false' })).toMatchObject({ complete: true, asked: [] });
});
