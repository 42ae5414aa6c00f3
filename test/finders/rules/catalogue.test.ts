import { describe, expect, test } from 'vitest';
import { languageOf } from '../../../src/code/syntax/languages.js';
import { countSyntaxErrors } from '../../../src/code/syntax/parse.js';
import { catalogueFor } from '../../../src/finders/rules/catalogue.js';
import { applyRules } from '../../../src/finders/rules/engine.js';
import { changedFile, markedFile } from './helpers.js';

const PATHS = ['a.tsx', 'a.ts', 'a.py', 'a.go', 'A.java', 'a.rb', 'a.php', 'A.cs', 'a.rs', 'a.kt', 'a.cpp', 'a.sh'];

describe.each(PATHS)('the rules for %s', (path) => {
  const { rules } = catalogueFor(languageOf(path));
  const opening = (code) => (path === 'a.php' && !code.startsWith('<?') ? '<?php ' : '');
  const loadNew = (code) => changedFile(path, `${opening(code)}${code}\n`);
  const loadChange = (code) => markedFile(path, ` ${opening(code)}\n${code}`.split('\n'));
  const readable = (examples) => examples.filter((code) => path !== 'a.ts' || !code.includes('/>'));

  test('have distinct ids', () => {
    expect(new Set(rules.map(({ id }) => id)).size).toBe(rules.length);
  });

  test.each(rules.map((rule) => [rule.id, rule]))('%s agrees with its examples', async (_id, rule) => {
    const load = rule.removed ? loadChange : loadNew;
    expect(Math.min(rule.bad.length, rule.good.length)).toBeGreaterThan(0);
    for (const code of readable(rule.good)) {
      const file = await load(code);
      expect.soft(countSyntaxErrors(file.syntax.root), `parses: ${code}`).toBe(0);
      expect.soft(applyRules(file, [rule]), `silent: ${code}`).toEqual([]);
    }
    for (const code of readable(rule.bad)) {
      const file = await load(code);
      const claims = applyRules(file, [rule]);
      expect.soft(claims.length, `reports: ${code}`).toBe(1);
      for (const { line, explanation, advice, replacement } of claims) {
        expect.soft(explanation + advice, `words: ${code}`).not.toMatch(/\$([A-Z]{3,}|left|right|condition)|``/);
        if (!replacement) continue;
        const lines = file.lines.toSpliced(line - 1, replacement.extraLines + 1, ...replacement.lines);
        const fixed = await load(lines.join('\n'));
        expect.soft(countSyntaxErrors(fixed.syntax.root), `fix parses: ${lines}`).toBe(0);
        expect.soft(applyRules(fixed, [rule]), `fix cures: ${lines}`).toEqual([]);
      }
    }
  });
});
