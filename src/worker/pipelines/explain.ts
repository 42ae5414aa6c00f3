import { likelyCause } from '../../answer/likely-cause.js';
import type { JobLog } from '../../answer/question.js';
import type { MergeRequestApi } from '../../gitlab/merge-request-api.js';
import type { FailedJob } from '../../gitlab/pipeline-api.js';
import type { MergeRequest } from '../../gitlab/schemas.js';
import { takeSnapshot } from '../../gitlab/snapshot.js';
import { projectPathOf } from '../../gitlab/web-urls.js';
import { failedJobsOf, readJobLogs } from '../../graph/job-logs.js';
import { changeOf, teamOf } from '../../graph/merge-request-change.js';
import { changedLineFor } from '../../job-log/changed-line.js';
import { type Model, ModelError } from '../../model/model.js';
import { ensureSummary, readBotNotes } from '../../notes/bot-notes.js';
import { type PipelineFailure, pipelineText, withPipelinePart } from '../../notes/pipeline-part.js';
import type { PipelinePart, SummaryState } from '../../notes/summary-state.js';
import type { JobAddress } from '../../queue/jobs.js';
import type { Change } from '../../repository/change.js';
import { hasEarnedThreads } from '../../review/trust.js';
import type { Bot } from '../bot.js';

/** A retry is a new job, so the ids tell whether there is news. */
export function isExplained({ pipeline }: SummaryState, jobs: readonly FailedJob[]): boolean {
  return (pipeline?.jobIds ?? []).join() === jobs.map(({ id }) => id).join();
}

/** Brings the summary's part on failed jobs up to date. It makes no summary, which would be mail. */
export async function explainPipeline(bot: Bot, { projectId, iid }: JobAddress, signal: AbortSignal): Promise<string> {
  const api = bot.gitlab.mergeRequest(projectId, iid);
  const botId = (await bot.gitlab.self()).id;
  const write = async (part: PipelinePart | undefined): Promise<void> => {
    // Read anew, since `/ignore` edits the summary under no lease.
    const { summary } = await readBotNotes(api, botId);
    signal.throwIfAborted();
    if (summary) await ensureSummary(api, summary, withPipelinePart(summary.body, part));
  };

  const mergeRequest = await api.show();
  const pipeline = await api.pipelines.ofHead(mergeRequest);
  const failed = await failedJobsOf(api, pipeline);
  const { summary, state } = await readBotNotes(api, botId);
  if (!summary || isExplained(state, failed)) return 'The summary needs no word on the pipeline.';
  const snapshot = failed.length > 0 ? await takeSnapshot(api, mergeRequest, signal) : undefined;
  if (!pipeline || !snapshot || snapshot.refs.head_sha !== mergeRequest.sha) {
    await write(undefined);
    return "No job of the head's pipeline has failed.";
  }

  const logs = await readJobLogs(api, failed);
  const change = await changeOf(api, snapshot, (detail) => bot.logger.info({ detail }, 'Explaining'));
  const head = snapshot.refs.head_sha;
  const jobs = logs?.map(({ job, errors }) => ({
    job,
    errors: errors.map((error) => ({ ...error, at: changedLineFor(error, change.files, projectPathOf(mergeRequest)) })),
  }));
  const tell = (cause?: PipelineFailure['cause']): Promise<void> =>
    write({
      head_sha: head,
      jobIds: failed.map(({ id }) => id),
      text: pipelineText({ pipeline, head, jobs, more: failed.length - (jobs?.length ?? 0), cause }, mergeRequest),
    });
  // The facts do not wait for the model.
  await tell();
  const cause = await causeOf(bot, api, mergeRequest, logs ?? [], change, signal);
  if (cause) await tell({ text: cause, model: bot.reviewer.model.name });
  return 'Told of the failed jobs.';
}

async function causeOf(
  { reviewer, logger }: Bot,
  api: MergeRequestApi,
  mergeRequest: MergeRequest,
  logs: readonly JobLog[],
  change: Change,
  signal: AbortSignal,
): Promise<string | undefined> {
  if (logs.every(({ errors }) => errors.length === 0) || !reviewer.finders.some(({ usesModel }) => usesModel))
    return undefined;
  const team = await teamOf(api, mergeRequest, reviewer);
  // One turn, so that the model which answers is the one whose grade was read.
  const ask = async (model: Model): Promise<string | undefined> =>
    (await hasEarnedThreads({ ...reviewer, model }, signal))
      ? likelyCause(logs, change, team, model, signal)
      : undefined;
  try {
    return await (reviewer.model.hold?.(ask, signal) ?? ask(reviewer.model));
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    logger.warn({ reason: error.message }, 'The failed jobs get no likely cause');
    return undefined;
  }
}
