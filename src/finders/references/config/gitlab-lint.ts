import type { Subject } from '../../finder.js';
import { PIPELINE_FILE, Pipeline, REFUSED } from './pipeline.js';
import type { Problem } from './problem.js';
import { isYaml, type Tree } from './tree.js';

/** Errors about the jobs themselves. Others come of the bot's rights, a fork or the network. */
const ABOUT_CONTENT =
  /^((jobs|stages|workflow|variables|default)[: ]|.{1,255} job: |.{1,255}: unknown keys? in `extends`)/;

/** What GitLab's own lint has against the head, where it accepted the base. */
export async function lintProblems({ change, files }: Subject, head: Tree): Promise<Problem[]> {
  const changed = files.filter(({ path }) => isYaml(path));
  if (!change.lintPipeline || changed.length === 0 || head.lacks(PIPELINE_FILE)) return [];

  const pipeline = await Pipeline.load(PIPELINE_FILE, head);
  const parts = changed.filter(({ path }) => pipeline.files.includes(path));
  const error = parts.length > 0 && (await change.lintPipeline('head'))?.find((each) => ABOUT_CONTENT.test(each));
  if (!error || (await change.lintPipeline('base'))?.length !== 0) return [];
  // GitLab names no line, so take the edit that shares most words with its message.
  const words = new Set(error.match(/[\w.-]{3,}/g));
  const [at] = parts
    .flatMap(({ path, lines, added, removed }) =>
      [...added, ...removed.keys()].map((line) => {
        const shared = (lines[line - 1]?.match(/[\w.-]{3,}/g) ?? []).filter((word) => words.has(word));
        return { path, line, score: added.has(line) ? shared.length : 0 };
      }),
    )
    .sort((a, b) => b.score - a.score);
  if (!at) return [];
  return [
    {
      at,
      kind: 'invalid-pipeline',
      name: error,
      isNearby: true,
      title: "GitLab's lint rejects this pipeline",
      explanation: `It says: \`${error.slice(0, 300).replace(/[`\s]+/g, ' ')}\`. ${REFUSED}`,
      advice: "Correct it, and check the result in GitLab's pipeline editor.",
    },
  ];
}
