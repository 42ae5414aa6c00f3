import { Drafts } from './drafts.js';
import { announce, emojiPayload, hookReviewer } from './hook-payloads.js';
import type { User } from './instance.js';
import { DRAFT_PREFIX, MergeRequestState } from './merge-request-state.js';
import type { AwardEmoji, DraftNote, Note } from './note.js';
import { type JobOptions, Pipeline, type PipelineOptions } from './pipeline.js';
import { notFound } from './refusal.js';
import type { Commit, Files } from './repository.js';
import { takeSuggestion } from './suggestions.js';
import { type Placement, Threads } from './threads.js';

/** A merge request, with a method for each thing that people do to one. */
export class MergeRequest extends MergeRequestState {
  readonly threads = new Threads(this.project.instance, this);
  readonly drafts = new Drafts(this.project.instance, this, this.threads);
  readonly draftNotes: DraftNote[] = this.drafts.all;
  readonly emoji: AwardEmoji[] = [];

  push(files: Files): void {
    this.moveHead(this.project.repository.commit(this.version.head, files));
  }

  rebase(): void {
    this.moveHead(this.project.repository.replay(this.version.head, this.targetTip));
  }

  retarget(branch: string): void {
    const changes = { target_branch: { previous: this.targetBranch, current: branch } };
    this.targetBranch = branch;
    this.refreshDiff(this.version.head);
    announce(this, { action: 'update', changes });
  }

  setDraft(draft: boolean): void {
    this.edit({ title: `${draft ? 'Draft: ' : ''}${this.title.replace(DRAFT_PREFIX, '')}` });
  }

  edit({ title = this.title, description = this.description }: { title?: string; description?: string }): void {
    const before = { title: this.title, description: this.description, draft: this.draft };
    this.title = title;
    this.description = description;
    const changed = (['title', 'description', 'draft'] as const).filter((field) => before[field] !== this[field]);
    const changes = Object.fromEntries(
      changed.map((field) => [field, { previous: before[field], current: this[field] }]),
    );
    if (changed.length > 0) announce(this, { action: 'update', changes });
  }

  /** Asking someone who is a reviewer already is a re-request. */
  requestReview(user: User): void {
    const previous = this.reviewers.map((reviewer) => hookReviewer(this, reviewer));
    const again = this.reviewers.some(({ id }) => id === user.id);
    if (!again) this.reviewers.push(user);
    this.reviewerStates.delete(user.id);
    this.threads.addSystemNote(this.author, `requested review from @${user.username}`);
    const current = this.reviewers.map((reviewer) => hookReviewer(this, reviewer, again && reviewer.id === user.id));
    announce(this, { action: 'update', changes: { reviewers: { previous, current } } });
  }

  /** For the head. That of a fork's merge request runs in the fork. */
  startPipeline(
    jobs: JobOptions[],
    { kind = 'branch', status }: { kind?: 'branch' | 'merge request' | 'merged result'; status?: string } = {},
  ): Pipeline {
    const options: PipelineOptions = {
      sha: this.headSha,
      ref: this.sourceBranch,
      user: this.author,
      source: 'push',
      jobs,
      status,
    };
    const refs = `refs/merge-requests/${this.iid}`;
    if (kind !== 'branch')
      Object.assign(options, { ref: `${refs}/head`, source: 'merge_request_event', mergeRequest: this });
    if (kind === 'merged result') {
      const { sha } = this.project.repository.replay(this.version.head, this.targetTip);
      Object.assign(options, { ref: `${refs}/merge`, sha, sourceSha: this.headSha });
    }
    return new Pipeline(this.sourceProject, options);
  }

  close(): void {
    this.state = 'closed';
    announce(this, { action: 'close' });
  }

  reopen(): void {
    this.state = 'opened';
    announce(this, { action: 'reopen' });
  }

  merge(): void {
    const { repository } = this.project;
    repository.branches.set(this.targetBranch, repository.replay(this.version.head, this.targetTip));
    this.state = 'merged';
    announce(this, { action: 'merge' });
  }

  /** Anyone may comment this way, as on a public project. */
  comment(user: User, text: string, placement: Placement = {}): Note & { discussionId: string } {
    const written = this.threads.post(user, text, placement);
    if (!('note' in written)) throw new Error('A comment of nothing but quick actions leaves no note.');
    return { ...written.note, discussionId: written.discussion.id };
  }

  resolve(user: User, discussionId: string, resolved = true): void {
    this.threads.resolve(user, this.threads.discussion(discussionId).notes, resolved);
  }

  /** The Apply button: commits the note's suggestion, and resolves its thread as whoever pressed it. */
  applySuggestion(user: User, noteId: number): void {
    const { discussion, note } = this.threads.find(noteId);
    const files = takeSuggestion(note, this.version);
    this.resolve(user, discussion.id);
    this.push(files);
  }

  react(user: User, noteId: number, name: string): AwardEmoji {
    const { instance, firingHooks } = this.project;
    const { note } = this.threads.find(noteId);
    if (this.awardOf(user, noteId, name)) throw notFound('Award Emoji Name has already been taken');
    const award: AwardEmoji = {
      id: instance.nextId(),
      name,
      user: instance.describeUser(user),
      awardable_id: noteId,
      awardable_type: 'Note',
    };
    this.emoji.push(award);
    note.updated_at = new Date().toISOString();
    instance.webhooks.fire(firingHooks, 'Emoji Hook', emojiPayload(this, user, 'award', award, note));
    return award;
  }

  takeBackReaction(user: User, noteId: number, name: string): void {
    const award = this.awardOf(user, noteId, name);
    if (!award) throw notFound('Award Emoji');
    this.emoji.splice(this.emoji.indexOf(award), 1);
    const { note } = this.threads.find(noteId);
    note.updated_at = new Date().toISOString();
    const payload = emojiPayload(this, user, 'revoke', award, note);
    this.project.instance.webhooks.fire(this.project.firingHooks, 'Emoji Hook', payload);
  }

  deleteNote(id: number): void {
    this.threads.remove(id);
  }

  delayDiff(reads: number): void {
    this.delayedReads = reads;
  }

  private awardOf(user: User, noteId: number, name: string): AwardEmoji | undefined {
    return this.emoji.find(
      (award) => award.awardable_id === noteId && award.name === name && award.user.id === user.id,
    );
  }

  private moveHead(head: Commit): void {
    const oldrev = this.headSha;
    this.refreshDiff(head);
    if (this.state === 'opened') announce(this, { action: 'update', oldrev });
  }

  private refreshDiff(head: Commit): void {
    const previous = this.version;
    this.version = this.addVersion(head);
    this.threads.traceFrom(previous);
  }
}
