import type { Instance, User } from './instance.js';
import type { MergeRequestState } from './merge-request-state.js';
import type { DraftNote } from './note.js';
import { checkPosition, type Position } from './positions.js';
import { badRequest, notFound, Refusal } from './refusal.js';
import type { Threads } from './threads.js';

export interface DraftRequest {
  note: string;
  position?: Position;
  in_reply_to_discussion_id?: string;
  resolve_discussion?: boolean;
}

/** The unpublished review comments on one merge request. Each user sees only their own. */
export class Drafts {
  readonly all: DraftNote[] = [];

  constructor(
    private readonly instance: Instance,
    private readonly mr: MergeRequestState,
    private readonly threads: Threads,
  ) {}

  of(user: User): DraftNote[] {
    return this.all.filter((draft) => draft.author_id === user.id);
  }

  find(user: User, id: number): DraftNote {
    const found = this.of(user).find((draft) => draft.id === id);
    if (!found) throw notFound();
    return found;
  }

  create(user: User, request: DraftRequest): DraftNote {
    const { note, position, in_reply_to_discussion_id: parentId, resolve_discussion = false } = request;
    if (note.trim() === '') throw badRequest("Note can't be blank");
    if (parentId !== undefined && !this.hasDiscussion(parentId)) throw badRequest("Thread to reply to doesn't exist");
    if (this.of(user).some((draft) => draft.discussion_id === parentId)) {
      throw badRequest('Author has already been taken');
    }
    if (resolve_discussion && !this.threads.mayResolve(user)) throw badRequest('User is not allowed to resolve thread');
    const anchor = position && checkPosition(position, this.mr.readyVersions, this.instance.limits);
    const draft = {
      id: this.instance.nextId(),
      author_id: user.id,
      merge_request_id: this.mr.id,
      note,
      discussion_id: parentId ?? null,
      resolve_discussion,
      line_code: anchor && !(anchor instanceof Refusal) ? anchor.lineCode : null,
      position: position ?? null,
    };
    this.all.push(draft);
    return draft;
  }

  remove(draft: DraftNote): void {
    this.all.splice(this.all.indexOf(draft), 1);
  }

  /** However many drafts go out together, people are notified once. */
  publish(user: User, drafts: DraftNote[], kind: 'note' | 'review'): void {
    const published = drafts.filter((draft) => this.publishOne(user, draft));
    if (published.length > 0) this.instance.notifications.push({ kind, user: user.username });
  }

  private publishOne(user: User, draft: DraftNote): boolean {
    const { threads, mr } = this;
    const discussionId = draft.discussion_id ?? undefined;
    const position = discussionId ? undefined : (draft.position ?? undefined);
    this.remove(draft);
    // GitLab drops a draft that makes no valid note, and tells nobody.
    if (discussionId && !this.hasDiscussion(discussionId)) return false;
    if (position && checkPosition(position, mr.readyVersions, this.instance.limits) instanceof Refusal) return false;

    const written = threads.postQuietly(user, draft.note, { discussionId, position, thread: true });
    if (!('note' in written)) return false;
    if (discussionId && threads.mayResolve(user))
      threads.resolve(user, written.discussion.notes, draft.resolve_discussion);
    return true;
  }

  private hasDiscussion(id: string): boolean {
    return this.mr.discussions.some((discussion) => discussion.id === id);
  }
}
