import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { z } from 'zod';
import { readCommits } from '../../src/eval/backtest/history/commits.js';
import { listCases } from '../../src/eval/backtest/history/list-cases.js';

const SEED = 'second draw';
const SAMPLE_SIZE = 40;

const pointer = z.object({ repo: z.string(), commit: z.string(), fix: z.string() });
const labelsSchema = z.object({
  heads: z.record(z.string(), z.string()),
  known: z.array(pointer),
  read: z.array(pointer.extend({ verdict: z.enum(['bug', 'bug from another commit', 'no bug']) })),
});
type Pointer = z.infer<typeof pointer>;

const { repos } = new Command('bench/backtest')
  .description('How many known bugs `backtest --list` finds, how many of its others are bugs, and how fast it is')
  .requiredOption('--repos <folder>', 'holds a clone named owner+name of each project in labels.json')
  .parse()
  .opts<{ repos: string }>();
const { heads, known, read } = labelsSchema.parse(
  JSON.parse(readFileSync(new URL('labels.json', import.meta.url), 'utf8')),
);

const listed: Pointer[] = [];
for (const [repo, head] of Object.entries(heads)) {
  const folder = join(repos, repo.replace('/', '+'));
  const commits = await readCommits(folder, undefined);
  if (commits[0]?.hash !== head) console.log(`${repo} is not at ${head}, so the draw may differ.`);
  const started = performance.now();
  const cases = await listCases(folder, { onProgress: () => undefined });
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  const bugs = cases.flatMap(({ commit, fix }) => (fix ? [{ repo, commit, fix }] : []));
  console.log(`${repo}: ${bugs.length} bugs in ${commits.length} commits (merges aside), ${seconds} s`);
  listed.push(...bugs);
}

const lot = ({ commit }: Pointer): string => createHash('sha256').update(`${SEED}${commit}`).digest('hex');
const others = listed.filter(({ commit }) => !known.some((bug) => bug.commit === commit));
const drawn = others.sort((a, b) => (lot(a) < lot(b) ? -1 : 1)).slice(0, SAMPLE_SIZE);
const counts = new Map<string, number>();
for (const bug of drawn) {
  const label = read.find(({ commit, fix }) => commit === bug.commit && fix === bug.fix);
  if (!label) console.log(`Not read yet: ${JSON.stringify(bug)}`);
  else counts.set(label.verdict, (counts.get(label.verdict) ?? 0) + 1);
}
console.log(`Known bugs found: ${listed.length - others.length} of ${known.length}`);
console.log(`Of ${drawn.length} drawn from the ${others.length} others (model-labelled):`);
for (const [verdict, count] of counts) console.log(`  ${verdict}: ${count}`);
