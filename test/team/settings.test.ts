import fc from 'fast-check';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { knownKinds } from '../../src/finders/known.js';
import { nameMatcher, pathMatcher } from '../../src/team/globs.js';
import { parseTeamSettings } from '../../src/team/parse-settings.js';
import { teamSettingsSchema } from '../../src/team/schema.js';

const defaults = teamSettingsSchema.parse({});

it('has its JSON Schema published; `npx vitest -u` renews the file', async () => {
  const schema = z.toJSONSchema(teamSettingsSchema, { io: 'input', target: 'draft-7' });
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot('../../nitless.schema.json');
});

it.each(['', '# nothing yet\n', '---\n', 'version: 1\nignore:\n  # - docs\nskip:\n'])(
  'reads %j as the defaults',
  (text) => {
    const { settings, problems } = parseTeamSettings(text, knownKinds);
    expect([settings, problems]).toEqual([defaults, undefined]);
  },
);

it.each([
  ['max_threads: 3\nignor: [a]', 'Line 2: `ignor` is not a known key; did you mean `ignore`?'],
  ['minSeverity: major', 'Line 1: `minSeverity` is not a known key; did you mean `min_severity`?'],
  ['skip:\n  drafts: true\n  label: [wip]', 'Line 3: `skip.label` is not a known key; did you mean `labels`?'],
  ['colour: red', 'Line 1: `colour` is not a known key; the keys here are version, ignore,'],
  ['\n\nmin_severity: high', 'Line 3: `min_severity` must be one of critical, major, minor'],
  ['max_threads: many', 'Line 1: `max_threads` must be a whole number from 0 to 100'],
  ['ignore: docs', 'Line 1: `ignore` must be a list'],
  ['ignore:\n  - docs\n  - 7', 'Line 3: `ignore[1]` must be text'],
  ['ignore:\n  - *.md', 'Line 2, near `ignore`: a value that starts with `*` must be in quotes'],
  ['ignore:\n  - docs\n  - !keep.md', 'Line 3, near `ignore`: a value that starts with `!` must be in quotes'],
  ['ignore: ["*a*a*a*a*b"]', 'Line 1: `ignore[0]` must have at most 3 stars'],
  ['language: a\nlanguage: b', 'Line 2, near `language`: not valid YAML'],
  ['skip:\n\tdrafts: false', 'Line 2, near `'],
  ['- a', 'Line 1: the file must hold keys'],
  ['version: 2', 'needs a later nitless'],
  ['language: Fran\uFFFDais', 'Line 1 is not UTF-8'],
  ['rules:\n  - pattern: f($A)\n    message: No.\n  - pattern: g()', 'Line 4: `rules[1].message` is missing'],
  ['rules:\n  - message: No.\n    pattern: f(', 'Line 3: `rules[0].pattern` must be one whole expression'],
  ['rules:\n  - message: No.\n    pattern: $A', 'Line 3: `rules[0].pattern` must hold some code'],
  ['rules:\n  - message: No.\n    pattern: f($A)\n    fix: g($B)', 'Line 4: `rules[0].fix` uses $B'],
])('explains %j', (text, problem) => {
  expect(parseTeamSettings(text, knownKinds).problems).toEqual([expect.stringContaining(problem)]);
});

it('gives settings or problems for any text, and never throws', () => {
  const piece = fc.constantFrom(
    ...'ignore:|skip:|rules:|- |  |\n|\r|[|]|{|}|*a|&a |!|"|pattern: |message: |f($A)|? |<<: |__proto__: |~'.split('|'),
  );
  const property = fc.property(fc.array(piece, { maxLength: 14 }), (pieces) => {
    const parsed = parseTeamSettings(pieces.join(''), knownKinds);
    expect(parsed.settings?.version ?? parsed.problems.length).toBeGreaterThan(0);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it.each([
  [['*.md'], ['a.md', 'docs/.x/a.md'], ['a.mdx']],
  [['docs/'], ['docs/a.js', 'web/docs/b/c.js'], ['docs.js']],
  [['/docs', './lib/old'], ['docs/a.js', 'lib/old/a.js'], ['web/docs/a.js']],
  [['src/*.{js,ts}'], ['src/a.ts'], ['src/deep/a.ts']],
  [['src/*'], ['src/a.ts', 'src/deep/a.ts'], ['lib/a.ts']],
  [['gen/**', '!gen/keep.js'], ['gen/a.js'], ['gen/keep.js', 'other.js']],
  [['**'], ['a', '.b/c'], []],
])('takes %j to match %j and not %j', (globs, inside, outside) => {
  expect([...inside, ...outside].filter(pathMatcher(globs))).toEqual(inside);
});

it('matches names whole, across slashes and in any case', () => {
  const names = ['release/1/2', 'Renovate[bot]', 'my-release/1', 'renovateb'];
  expect(names.filter(nameMatcher(['release/*', 'renovate[bot]']))).toEqual(names.slice(0, 2));
});
