import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { codeQualityReport } from '../../src/cli/reports/code-quality.js';
import { jsonReport } from '../../src/cli/reports/json.js';
import { sarifReport } from '../../src/cli/reports/sarif.js';
import { textReport } from '../../src/cli/reports/text.js';
import { knownKinds } from '../../src/finders/known.js';
import { gated } from '../../src/review/verdict.js';
import { parseTeamSettings } from '../../src/team/parse-settings.js';
import { loadTeam, readTeamFile } from '../../src/team/team.js';
import { reviewOf } from '../support/changes.js';

const rule = (id, more = '') => `  - id: ${id}\n    pattern: ${id}($$$A)\n    message: No.\n${more}`;
const RULES = `rules:\n${rule('a')}${rule('b')}`;
const around = (middle) => `rules:\n${rule('a')}${middle}${rule('b')}`;

it.each(['manual', 'terse'])('reads the version 1 sample %s as the first release did', async (name) => {
  const sample = (ending) => readFileSync(new URL(`../fixtures/v1/team/${name}.${ending}`, import.meta.url));
  const { settings, problems } = await readTeamFile('.nitless.yml', sample('yml'), knownKinds);
  expect(problems).toBeUndefined();
  expect(settings).toEqual({ ...JSON.parse(sample('json')), disable: [] });
});

it.each([
  ['a value in capitals', `min_severity: Major\n${RULES}`, undefined],
  ['a key in capitals', RULES.replace('rules', 'Rules').replace('pattern', 'PATTERN'), undefined],
  ['quoted numbers and yes', `max_threads: "3"\nskip: { drafts: no }\n${RULES}`, undefined],
  ['no-break spaces', RULES.replaceAll(' ', '\u00A0'), undefined],
  ['a misspelt setting', `min_severty: minor\n${RULES}`, 'error'],
  ['a missing space', `min_severity:minor\n${RULES}`, 'error'],
  ['a comment of another language', `// Ours\n${RULES}`, 'error'],
  ['paths that slipped out of a disabled kind', `disable:\n  - kind: secret\n  - paths: [docs/]\n${RULES}`, 'lost'],
  ['paths that slipped out of `disable`', `disable:\n  - kind: secret\npaths: [docs/]\n${RULES}`, 'lost'],
  ['one tab', RULES.replace('    message', '\tmessage'), 'error'],
  ['tabs throughout', RULES.replaceAll('  ', '\t'), 'error'],
  ['a tab before each dash', RULES.replace(/^ {2}/gm, '\t'), 'error'],
  ['an unquoted glob', `ignore:\n  - *.md\n${RULES}`, 'error'],
  ['an open bracket', `ignore: [docs\n${RULES}`, 'error'],
  ['a second document', `max_threads: 1\n---\n${RULES}`, 'error'],
  ['one path without a list', `rules:\n${rule('a', '    paths: src/\n')}${rule('b')}`, 'error'],
  ['a wrong fix', `rules:\n${rule('a', '    fix: g($B)\n')}${rule('b')}`, 'error'],
  ['a wrong severity', `rules:\n${rule('a', '    severty: major\n')}${rule('b')}`, 'lost'],
  ['an open quote', around('  - pattern: c()\n    message: "No\n'), 'lost'],
  ['a colon in a message', around('  - pattern: c()\n    message: No: never\n'), 'lost'],
  ['a wrong indent', around('  - pattern: c()\n   message: No.\n'), 'lost'],
  ['a broken pattern', around('  - pattern: c(\n    message: No.\n'), 'lost'],
  ['misspelt paths', around(rule('c', '    path: [src/]\n')), 'lost'],
  ['rules twice', `${RULES}rules:\n${rule('c')}`, 'lost'],
  ['a misspelt list of rules', `instuctions: [Be kind.]\n${RULES}`, 'lost'],
  ['an unquoted exception', `ignore:\n  - !src/vendor/\n${RULES}`, 'lost'],
])('keeps the sound rules beside %s', (_name, text, weight) => {
  const parsed = parseTeamSettings(text, knownKinds);
  expect(parsed.settings.rules.map(({ id }) => id)).toEqual(['a', 'b']);
  expect(parsed.weight).toBe(weight);
  expect(parsed.problems?.length).toBe(weight && 1);
});

it('never disables more than was asked for', () => {
  const { settings } = parseTeamSettings(
    'disable:\n  - kind: secret\n    path: [docs/]\n  - stale-caller\n',
    knownKinds,
  );
  expect(settings.disable).toEqual(['stale-caller']);
});

it.each([
  ['rules: [{ pattern: "console.log(...)", message: No. }]', 'write `$$$ARGS`'],
  ['rules: [{ pattern: "console.log($args)", message: No. }]', 'not in capitals'],
  ['rules: [{ pattern: "f()", message: No., paths: [] }]', 'matches no file'],
  ['ignore: [“docs/”]', 'curly quotes'],
  ['ignore:\n  - docs\\gen', 'backslash'],
  ['ignore:\n  - docs\n    - gen', 'several entries'],
  ['ignore:\n  - ^docs/.*', 'regular expression'],
  ['ignore: ["docs\\new"]', 'backslash'],
  ['ignore: [docs/ gen/]', 'several entries'],
  ['rules:\n  - pattern: f(“a”)\n    message: No.', 'curly quotes'],
  ['rules:\n  - pattern: f()\n    message: See #12 for why', 'without all from `#` on'],
  ['rules:\n  - pattern: &mut f()\n    message: No.  # A comment', 'without `&mut`'],
  ['disable:\n  - kind: secret\n    paths:\n      # - docs/', 'matches no file'],
  ['disable: [secrets]', 'did you mean `secret`?'],
])('warns of %j', (text, warning) => {
  expect(parseTeamSettings(text, knownKinds)).toMatchObject({
    weight: 'warning',
    problems: [expect.stringContaining(warning)],
  });
});

it('warns of a code page that it can only guess at', async () => {
  const { problems } = await readTeamFile(
    '.nitless.yml',
    Buffer.from('ignore: [\xe4\xee\xea\xe8/]\n', 'latin1'),
    knownKinds,
  );
  expect(problems).toEqual([expect.stringContaining('save the file as UTF-8')]);
});

it('knows every kind that a finder names in code', () => {
  const folder = new URL('../../src/finders/', import.meta.url);
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const sources = files.map((file) => readFileSync(new URL(file, folder), 'utf8'));
  const naming =
    /kind: '([a-z-]+)',\s+(?:title|severity)|([a-z-]+)'?: (?:\{ severity: |\[\s*)'(?:critical|major|minor)'/g;
  const kinds = [...sources.join().matchAll(naming)].map(([, named, keyed]) => named ?? keyed);
  expect(kinds.length).toBeGreaterThan(20);
  expect(parseTeamSettings(`disable: [${kinds}]`, knownKinds).problems).toBeUndefined();
});

it.each([
  [
    ['nitless.yml', '.Nitless.yml', '.nitles.yml', '.nitless.yml.txt', '.nitless.json', '.nitlessrc', '_nitless.yaml'],
    true,
  ],
  [['nitless', '.nitless', 'nitless.json', 'nitless.schema.json', 'nitless.gitlab-ci.yml', 'netlify.yml'], false],
])('takes %j for near misses: %s', async (names, isNear) => {
  for (const name of names) {
    const { file } = await loadTeam({ listTarget: async () => [name] }, knownKinds);
    expect(file).toBe(isNear ? name : undefined);
  }
});

it('shows a lost rule in every format, and keeps a gate shut', async () => {
  const files = { '.nitless.yml': around('  - pattern: c(\n    message: No.\n'), 'a.js': [null, 'c();\n'] };
  const report = await reviewOf(files, { FINDER_CLOZE: 'false', FINDER_READ_THROUGH: 'false' });
  for (const format of [textReport, jsonReport, codeQualityReport, sarifReport])
    expect(JSON.stringify(format(report))).toContain('Line 5: `rules[1].pattern` must be one whole');
  expect([report.complete, gated(report).complete]).toEqual([true, false]);
});
