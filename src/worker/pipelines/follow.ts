import { GitLabError, hasStatus } from '../../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../../gitlab/merge-request-api.js';
import type { MergeRequest, Pipeline } from '../../gitlab/schemas.js';
import { failedJobsOf } from '../../graph/job-logs.js';
import { type BotNotes, readBotNotes } from '../../notes/bot-notes.js';
import type { BranchJob, JobAddress } from '../../queue/jobs.js';
import type { Bot } from '../bot.js';
import { isExplained } from './explain.js';
import { type Gate, gateOf } from './gate.js';

export interface PipelineView {
  pipeline: Pipeline | undefined;
  gate: Gate | undefined;
  /** Whether the summary tells of other failed jobs than there are. */
  isSummaryStale: boolean;
}

export async function viewPipeline(
  bot: Bot,
  api: MergeRequestApi,
  mergeRequest: MergeRequest,
  notes: BotNotes,
): Promise<PipelineView> {
  const pipeline = await api.pipelines.ofHead(mergeRequest);
  return {
    pipeline,
    gate: await gateOf(bot, api, mergeRequest, notes, pipeline),
    isSummaryStale:
      mergeRequest.state === 'opened' &&
      notes.summary !== undefined &&
      !isExplained(notes.state, await failedJobsOf(api, pipeline)),
  };
}

/** A branch pipeline's event names no merge request. */
export async function followBranch({ gitlab, queue }: Bot, { projectId, branch }: BranchJob): Promise<string> {
  const open = await gitlab.mergeRequestsFrom(projectId, branch);
  for (const { iid } of open) await queue.add({ version: 1, kind: 'status', projectId, iid });
  return open.length > 0 ? "Passed on to the branch's merge requests." : 'Ignored: the branch has no merge request.';
}

/** Writes only what differs, so the pipeline event that our own status causes ends here. */
export async function followPipeline(bot: Bot, { projectId, iid }: JobAddress, signal: AbortSignal): Promise<string> {
  const api = bot.gitlab.mergeRequest(projectId, iid);
  const mergeRequest = await api.show();
  const notes = await readBotNotes(api, (await bot.gitlab.self()).id);
  const { gate, isSummaryStale } = await viewPipeline(bot, api, mergeRequest, notes);
  // The summary is a running review's to write, which the status must not wait for.
  if (isSummaryStale) await bot.queue.add({ version: 1, kind: 'explain', projectId, iid });
  if (!gate?.due.length) return 'No commit status is due.';
  for (const { pipeline, status } of gate.due) {
    signal.throwIfAborted();
    await api.pipelines.postStatus(pipeline, status).catch(explainRefusal);
  }
  return `Posted the commit status: ${gate.due.map(({ status }) => status.state).join(', ')}.`;
}

function explainRefusal(error: unknown): never {
  // Another writer came between, so this is no lasting fault. The next try reads what it left.
  if (hasStatus(error, 409) || (hasStatus(error, 400) && error.reason.includes('Cannot transition')))
    throw new Error(error.message);
  if (!hasStatus(error, 403)) throw error;
  throw new GitLabError(
    403,
    `${error.message} For a commit status on a protected branch, it must be allowed to merge there.`,
  );
}
