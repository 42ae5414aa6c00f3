import { Drafts } from './drafts.js';
import { emojiPayload, hookReviewer, type MergeRequestEvent, mergeRequestPayload } from './hook-payloads.js';
import type { User } from './instance.js';
import type { AwardEmoji, Discussion, DraftNote, Note } from './note.js';
import type { Project } from './project.js';
import { notFound } from './refusal.js';
import type { Commit, Files } from './repository.js';
import { takeSuggestion } from './suggestions.js';
import { type Placement, Threads } from './threads.js';
import { buildVersion, type Version } from './version.js';

const DRAFT_PREFIX = /^(?:draft:|\[draft\]|\(draft\))\s*/i;

export interface MergeRequestOptions {
  author: User;
  title: string;
  description?: string;
  files: Files;
  draft?: boolean;
  labels?: string[];
  /** Open it from a fork that nobody else can read. */
  fork?: boolean;
  reviewers?: User[];
  /** A branch that exists already. By default a new one is made. */
  sourceBranch?: string;
  targetBranch?: string;
}

/** A merge request, with a method for each thing that people do to one. */
export class MergeRequest {
  readonly id: number;
  readonly url: string;
  readonly author: User;
  readonly sourceBranch: string;
  readonly reviewers: User[];
  readonly versions: Version[];
  readonly threads: Threads;
  readonly drafts: Drafts;
  readonly discussions: Discussion[];
  readonly draftNotes: DraftNote[];
  readonly emoji: AwardEmoji[] = [];
  title: string;
  description: string;
  labels: string[];
  targetBranch: string;
  state: 'opened' | 'closed' | 'merged' = 'opened';
  version: Version;
  updatedAt = new Date();
  /** How many more reads will find the diff still being prepared. */
  delayedReads = 0;

  constructor(
    readonly project: Project,
    readonly sourceProject: Project,
    readonly iid: number,
    options: MergeRequestOptions,
  ) {
    this.id = project.instance.nextId();
    this.url = `${project.url}/-/merge_requests/${iid}`;
    this.author = options.author;
    this.title = options.draft && !DRAFT_PREFIX.test(options.title) ? `Draft: ${options.title}` : options.title;
    this.description = options.description ?? '';
    this.labels = options.labels ?? [];
    this.reviewers = [...(options.reviewers ?? [])];
    this.sourceBranch = options.sourceBranch ?? `change-${iid}`;
    this.targetBranch = options.targetBranch ?? project.defaultBranch;
    this.threads = new Threads(project.instance, this);
    this.drafts = new Drafts(project.instance, this);
    this.discussions = this.threads.discussions;
    this.draftNotes = this.drafts.all;
    this.versions = [];
    const start = project.repository.tipOf(options.sourceBranch ?? this.targetBranch);
    this.version = this.addVersion(project.repository.commit(start, options.files));
  }

  get headSha(): string {
    return this.version.head.sha;
  }

  get draft(): boolean {
    return DRAFT_PREFIX.test(this.title);
  }

  get readyVersions(): Version[] {
    return this.delayedReads > 0 ? [] : this.versions;
  }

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
    this.announce({ action: 'update', changes });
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
    if (changed.length > 0) this.announce({ action: 'update', changes });
  }

  /** Asking someone who is a reviewer already is a re-request. */
  requestReview(user: User): void {
    const previous = this.reviewers.map((reviewer) => hookReviewer(reviewer));
    const again = this.reviewers.some(({ id }) => id === user.id);
    if (!again) this.reviewers.push(user);
    const current = this.reviewers.map((reviewer) => hookReviewer(reviewer, again && reviewer.id === user.id));
    this.announce({ action: 'update', changes: { reviewers: { previous, current } } });
  }

  close(): void {
    this.state = 'closed';
    this.announce({ action: 'close' });
  }

  reopen(): void {
    this.state = 'opened';
    this.announce({ action: 'reopen' });
  }

  merge(): void {
    const { repository } = this.project;
    repository.branches.set(this.targetBranch, repository.replay(this.version.head, this.targetTip));
    this.state = 'merged';
    this.announce({ action: 'merge' });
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

  announce(event: MergeRequestEvent): void {
    this.updatedAt = new Date();
    this.project.instance.webhooks.fire(
      this.project.firingHooks,
      'Merge Request Hook',
      mergeRequestPayload(this, event),
    );
  }

  private get targetTip(): Commit {
    return this.project.repository.tipOf(this.targetBranch);
  }

  private awardOf(user: User, noteId: number, name: string): AwardEmoji | undefined {
    return this.emoji.find(
      (award) => award.awardable_id === noteId && award.name === name && award.user.id === user.id,
    );
  }

  private moveHead(head: Commit): void {
    const oldrev = this.headSha;
    this.refreshDiff(head);
    if (this.state === 'opened') this.announce({ action: 'update', oldrev });
  }

  private refreshDiff(head: Commit): void {
    const previous = this.version;
    this.version = this.addVersion(head);
    this.threads.traceFrom(previous);
  }

  private addVersion(head: Commit): Version {
    const version = buildVersion(this.project.instance, head, this.targetTip);
    this.versions.push(version);
    this.sourceProject.repository.branches.set(this.sourceBranch, head);
    return version;
  }
}
