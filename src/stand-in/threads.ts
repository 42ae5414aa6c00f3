import { sha1 } from './git/objects.js';
import { announce, notePayload } from './hook-payloads.js';
import { ACCESS, type Instance, type User, type UserJson } from './instance.js';
import type { MergeRequestState } from './merge-request-state.js';
import { allResolved, type Discussion, makeThread, markResolved, type Note } from './note.js';
import { checkPosition, type Position, tracePosition } from './positions.js';
import { extractQuickActions, type QuickAction } from './quick-actions.js';
import { badRequest, forbidden, invalidNote, notFound, Refusal } from './refusal.js';
import { suggestionsIn } from './suggestions.js';
import { sameRefs, type Version } from './version.js';

const MAX_NOTE_LENGTH = 1_000_000;

export interface PlacedNote {
  discussion: Discussion;
  note: Note;
}

/** A text of nothing but quick actions leaves no note. */
export type Written = PlacedNote | { commands: QuickAction[] };

export interface Placement {
  discussionId?: string;
  /** Start a resolvable thread instead of a lone note. */
  thread?: boolean;
  position?: Position;
  internal?: boolean;
}

/** The notes and threads of one merge request. */
export class Threads {
  constructor(
    private readonly instance: Instance,
    private readonly mr: MergeRequestState,
  ) {}

  get discussions(): Discussion[] {
    return this.mr.discussions;
  }

  get allResolved(): boolean {
    return allResolved(this.discussions);
  }

  discussion(id: string): Discussion {
    const found = this.discussions.find((discussion) => discussion.id === id);
    if (!found) throw notFound('Discussion');
    return found;
  }

  find(noteId: number): PlacedNote {
    for (const discussion of this.discussions) {
      const note = discussion.notes.find(({ id }) => id === noteId);
      if (note) return { discussion, note };
    }
    throw notFound('Note');
  }

  post(user: User, text: string, placement: Placement): Written {
    const written = this.postQuietly(user, text, placement);
    const kind = placement.thread || placement.position ? 'thread' : 'note';
    if ('note' in written) this.instance.notifications.push({ kind, user: user.username });
    return written;
  }

  postQuietly(user: User, text: string, { discussionId, thread, position, internal }: Placement): Written {
    const parent = discussionId === undefined ? undefined : this.discussion(discussionId);
    const anchor = position && checkPosition(position, this.mr.readyVersions, this.instance.limits);
    if (anchor instanceof Refusal && anchor.status !== 500) throw anchor;
    const { body, actions } = this.readBody(user, text);
    if (body === '') return { commands: actions };

    const note = newNote(this.mr, this.instance.describeUser(user), body, parent?.notes[0]?.internal ?? internal);
    const discussion = parent ?? { id: sha1(`discussion ${note.id}`), individual_note: true, notes: [] };
    discussion.notes.push(note);
    if (!parent) this.discussions.push(discussion);
    if (parent || thread || position) makeThread(discussion, position);
    if (note.position) note.suggestions = suggestionsIn(note);
    // GitLab trips over mixed-up SHAs only after it has saved the note.
    if (anchor instanceof Refusal) throw anchor;
    if (anchor && anchor.version !== this.mr.version) this.trace(discussion, anchor.version);
    this.announceNote(user, { discussion, note });
    return { discussion, note };
  }

  addSystemNote(user: User, body: string): void {
    const note = { ...newNote(this.mr, this.instance.describeUser(user), body), system: true };
    this.discussions.push({ id: sha1(`discussion ${note.id}`), individual_note: true, notes: [note] });
  }

  edit(user: User, noteId: number, text: string): Written {
    const placed = this.findEditable(user, noteId);
    const { body, actions } = this.readBody(user, text);
    if (body === '') {
      this.remove(noteId);
      return { commands: actions };
    }
    if (body !== placed.note.body) {
      Object.assign(placed.note, { body, updated_at: new Date().toISOString() });
      this.announceNote(this.instance.users.find(({ id }) => id === placed.note.author.id) ?? user, placed, user);
    }
    return placed;
  }

  findEditable(user: User, noteId: number): PlacedNote {
    const placed = this.find(noteId);
    const entitled = placed.note.author.id === user.id || this.mr.project.accessOf(user) >= ACCESS.maintainer;
    if (!entitled || placed.note.system) throw forbidden();
    return placed;
  }

  remove(noteId: number): void {
    const { discussion, note } = this.find(noteId);
    discussion.notes.splice(discussion.notes.indexOf(note), 1);
    if (discussion.notes.every(({ system }) => system))
      this.discussions.splice(this.discussions.indexOf(discussion), 1);
  }

  mayResolve(user: User): boolean {
    return user.id === this.mr.author.id || this.mr.project.accessOf(user) >= ACCESS.developer;
  }

  resolve(user: User, notes: Note[], resolved: boolean): void {
    if (!this.mayResolve(user)) throw forbidden();
    const resolvable = notes.filter((note) => note.resolvable);
    if (resolvable.length === 0) throw badRequest('Note is not resolvable');
    const wasAllResolved = this.allResolved;
    for (const note of resolvable) {
      if (note.resolved !== resolved) markResolved(note, resolved ? this.instance.describeUser(user) : null);
    }
    if (this.allResolved && !wasAllResolved) announce(this.mr, { action: 'update', actor: user });
  }

  /** Carries the threads that were current on the previous version over to the latest one. */
  traceFrom(previous: Version): void {
    for (const discussion of this.discussions) this.trace(discussion, previous);
  }

  private trace(discussion: Discussion, from: Version): void {
    const position = discussion.notes[0]?.position;
    if (!position || !sameRefs(position, from.refs)) return;
    const traced = tracePosition(position, from, this.mr.version);
    if (traced) {
      for (const note of discussion.notes) note.position = traced;
      return;
    }
    const body = `changed this line in version ${this.mr.versions.length} of the diff`;
    const pusher = this.instance.describeUser(this.mr.author);
    if (this.mr.project.resolvesOutdatedThreads)
      for (const note of discussion.notes) if (note.resolvable && !note.resolved) markResolved(note, pusher);
    discussion.notes.push({ ...newNote(this.mr, pusher, body), system: true });
    makeThread(discussion);
  }

  private readBody(user: User, text: string): { body: string; actions: QuickAction[] } {
    if (text.trim() === '') throw invalidNote('note', "can't be blank");
    if (text.length > MAX_NOTE_LENGTH)
      throw invalidNote('note', `is too long (maximum is ${MAX_NOTE_LENGTH} characters)`);
    const extracted = extractQuickActions(text);
    for (const action of extracted.actions) this.instance.quickActions.push({ ...action, user: user.username });
    return extracted;
  }

  private announceNote(author: User, placed: PlacedNote, editor?: User): void {
    this.mr.updatedAt = new Date();
    const event = placed.note.internal ? 'Confidential Note Hook' : 'Note Hook';
    this.instance.webhooks.fire(this.mr.project.firingHooks, event, notePayload(this.mr, author, placed, editor));
  }
}

function newNote(mr: MergeRequestState, author: UserJson, body: string, internal = false): Note {
  const now = new Date().toISOString();
  return {
    id: mr.project.instance.nextId(),
    type: null,
    body,
    author,
    created_at: now,
    updated_at: now,
    system: false,
    noteable_id: mr.id,
    noteable_iid: mr.iid,
    noteable_type: 'MergeRequest',
    project_id: mr.project.id,
    internal,
    confidential: internal,
    resolvable: false,
  };
}
