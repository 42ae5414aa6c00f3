import type { MergeRequestApi } from '../../gitlab/merge-request-api.js';
import type { CommitStatus, NewStatus } from '../../gitlab/pipeline-api.js';
import type { MergeRequest, Pipeline } from '../../gitlab/schemas.js';
import { noteUrl } from '../../gitlab/web-urls.js';
import { teamOf } from '../../graph/merge-request-change.js';
import { reasonToSkip } from '../../graph/reason-to-skip.js';
import type { BotNotes } from '../../notes/bot-notes.js';
import { gateVerdict } from '../../notes/gate-verdict.js';
import type { Bot } from '../bot.js';

/** Not plain `nitless`: a status replaces the CI job of its name. */
const NAME = 'nitless/review';
const BEST_FIRST = ['success', 'pending', 'failed'];

interface Post {
  pipeline: Pipeline;
  status: NewStatus;
}

export interface Gate {
  verdict: NewStatus['state'];
  /** Where GitLab shows something else, and may be told. */
  due: Post[];
}

/** `head` is the head's own pipeline. Undefined where there is no gate, or has never been a pipeline for one. */
export async function gateOf(
  bot: Bot,
  api: MergeRequestApi,
  mergeRequest: MergeRequest,
  notes: BotNotes,
  head: Pipeline | undefined,
): Promise<Gate | undefined> {
  if (!mergeRequest.head_pipeline) return undefined;
  const { fail_on: failOn, skip } = await teamOf(api, mergeRequest, bot.reviewer);
  if (!failOn) return undefined;
  const url = notes.summary ? noteUrl(mergeRequest, notes.summary.id) : mergeRequest.web_url;
  const status = { name: NAME, target_url: url, ...gateVerdict(mergeRequest, notes, failOn) };
  const pipeline = mergeRequest.state === 'opened' ? head : undefined;
  const due = await leftPending(api, mergeRequest, status, pipeline);
  if (!pipeline) return { verdict: status.state, due };

  const statuses = await api.pipelines.statuses(pipeline);
  const posted = statuses.find(({ name }) => name === NAME);
  // A pause is not among these reasons: it must not open the gate.
  const isSkipped = status.state === 'pending' && reasonToSkip(mergeRequest, skip, false) !== undefined;
  const isNews = posted ? differs(status, posted) && (await mayReplace(bot, mergeRequest, status, posted)) : !isSkipped;
  if (isNews && statuses.some((each) => each.name !== NAME && decidesPipeline(each))) due.unshift({ pipeline, status });
  return { verdict: status.state, due };
}

/** A pending status would keep a pipeline running for ever that is no longer the head's. */
async function leftPending(
  api: MergeRequestApi,
  { iid, sha, state, project_id: projectId }: MergeRequest,
  verdict: NewStatus,
  head: Pipeline | undefined,
): Promise<Post[]> {
  const canceled: NewStatus = { ...verdict, state: 'canceled', description: 'The merge request has moved on.' };
  const posts: Post[] = [];
  for (const pipeline of await api.pipelines.ofMergeRequest(iid)) {
    const status = pipeline.sha === sha && state === 'opened' ? verdict : canceled;
    const isWaiting = pipeline.project_id === projectId && ['pending', 'running'].includes(pipeline.status);
    if (!isWaiting || pipeline.id === head?.id || status.state === 'pending') continue;
    const posted = (await api.pipelines.statuses(pipeline)).find(({ name }) => name === NAME);
    if (posted?.status === 'pending' && ownerOf(posted) === iid) posts.push({ pipeline, status });
  }
  return posts;
}

/** The merge request that a status was posted for. */
function ownerOf({ target_url: url }: CommitStatus): number {
  return Number(/\/merge_requests\/(\d+)(?:#|$)/.exec(url ?? '')?.[1]);
}

/** Without such a job, as after `[ci skip]` or with a broken `.gitlab-ci.yml`, our pass alone would make it green. */
function decidesPipeline({ status, allow_failure: isOptional }: CommitStatus): boolean {
  return status !== 'created' && status !== 'skipped' && !(status === 'manual' && isOptional);
}

function differs({ state, description }: NewStatus, posted: CommitStatus): boolean {
  return state !== posted.status || (state !== 'pending' && description !== posted.description);
}

/** Merge requests from one branch share its pipeline. The worst of their verdicts stays, or they would take turns for ever. */
async function mayReplace(
  { gitlab }: Bot,
  { project_id: projectId, iid, source_branch: branch }: MergeRequest,
  { state }: NewStatus,
  posted: CommitStatus,
): Promise<boolean> {
  const owner = ownerOf(posted);
  if (owner === iid || BEST_FIRST.indexOf(state) > BEST_FIRST.indexOf(posted.status)) return true;
  return (await gitlab.mergeRequestsFrom(projectId, branch)).every((open) => open.iid !== owner);
}
