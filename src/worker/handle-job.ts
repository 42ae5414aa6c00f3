import { GitLabError } from '../gitlab/gitlab-error.js';
import { reviewMergeRequest } from '../graph/review-graph.js';
import type { Job, ReviewJob } from '../queue/jobs.js';
import { type JobContext, PermanentJobError, RetryLater } from '../queue/queue.js';
import { verdictOf } from '../review/verdict.js';
import { acceptCommand } from './accept-command.js';
import { type Bot, isAllowed } from './bot.js';

/** Long enough for a waiting job to take the free slot, even from a review of a higher priority. */
const PAUSE_MS = 1000;

export async function handleJob(bot: Bot, job: Job, { signal, jobId }: JobContext): Promise<void> {
  const logger = bot.logger.child({ project: job.projectId, mr: job.iid, job: jobId });
  try {
    // The path comes from the API, as a hook's body could name any.
    if (bot.allowed && !isAllowed(bot, (await bot.gitlab.project(job.projectId)).path_with_namespace)) {
      logger.info('Ignored: the project is not in GITLAB_ALLOWED_PROJECTS.');
    } else {
      logger.info(
        job.kind === 'review' ? await review({ ...bot, logger }, job, signal) : await acceptCommand(bot, job),
      );
    }
  } catch (error) {
    if (error instanceof GitLabError && !error.isTransient) throw new PermanentJobError(error.message);
    if (error instanceof GitLabError && error.status === 429)
      throw new RetryLater(error.message, error.retryAfterMs ?? 60_000);
    throw error;
  }
}

async function review(
  { gitlab, reviewer, logger, queue, turnMs }: Bot,
  job: ReviewJob,
  signal: AbortSignal,
): Promise<string> {
  const startedAt = performance.now();
  const outcome = await reviewMergeRequest({
    api: gitlab.mergeRequest(job.projectId, job.iid),
    botId: (await gitlab.self()).id,
    reviewer,
    mode: job.mode,
    post: true,
    signal,
    onProgress: (message) => logger.info(message),
    worker: { shouldPause: async () => performance.now() - startedAt >= turnMs && (await queue.hasWaiting()) },
  });
  if (outcome.status === 'skipped') return `Skipped. ${outcome.reason}`;
  if (outcome.status === 'paused') throw new RetryLater('Letting other jobs go first.', PAUSE_MS);
  if (outcome.retryInMs)
    throw new RetryLater(`Waiting for the model. ${outcome.review.fault?.message}`, outcome.retryInMs);
  return verdictOf(outcome.review);
}
