import { Command } from 'commander';
import { createReviewer, modelOf } from '../src/cli/wiring.js';
import { loadSettings, readEnvironment } from '../src/config/settings.js';
import { withDiskCache } from '../src/eval/cached-model.js';
import { readCases } from '../src/eval/cases.js';
import { changesIn } from '../src/eval/open-cases.js';
import { CHECK } from '../src/finders/read-through/prompts.js';
import { readThrough } from '../src/finders/read-through/read-through.js';
import type { Model } from '../src/model/model.js';
import { reviewChange } from '../src/review/review.js';

const program = new Command('npx tsx bench/wrong-claims.ts')
  .description('A weak model reads clean changes, and the model that the settings name checks its claims.')
  .argument('<files...>', 'clean cases, or pointers to ordinary commits')
  .requiredOption('--reader <name>', 'the weak model, on an Ollama')
  .option('--reader-host <address>', 'that Ollama', '127.0.0.1:11434')
  .option('--repos <folder>', 'where the clones are that the pointers name')
  .option('--cache <folder>', "the weak model's answers, as `eval --cache` keeps them")
  .parse();
const flags = program.opts<{ reader: string; readerHost: string; repos?: string; cache?: string }>();

const cases = await readCases(...program.args);
const changeOf = await changesIn(flags.repos, cases);
const reviewer = createReviewer(loadSettings(readEnvironment()), console.error);
const weak = modelOf(loadSettings({ OLLAMA_HOST: flags.readerHost, OLLAMA_MODEL: flags.reader }), console.error);
const reader = flags.cache ? withDiskCache(weak, flags.cache) : weak;
const model: Model = {
  name: reader.name,
  prepare: (signal) => reader.prepare(signal),
  fill: (gap, signal) => reader.fill(gap, signal),
  answer: (question, signal) => (question.instructions === CHECK ? reviewer.model : reader).answer(question, signal),
};

const reviews = await Promise.all(
  cases.map(async (each) => reviewChange(await changeOf(each), { ...reviewer, model, finders: [readThrough] })),
);
for (const [index, { findings, dropped }] of reviews.entries()) {
  const id = cases[index]?.id;
  for (const { path, line, explanation } of findings) console.log(`KEPT     ${id} ${path}:${line} ${explanation}`);
  for (const { candidate, reason } of dropped) console.log(`dropped  ${id} ${candidate}\n         ${reason}`);
}
const reasons = reviews.flatMap(({ dropped }) => dropped.map(({ reason }) => reason));
const refuted = reasons.filter((reason) => reason.startsWith('the check')).length;
const kept = reviews.flatMap(({ findings }) => findings).length;
console.log(`\n${reasons.length - refuted} claims were dropped by code, ${refuted} by the check, and ${kept} kept.`);
console.log(`Incomplete reviews: ${reviews.filter(({ complete }) => !complete).length} of ${reviews.length}`);
