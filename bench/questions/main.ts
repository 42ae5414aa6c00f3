import { Command } from 'commander';
import { nameOf, type Sources } from '../../src/answer/question.js';
import { createReviewer } from '../../src/cli/wiring.js';
import { loadSettings, readEnvironment } from '../../src/config/settings.js';
import { withDiskCache } from '../../src/eval/cached-model.js';
import { GitLab } from '../../src/gitlab/gitlab.js';
import { takeSnapshot } from '../../src/gitlab/snapshot.js';
import { answerQuestion } from '../../src/graph/answer-graph.js';
import { sourcesOf } from '../../src/graph/answer-sources.js';
import { ACCESS, type Files, startStandIn } from '../../src/stand-in/stand-in.js';
import { seconds } from '../support/numbers.js';
import { GRADES, gradeOf, type QuestionCase, readQuestionCases } from './cases.js';

const program = new Command('npm run bench:questions --')
  .description(
    'Asks questions whose answers are known, of the model that the settings name, and prints each answer with a grade.',
  )
  .argument('[file]', 'merge requests with their questions', 'bench/cases/questions-unseen.jsonl')
  .option('--cache <folder>', "keep the model's answers there, and reuse them")
  .parse();
const { cache } = program.opts<{ cache?: string }>();
const { model: served } = createReviewer(loadSettings(readEnvironment()), console.error);
const model = cache ? withDiskCache(served, cache) : served;
const standIn = await startStandIn();
const bot = standIn.addUser('bot');
const gitlab = new GitLab({ url: standIn.url, token: bot.token });

const grades: string[] = [];
for (const each of await readQuestionCases(program.processedArgs[0])) {
  const sourcesFor = await open(each);
  for (const known of each.questions) {
    const startedAt = performance.now();
    const { text, at, earlier } = known;
    const answer = await answerQuestion({ text, at, earlier }, await sourcesFor(text), model);
    const grade = gradeOf(known, answer);
    grades.push(grade);
    console.log(
      `${known.id}: ${grade}, ${seconds(performance.now() - startedAt)}\n  asked  ${text}\n  known  ${known.answer ?? '(nothing)'}`,
    );
    const [said, cited] =
      answer.kind === 'answered' ? [answer.text, answer.citations] : ['(no evidence)', answer.leads];
    console.log(
      `  said   ${said}\n  cited  ${cited.map(({ origin, line }) => `${nameOf(origin)}:${line.number}`).join(', ')}`,
    );
  }
}
console.log(`\n${GRADES.map((grade) => `${grade}: ${grades.filter((given) => given === grade).length}`).join('\n')}`);
await standIn.close();

async function open({
  id,
  title,
  description,
  issues,
  files,
}: QuestionCase): Promise<(question: string) => Promise<Sources>> {
  const before: Files = Object.fromEntries(
    files.flatMap(({ path, before: text }) => (text === null ? [] : [[path, text]])),
  );
  const project = standIn.addProject({ path: `bench/${id}`, files: before, members: [[bot, ACCESS.developer]] });
  project.issues.push(...issues);
  const after = Object.fromEntries(files.map(({ path, after: text }) => [path, text]));
  const api = gitlab.mergeRequest(
    project.id,
    project.openMergeRequest({ author: bot, title, description, files: after }).iid,
  );
  const snapshot = await takeSnapshot(api, await api.show());
  return (question) => sourcesOf(api, snapshot, [question], console.error);
}
