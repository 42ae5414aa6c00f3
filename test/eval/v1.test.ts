import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { loadSettings } from '../../src/config/settings.js';
import { withDiskCache } from '../../src/eval/cached-model.js';
import { changeOfCase, readCases } from '../../src/eval/cases.js';
import { evaluate } from '../../src/eval/evaluation.js';
import { evaluationText } from '../../src/eval/evaluation-text.js';
import { journalName } from '../../src/eval/journal-name.js';
import { runCases } from '../../src/eval/run-cases.js';
import { scratchFolder } from '../support/world.js';

const V1 = 'test/fixtures/v1/eval';
const refuse = () => Promise.reject(new Error('The model was asked'));
const model = { name: 'm', prepare: async () => ({ digest: 'd1' }), answer: refuse, fill: refuse };

it('resumes from a version 1 journal', async () => {
  const journal = join(scratchFolder(), 'journal');
  cpSync(`${V1}/journal.v1.jsonl`, journal);
  const cases = await readCases(`${V1}/cases.jsonl`);
  const reviewer = { model, finders: [], tokenBudget: 1 };
  const options = { reviewer, changeOf: changeOfCase, jobs: 2, baseline: false, journal, onProgress() {} };
  const text = evaluationText(evaluate('m', cases, await runCases(cases, options)));
  expect(text).toContain('Caught 1 of 1 bug.\n0 threads on the 2 added lines of 2 clean changes');
});

it('looks for the journal under the name that version 1 gave it', async () => {
  const cases = await readCases(`${V1}/cases.jsonl`);
  const nameWith = (more) => journalName(cases, 'm', loadSettings({ FINDER_CLOZE: 'false', ...more }), false);
  expect(nameWith({})).toBe('wLqbxSFmM3U2u4Hh.v1.jsonl');
  expect(nameWith({ FINDER_ANALYZERS: 'false' })).not.toBe(nameWith({}));
});

it('answers from a version 1 cache', async () => {
  const cached = withDiskCache(model, `${V1}/cache`);
  const question = { instructions: 'Judge.', input: 'a + b', schema: z.object({ ok: z.boolean() }), maxTokens: 9 };
  expect((await cached.answer(question)).value).toEqual({ ok: true });
  const gap = { path: 'a.js', related: [], prefix: 'a + ', suffix: ';', written: '', maxTokens: 9 };
  expect((await cached.fill(gap)).tokens).toMatchObject([{ text: 'b' }]);
});
