import { expect, it } from 'vitest';
import { reviewOf } from '../../support/changes.js';

const python = (parameters) => `def notify(${parameters}):\n    send(user)\n`;
const script = (parameters, result = 'true') =>
  `export function notify(${parameters}) {\n  send(user);\n  return ${result};\n}\n`;

async function findingsFor(ending, versions, call) {
  const files = { [`mail.${ending}`]: versions, [`job.${ending}`]: `import mail\n${call}\n` };
  const { findings } = await reviewOf(files, { FINDER_CLOZE: 'false', FINDER_READ_THROUGH: 'false' });
  return findings.map(({ path, explanation }) => `${path}: ${explanation}`);
}

it.each([
  ['py', [python('user, text'), python('user, text, locale')], 'notify(a, b)', 'no longer takes 2 arguments'],
  ['py', [python('user, text'), python('text, user')], 'notify(a, f(b, c))', 'for `user` now arrives as `text`'],
  ['js', [script('user, text'), script('user, locale, text')], 'notify(a, b);', 'for `text` now arrives as `locale`'],
  [
    'ts',
    [script('user: Map<A, B>'), script('user: Map<A, B>, text: string')],
    'notify(a);',
    'no longer takes 1 argument',
  ],
  ['js', [script('user'), script('user', '{ ok: true }')], 'if (!notify(a)) { fail(); }', 'always counts as true'],
  [
    'js',
    [script('user'), script('user', '{ ok: true }')],
    'const sent = notify(a);\nif (sent) { log(); }',
    'always counts as true',
  ],
])('finds a stale call outside the change: %s %j', async (ending, versions, call, problem) => {
  expect(await findingsFor(ending, versions, call)).toEqual([
    expect.stringMatching(`^mail.${ending}: .*job.${ending}:2.*${problem}`),
  ]);
});

it.each([
  ['py', [python('user'), python('user, text=None')], 'notify(a)'],
  ['py', [python('user, text'), python('text, user')], 'notify(user=a, text=b)'],
  ['py', [python('user, text'), python('user, body')], 'notify(a, b)'],
  ['py', [python('user'), python('user, text')], 'notify(*both)'],
  ['js', [script('user'), script('user, options')], 'notify(a);'],
  ['js', [script('user'), script('user', '{ ok: true }')], 'if (notify(a).ok) { log(); }'],
])('lets a call pass that still fits: %s %j', async (ending, versions, call) => {
  expect(await findingsFor(ending, versions, call)).toEqual([]);
});

it.each([
  ['', 0],
  [' lang="ts"', 1],
])('goes by the language of a component: <script%s>', async (attributes, amount) => {
  const component = (parameters) =>
    `<script${attributes}>\nfunction reset(${parameters}) {\n  clear();\n}\n\nfunction start() {\n  reset();\n}\n</script>\n`;
  const files = { 'List.vue': [component(''), component('position')] };
  const { findings } = await reviewOf(files, { FINDER_CLOZE: 'false', FINDER_READ_THROUGH: 'false' });
  expect(findings).toHaveLength(amount);
});
