import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { z } from 'zod';
import { factsOf } from '../../src/answer/guide/facts.js';
import { guideSections, PLAIN } from '../../src/answer/guide/sections.js';
import { isTestPath } from '../../src/code/syntax/languages.js';
import { findClones } from '../../src/eval/find-clones.js';
import { changeOfPointer } from '../../src/eval/pointer-change.js';
import { selectDeleted, selectFiles } from '../../src/review/select-files.js';
import { subjectOf } from '../../src/review/subject.js';
import { defaultTeam } from '../../src/team/team.js';
import { median, seconds, sum } from '../support/numbers.js';

const commitSchema = z.object({
  repo: z.string(),
  commit: z.string(),
  /** By changed definition: the files, tests apart, in which untouched code really uses it. */
  callers: z.record(z.string(), z.array(z.string())).default({}),
});

const program = new Command('npx tsx bench/guide/commits.ts')
  .description("Prints the reviewer's guide of real commits, with the CPU time it took and the callers it missed.")
  .argument('[file]', 'the commits', 'bench/guide/commits.jsonl')
  .requiredOption('--repos <folder>', 'where the clones are')
  .parse();
const commits = readFileSync(program.processedArgs[0], 'utf8')
  .trim()
  .split('\n')
  .map((line) => commitSchema.parse(JSON.parse(line)));
const clones = await findClones(
  program.opts<{ repos: string }>().repos,
  commits.map((each) => ({ ...each, id: each.commit, kind: 'other', quick: false, defects: [] })),
);

const times: number[] = [];
const lengths: number[] = [];
const tally = { real: 0, found: 0, shown: 0, wrong: 0, statements: 0 };
/** For each commit that has callers, the share found: a few commits hold most of them. */
const shares: number[] = [];
for (const { repo, commit, callers } of commits) {
  const change = await changeOfPointer(clones.get(commit) ?? '', { commit });
  const subject = subjectOf(change, (await selectFiles(change)).files, defaultTeam(), await selectDeleted(change));
  const startedAt = cpuMs();
  const { guide } = await factsOf(subject);
  times.push(cpuMs() - startedAt);
  const lines = guideSections(guide, PLAIN).flatMap(({ heading, items }) => [
    heading,
    ...items.map((item) => `  ${item}`),
  ]);
  lengths.push(lines.length);
  tally.statements += lines.filter((line) => /^ {2}(?!and \d+ more$)/.test(line)).length;
  console.log([`\n## ${repo} ${commit.slice(0, 10)} (${Math.round(times.at(-1) ?? 0)} ms)`, ...lines].join('\n'));

  const found = new Set(
    guide.reaches.flatMap(({ name, uses }) =>
      uses.flatMap(({ path }) => (isTestPath(path) ? [] : `${name} in ${path}`)),
    ),
  );
  const real = Object.entries(callers).flatMap(([name, paths]) => paths.map((path) => ({ name, path })));
  if (real.length > 0)
    shares.push(real.filter(({ name, path }) => found.has(`${name} in ${path}`)).length / real.length);
  for (const { name, path } of real) {
    tally.real += 1;
    if (found.delete(`${name} in ${path}`)) tally.found += 1;
    else console.log(`MISSED ${name} in ${path}`);
    if (lines.some((line) => line.startsWith(`  ${name} is used in`) && line.includes(` ${path}:`))) tally.shown += 1;
  }
  for (const use of found) console.log(`NOT LABELLED ${use}`);
  tally.wrong += found.size;
}
console.log(`
Real callers: ${tally.real}. Found: ${tally.found}, of which the text shows ${tally.shown}. Found and not labelled: ${tally.wrong}.
Found in the mean commit, of ${shares.length} that have callers: ${Math.round((100 * sum(shares)) / shares.length)}%.
CPU time: median ${seconds(median(times))}, most ${seconds(Math.max(...times))}, over 1 s in ${times.filter((ms) => ms > 1000).length} of ${times.length}.
Statements: ${tally.statements}. Lines: median ${median(lengths)}, most ${Math.max(...lengths)}.`);

/** With that of the git processes that have ended, which only Linux tells. */
function cpuMs(): number {
  const [user = 0, system = 0, childUser = 0, childSystem = 0] =
    readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1)?.split(' ').slice(11).map(Number) ?? [];
  return (user + system + childUser + childSystem) * 10;
}
