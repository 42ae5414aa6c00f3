import type { User } from './instance.js';
import { commonFields } from './merge-request-json.js';
import type { HomeProject, MergeRequestState } from './merge-request-state.js';
import type { AwardEmoji, Discussion, Note } from './note.js';

export interface MergeRequestEvent {
  action: 'open' | 'update' | 'close' | 'reopen' | 'merge';
  /** The author of the merge request, unless set. */
  actor?: User;
  oldrev?: string;
  changes?: Record<string, { previous: unknown; current: unknown }>;
}

/** Marks the merge request as updated, and fires its hook. */
export function announce(mr: MergeRequestState, event: MergeRequestEvent): void {
  mr.updatedAt = new Date();
  mr.project.instance.webhooks.fire(mr.project.firingHooks, 'Merge Request Hook', mergeRequestPayload(mr, event));
}

export function mergeRequestPayload(mr: MergeRequestState, event: MergeRequestEvent): object {
  return {
    ...envelope('merge_request', mr.project, event.actor ?? mr.author),
    object_attributes: { ...mergeRequestAttributes(mr), action: event.action, oldrev: event.oldrev, system: false },
    changes: event.changes ?? {},
    labels: mr.labels.map((title) => ({ title })),
    reviewers: mr.reviewers.length > 0 ? mr.reviewers.map((user) => hookReviewer(mr, user)) : undefined,
  };
}

export function notePayload(
  mr: MergeRequestState,
  author: User,
  { discussion, note }: { discussion: Discussion; note: Note },
  editor?: User,
): object {
  return {
    ...envelope('note', mr.project, author),
    event_type: note.internal ? 'confidential_note' : 'note',
    project_id: mr.project.id,
    object_attributes: {
      id: note.id,
      action: editor ? 'update' : 'create',
      note: note.body,
      description: note.body,
      type: note.type,
      noteable_type: 'MergeRequest',
      noteable_id: mr.id,
      project_id: mr.project.id,
      discussion_id: discussion.id,
      author_id: author.id,
      updated_by_id: editor?.id ?? null,
      created_at: note.created_at,
      updated_at: note.updated_at,
      system: false,
      internal: note.internal,
      position: note.position ?? null,
      commit_id: null,
      resolved_at: note.resolved_at ?? null,
      resolved_by_id: note.resolved_by?.id ?? null,
      url: `${mr.url}#note_${note.id}`,
    },
    merge_request: mergeRequestAttributes(mr),
  };
}

export function emojiPayload(
  mr: MergeRequestState,
  user: User,
  action: 'award' | 'revoke',
  { id, name }: AwardEmoji,
  note: Note,
): object {
  return {
    ...envelope('emoji', mr.project, user),
    event_type: action,
    project_id: mr.project.id,
    object_attributes: { id, name, action, user_id: user.id, awardable_type: 'Note', awardable_id: note.id },
    note: { id: note.id, note: note.body, author_id: note.author.id, noteable_type: 'MergeRequest' },
    merge_request: mergeRequestAttributes(mr),
  };
}

export function hookReviewer(mr: MergeRequestState, user: User, reRequested = false): object {
  return { ...hookUser(user), state: mr.reviewerState(user), re_requested: reRequested };
}

function hookUser({ id, username }: User): object {
  return { id, username, name: username, avatar_url: null, email: '[REDACTED]' };
}

export function envelope(kind: string, project: HomeProject, actor: User): object {
  return {
    object_kind: kind,
    event_type: kind,
    user: hookUser(actor),
    project: hookProject(project),
    repository: { name: project.name, url: `${project.url}.git`, homepage: project.url },
  };
}

function hookProject({ id, name, url, path, defaultBranch }: HomeProject): object {
  return { id, name, web_url: url, path_with_namespace: path, default_branch: defaultBranch };
}

function mergeRequestAttributes(mr: MergeRequestState): object {
  return {
    ...commonFields(mr),
    url: mr.url,
    author_id: mr.author.id,
    assignee_ids: [],
    reviewer_ids: mr.reviewers.map((user) => user.id),
    source: hookProject(mr.sourceProject),
    target: hookProject(mr.project),
    last_commit: { id: mr.headSha, url: `${mr.project.url}/-/commit/${mr.headSha}` },
  };
}
