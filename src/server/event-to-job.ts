import type { User } from '../gitlab/schemas.js';
import { mentionsIn, parseCommands } from '../notes/conversation/commands.js';
import { thumbOf } from '../notes/conversation/thumbs.js';
import { hasMarker } from '../notes/markers.js';
import type { Job, ReviewJob } from '../queue/jobs.js';
import type { Changes, EmojiEvent, GitLabEvent, MergeRequestEvent, NoteEvent, PipelineEvent } from './events.js';
import { Refusal } from './refusal.js';

/** The job that an event calls for, if any, and why. GitLab shows the reason in the hook's delivery log. */
export interface Decision {
  job?: Job;
  reason: string;
}

const DRAFT_TITLE = /^\s*(?:\[(?:draft|wip)\]|\(draft\)|(?:draft|wip):|draft - |wip )/i;
/** These change with any update, so they say nothing about its cause. */
const BOOKKEEPING = ['updated_at', 'updated_by_id'];

/** Most events can be decided without knowing who the bot is, and so without waiting for GitLab. */
export function needsBotUser(event: GitLabEvent): boolean {
  if (event.object_kind === 'note')
    return hasMarker(event.object_attributes.note) || event.object_attributes.note.includes('@');
  return event.object_kind === 'merge_request' && askedReviewers(event.changes ?? {}).length > 0;
}

/** In doubt, as when `bot` is unknown, there is a job: the worker does nothing for a diff that it has reviewed. */
export function eventToJob(event: GitLabEvent, bot: User | undefined): Decision {
  switch (event.object_kind) {
    case 'merge_request':
      return forMergeRequest(event, bot?.id);
    case 'note':
      return forNote(event, bot);
    case 'emoji':
      return forEmoji(event);
    case 'pipeline':
      return forPipeline(event);
    case 'other':
      return { reason: 'only merge request, comment, emoji and pipeline events are handled' };
  }
}

function forMergeRequest(event: MergeRequestEvent, botId: number | undefined): Decision {
  const { iid, action, oldrev, target_project_id } = event.object_attributes;
  const review = (reason: string, mode: ReviewJob['mode'] = 'automatic'): Decision => ({
    job: { version: 1, kind: 'review', mode, projectId: projectIdOf(event, target_project_id), iid },
    reason,
  });
  if (!action || action === 'open') return review('the merge request was opened');
  if (action === 'reopen') return review('the merge request was reopened');
  // The worker reviews nothing that is not open, but it reads the bot's threads a last time.
  if (action === 'merge' || action === 'close')
    return review("the bot's threads are counted at the end, with no review");
  if (action !== 'update') return { reason: 'approving needs no review' };
  if (event.changes?.reviewers?.current.some(({ id, re_requested }) => re_requested && id === botId))
    return review('the bot was asked to review again', 'requested');
  const cause = oldrev ? 'commits were pushed' : causeForReview(event.changes ?? {}, botId);
  return cause ? review(cause) : { reason: 'the edit neither changes the diff nor asks the bot for a review' };
}

function causeForReview(changes: Changes, botId: number | undefined): string | undefined {
  if (becameReady(changes)) return 'the merge request was marked ready';
  if ('target_branch' in changes) return 'the target branch changed';
  if (lostLabel(changes)) return 'a label was removed, for which it may have been skipped';
  const asked = askedReviewers(changes);
  if (botId === undefined && asked.length > 0) return 'a reviewer was asked, who may be the bot';
  if (botId !== undefined && asked.includes(botId)) return 'the bot was asked to review';
  // Old versions show a new target branch only as `merge_status`, and a re-created source branch shows as nothing.
  const isUnexplained = Object.keys(changes).every((field) => BOOKKEEPING.includes(field));
  return 'merge_status' in changes || isUnexplained ? 'the diff may have changed' : undefined;
}

function becameReady({ draft, title }: Changes): boolean {
  if (draft) return draft.previous === true && !draft.current;
  // Older versions show it only in the title.
  return title !== undefined && DRAFT_TITLE.test(title.previous ?? '') && !DRAFT_TITLE.test(title.current);
}

function lostLabel({ labels }: Changes): boolean {
  const current = new Set(labels?.current.map(({ title }) => title));
  return labels?.previous?.some(({ title }) => !current.has(title)) ?? false;
}

function askedReviewers({ reviewers }: Changes): number[] {
  const before = new Set(reviewers?.previous?.map(({ id }) => id));
  return (reviewers?.current ?? [])
    .filter(({ id, re_requested }) => re_requested || !before.has(id))
    .map(({ id }) => id);
}

function forNote(event: NoteEvent, bot: User | undefined): Decision {
  const { id: noteId, note, author_id, action, system, type } = event.object_attributes;
  if (!event.merge_request) return { reason: 'the comment is not on a merge request' };
  // The author alone is not enough: someone trying the bot with their own token is that author too.
  if (bot && (author_id ?? event.user?.id) === bot.id && hasMarker(note)) {
    return { reason: "the comment is the bot's own" };
  }
  if (system) return { reason: 'the comment was written by GitLab itself' };
  if ((action ?? 'create') !== 'create') return { reason: 'editing a comment runs no command' };
  const reason = causeForReading(note, Boolean(type), bot);
  if (!reason) return { reason: 'the comment holds no command' };
  const { iid, target_project_id } = event.merge_request;
  return {
    job: { version: 1, kind: 'command', projectId: projectIdOf(event, target_project_id), iid, noteId },
    reason,
  };
}

function causeForReading(note: string, isInThread: boolean, bot: User | undefined): string | undefined {
  if (parseCommands(note, bot?.username).length > 0) return 'the comment holds a command';
  if (!bot && mentionsIn(note).length > 0) return 'the comment mentions someone, who may be the bot';
  // The event does not say whose thread it is.
  return isInThread ? 'the comment may be a reply to the bot' : undefined;
}

function forEmoji(event: EmojiEvent): Decision {
  const { object_attributes: emoji, note, merge_request: mergeRequest } = event;
  if (!mergeRequest || !thumbOf(emoji?.name ?? '') || !hasMarker(note?.note ?? '', 'finding'))
    return { reason: 'the emoji is no thumb on a finding' };
  const projectId = projectIdOf(event, mergeRequest.target_project_id);
  return { job: { version: 1, kind: 'feedback', projectId, iid: mergeRequest.iid }, reason: 'a finding was judged' };
}

function forPipeline({ object_attributes: pipeline, merge_request: mergeRequest, project }: PipelineEvent): Decision {
  if (!pipeline || !project || pipeline.tag || pipeline.source === 'parent_pipeline')
    return { reason: "the pipeline is no merge request's own" };
  const { id: projectId } = project;
  if ((mergeRequest?.target_project_id ?? projectId) !== projectId) return { reason: 'the pipeline runs in a fork' };
  const job: Job = mergeRequest
    ? { version: 1, kind: 'status', projectId, iid: mergeRequest.iid }
    : { version: 1, kind: 'branch', projectId, branch: pipeline.ref };
  return { job, reason: 'a pipeline has changed' };
}

function projectIdOf(event: MergeRequestEvent | NoteEvent | EmojiEvent, targetProjectId: number | undefined): number {
  const projectId = event.project?.id ?? targetProjectId;
  if (projectId === undefined) throw new Refusal(400, 'The event has missing or invalid fields: project.id.');
  return projectId;
}
