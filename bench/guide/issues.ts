import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { parse } from 'yaml';
import { z } from 'zod';
import { omissionsOf } from '../../src/answer/guide/issue-check.js';
import { modelOf } from '../../src/cli/wiring.js';
import { loadSettings, readEnvironment } from '../../src/config/settings.js';
import { withDiskCache } from '../../src/eval/cached-model.js';
import { changeOfCase } from '../../src/eval/cases.js';
import { ModelError } from '../../src/model/model.js';
import { selectFiles } from '../../src/review/select-files.js';
import { subjectOf } from '../../src/review/subject.js';
import { defaultTeam } from '../../src/team/team.js';
import { positiveInteger } from '../support/options.js';

const caseSchema = z.object({
  id: z.string(),
  issue: z.string(),
  omitted: z.string().optional(),
  files: z.record(z.string(), z.string()),
});
type Case = z.infer<typeof caseSchema>;

/** The signs of the lines that each version of a file holds. */
const SIGNS = { before: '|-~', complete: '|+!', omission: '|+~?', vague: '|+' };
type Variant = Exclude<keyof typeof SIGNS, 'before'>;
const AIMS: Record<Variant, string> = {
  omission: 'Omissions named',
  complete: 'Complete changes left alone',
  vague: 'Vague issues left alone',
};

const program = new Command('npx tsx bench/guide/issues.ts')
  .description('Has the model that the settings name compare changes with their issues, and scores what it says.')
  .argument('[file]', 'the issues and their changes', 'bench/guide/issues.yml')
  .option('--jobs <n>', 'requests at once', positiveInteger, 16)
  .option('--cache <folder>', "keep the model's answers there, and reuse them")
  .parse();
const { jobs, cache } = program.opts<{ jobs: number; cache?: string }>();
const served = modelOf({ ...loadSettings(readEnvironment()), MODEL_CONCURRENCY: jobs }, console.error);
const model = cache ? withDiskCache(served, cache) : served;
const cases = z.array(caseSchema).parse(parse(readFileSync(program.processedArgs[0], 'utf8')));
for (const { id, issue, omitted = '' } of cases)
  if (!flat(issue).includes(omitted)) throw new Error(`${id}: "omitted" is not in the issue.`);

const results = await Promise.all(
  cases.flatMap((each) => (each.omitted ? [run(each, 'complete'), run(each, 'omission')] : run(each, 'vague'))),
);
for (const { id, variant, isRight, said } of results)
  console.log([`${isRight ? 'right' : 'WRONG'}  ${id}, ${variant}`, ...said].join('\n       '));
console.log();
for (const [variant, aim] of Object.entries(AIMS)) {
  const own = results.filter((result) => result.variant === variant);
  console.log(`${aim}: ${own.filter(({ isRight }) => isRight).length} of ${own.length}`);
}
console.log(`Statements on what was not omitted: ${results.flatMap(({ strays }) => strays).length}`);
console.log(`Failed requests, which count as wrong: ${results.filter(({ hasFailed }) => hasFailed).length}`);

interface Result {
  id: string;
  variant: Variant;
  isRight: boolean;
  said: string[];
  strays: unknown[];
  hasFailed?: boolean;
}

async function run({ id, issue, omitted, files }: Case, variant: Variant): Promise<Result> {
  const sides = Object.entries(files).map(([path, text]) => ({
    path,
    before: versionOf(text, SIGNS.before),
    after: versionOf(text, SIGNS[variant]),
  }));
  const change = changeOfCase({ id, kind: 'other', quick: false, title: '', files: sides, defects: [] });
  const subject = subjectOf(change, (await selectFiles(change)).files, defaultTeam());
  try {
    const omissions = await omissionsOf(issue, subject, model);
    const strays = omissions.filter(
      ({ quote }) => variant !== 'omission' || !overlap(flat(issue), quote, omitted ?? ''),
    );
    const isRight = variant === 'omission' ? strays.length < omissions.length : omissions.length === 0;
    return { id, variant, isRight, strays, said: omissions.map(({ quote, missing }) => `"${quote}" ${missing}`) };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return { id, variant, isRight: false, strays: [], said: [error.message], hasFailed: true };
  }
}

function versionOf(text: string, signs: string): string | null {
  const lines = text.split('\n').filter((line) => line !== '' && signs.includes(line.charAt(0)));
  return lines.length > 0 ? lines.map((line) => `${line.slice(1)}\n`).join('') : null;
}

function overlap(text: string, a: string, b: string): boolean {
  const [startA, startB] = [text.indexOf(a), text.indexOf(b)];
  return startA < startB + b.length && startB < startA + a.length;
}

function flat(text: string): string {
  return text.replace(/\s+/g, ' ');
}
