import { messageOf } from '../config/logger.js';
import { GitLabError } from '../gitlab/gitlab-error.js';
import { reviewMergeRequest } from '../graph/review-graph.js';
import { type Job, type JobAddress, logFieldsOf, type ReviewJob } from '../queue/jobs.js';
import { type JobContext, PermanentJobError, RetryLater } from '../queue/queue.js';
import { verdictOf } from '../review/verdict.js';
import { type Bot, isAllowed } from './bot.js';
import { handleCommand } from './commands/handle-command.js';
import { learnFrom, lookAt, mutedIn } from './learn.js';
import { RunRecorder } from './monitor/run-recorder.js';
import { explainPipeline } from './pipelines/explain.js';
import { followBranch, followPipeline } from './pipelines/follow.js';
import { isReviewer, markAsReviewed } from './reviewer-state.js';

/** Long enough for a waiting job to take the free slot, even from a review of a higher priority. */
const PAUSE_MS = 1000;
const OUTAGE_RETRY_MS = 15_000;

export async function handleJob(bot: Bot, job: Job, context: JobContext, recorder?: RunRecorder): Promise<void> {
  const logger = bot.logger.child(logFieldsOf(job, context.jobId));
  const done = (result: string): void => logger.info({ result }, 'Job done');
  logger.debug({ kind: job.kind }, 'Job started');
  try {
    // The path comes from the API, as a hook's body could name any.
    if (bot.allowed && !isAllowed(bot, (await bot.gitlab.project(job.projectId)).path_with_namespace)) {
      done('Ignored: the project is not in GITLAB_ALLOWED_PROJECTS.');
    } else {
      done(await run({ ...bot, logger }, job, context, recorder));
    }
  } catch (error) {
    if (!(error instanceof GitLabError)) throw error;
    if (!error.isTransient) throw new PermanentJobError(error.message);
    if (error.status === 429) throw new RetryLater(error.message, error.retryAfterMs ?? 60_000);
    // An outage is not this job's fault, and may outlast its attempts.
    throw (await bot.gitlab.isDown()) ? new RetryLater(error.message, OUTAGE_RETRY_MS) : error;
  }
}

async function run(
  bot: Bot,
  job: Job,
  { signal, jobId }: JobContext,
  recorder: RunRecorder | undefined,
): Promise<string> {
  const warn = (error: unknown): void => bot.logger.warn({ reason: messageOf(error) }, 'Could not record the history');
  switch (job.kind) {
    case 'review':
      return review(bot, job, signal, recorder ?? new RunRecorder(job, jobId, warn));
    case 'command':
      return handleCommand(bot, job, signal);
    case 'feedback': {
      const sighting = await lookAt(bot, job);
      // It also follows `/ignore`, which may have opened the gate.
      if (sighting.mergeRequest.head_pipeline) await queueStatus(bot, job);
      await learnFrom(bot, sighting, 'all');
      return "Read the feedback on the bot's threads.";
    }
    case 'branch':
      return followBranch(bot, job);
    case 'status':
      return followPipeline(bot, job, signal);
    case 'explain':
      return explainPipeline(bot, job, signal);
  }
}

/** The sweep makes up for one that is lost, so the job that asks for it goes on. */
async function queueStatus({ queue, logger }: Bot, { projectId, iid }: JobAddress): Promise<void> {
  await queue
    .add({ version: 1, kind: 'status', projectId, iid })
    .catch((error: unknown) => logger.warn({ reason: messageOf(error) }, 'Could not queue a job'));
}

async function review(bot: Bot, job: ReviewJob, signal: AbortSignal, recorder: RunRecorder): Promise<string> {
  const { gitlab, mirrors, reviewer, logger, queue, turnMs } = bot;
  const startedAt = performance.now();
  const api = gitlab.mergeRequest(job.projectId, job.iid);
  const botId = (await gitlab.self()).id;
  let isStatusDue = false;
  const outcome = await reviewMergeRequest({
    api,
    botId,
    reviewer,
    mirrors,
    mode: job.mode,
    post: true,
    muted: await mutedIn(bot, job.projectId),
    signal,
    onProgress: (detail) => logger.info({ detail }, 'Reviewing'),
    observer: recorder,
    worker: { shouldPause: async () => performance.now() - startedAt >= turnMs && (await queue.hasWaiting()) },
    async onRound({ head_pipeline: pipeline }, { fail_on: failOn }) {
      isStatusDue = Boolean(pipeline ?? failOn);
      if (pipeline && failOn) await queueStatus(bot, job);
    },
  });
  if (isStatusDue) await queueStatus(bot, job);
  recorder.ended(outcome);
  if (outcome.status === 'paused') throw new RetryLater('Letting other jobs go first.', PAUSE_MS);
  if (outcome.status === 'reviewed' && outcome.retryInMs)
    throw new RetryLater(`Waiting for the model. ${outcome.review.fault?.message}`, outcome.retryInMs);
  if (recorder.sighting && isReviewer(recorder.sighting.mergeRequest, botId))
    await markAsReviewed(api, botId).catch(async (error: unknown) => {
      if (outcome.status === 'skipped') throw error;
      // That job finds the diff reviewed, and tries only this again.
      await queue.add({ ...job, mode: 'automatic' });
    });
  // The review is posted, and must not run again for this.
  if (recorder.sighting)
    await learnFrom(bot, recorder.sighting).catch((error: unknown) =>
      logger.warn({ reason: messageOf(error) }, 'Could not read the feedback'),
    );
  return outcome.status === 'skipped' ? `Skipped. ${outcome.reason}` : verdictOf(outcome.review);
}
