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

export interface Gate {
  status: NewStatus;
  /** Whether GitLab shows something else, and may be told. */
  isDue: boolean;
}

/** Undefined where the merge request has no gate. */
export async function gateOf(
  bot: Bot,
  api: MergeRequestApi,
  mergeRequest: MergeRequest,
  notes: BotNotes,
  pipeline: Pipeline,
): Promise<Gate | undefined> {
  const { fail_on: failOn, skip } = await teamOf(api, mergeRequest);
  if (!failOn) return undefined;
  const url = notes.summary ? noteUrl(mergeRequest, notes.summary.id) : mergeRequest.web_url;
  const status = { name: NAME, target_url: url, ...gateVerdict(mergeRequest, notes, failOn) };
  const statuses = await api.pipelines.statuses(pipeline);
  const posted = statuses.find(({ name }) => name === NAME);
  // A pause is not among these reasons: it must not open the gate.
  const isSkipped = status.state === 'pending' && reasonToSkip(mergeRequest, skip, false) !== undefined;
  if (isSkipped && !posted) return undefined;
  const isDue =
    statuses.some((each) => each.name !== NAME && decidesPipeline(each)) &&
    (!posted || (differs(status, posted) && (await mayReplace(bot, mergeRequest, status, posted))));
  return { status, isDue };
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
  const owner = Number(/\/merge_requests\/(\d+)(?:#|$)/.exec(posted.target_url ?? '')?.[1] ?? iid);
  if (owner === iid || BEST_FIRST.indexOf(state) > BEST_FIRST.indexOf(posted.status)) return true;
  return (await gitlab.mergeRequestsFrom(projectId, branch)).every((open) => open.iid !== owner);
}
