import { createReviewer } from '../../src/cli/wiring.js';
import { loadSettings, readEnvironment } from '../../src/config/settings.js';
import { SAMPLE_PROJECT, SAMPLE_TITLE, sampleChange } from '../../src/demo/sample.js';
import { GitLab } from '../../src/gitlab/gitlab.js';
import { reviewMergeRequest } from '../../src/graph/review-graph.js';
import { tokensOf, totalUsage } from '../../src/model/usage.js';
import type { Reviewer } from '../../src/review/review.js';
import { seconds } from '../support/numbers.js';
import { Stage } from '../support/stage.js';
import type { Part } from './part.js';

/** Reviews the demo's merge request in this process, with the model that the environment or .env names. */
export const model: Part = async ({ cli }) => {
  const stage = await Stage.start(cli);
  const project = stage.addProject('shop/orders', SAMPLE_PROJECT);
  const gitlab = new GitLab({ url: stage.gitlab.url, token: stage.bot.token });
  const onProgress = (message: string): void => console.error(`  ${message}`);

  async function modelShareOf(reviewer: Reviewer): Promise<number> {
    const { iid } = project.openMergeRequest({ author: stage.developer, title: SAMPLE_TITLE, files: sampleChange() });
    const api = gitlab.mergeRequest(project.id, iid);
    const startedAt = performance.now();
    const outcome = await reviewMergeRequest({
      api,
      botId: stage.bot.id,
      reviewer,
      mode: 'automatic',
      post: true,
      onProgress,
    });
    const wallMs = performance.now() - startedAt;
    if (outcome.status !== 'reviewed') throw new Error(`The review was ${outcome.status}.`);
    if (!outcome.review.complete) throw new Error(`The review is incomplete. ${outcome.review.fault?.message ?? ''}`);
    const usage = totalUsage(Object.values(outcome.review.usage));
    const modelMs = usage.seconds * 1000;
    console.log(`  ${outcome.review.model}: ${tokensOf(usage)} tokens, ${seconds(modelMs)} of ${seconds(wallMs)}`);
    return (100 * modelMs) / wallMs;
  }

  const reviewer = createReviewer(loadSettings(readEnvironment()), onProgress);
  await reviewer.model.prepare();
  // Loads the rules and grammars, as a running worker has, and leaves the real server's prompt cache cold.
  await modelShareOf(createReviewer(loadSettings(stage.env), onProgress));
  const value = await modelShareOf(reviewer);
  await stage.close();
  return [{ what: "share of a review's wall time in the model", value, unit: '%', bound: 'at least', limit: 95 }];
};
