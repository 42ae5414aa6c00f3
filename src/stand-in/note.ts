import type { UserJson } from './instance.js';
import type { MergeRequest } from './merge-request.js';
import type { Position } from './positions.js';

/** Notes, discussions, drafts and emoji are kept in the shape in which the REST API returns them. */
export interface Note {
  id: number;
  type: 'DiffNote' | 'DiscussionNote' | null;
  body: string;
  author: UserJson;
  created_at: string;
  updated_at: string;
  system: boolean;
  noteable_id: number;
  noteable_iid: number;
  noteable_type: 'MergeRequest';
  project_id: number;
  internal: boolean;
  confidential: boolean;
  resolvable: boolean;
  resolved?: boolean;
  resolved_by?: UserJson | null;
  resolved_at?: string | null;
  position?: Position;
  suggestions?: { from_line: number; to_line: number; to_content: string; applied: boolean }[];
}

export interface Discussion {
  id: string;
  individual_note: boolean;
  notes: Note[];
}

export interface DraftNote {
  id: number;
  author_id: number;
  merge_request_id: number;
  note: string;
  discussion_id: string | null;
  resolve_discussion: boolean;
  line_code: string | null;
  position: Position | null;
}

export interface AwardEmoji {
  id: number;
  name: string;
  user: UserJson;
  awardable_id: number;
  awardable_type: 'Note';
}

export function newNote(mr: MergeRequest, author: UserJson, body: string, internal = false): Note {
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

export function markResolved(note: Note, resolver: UserJson | null): void {
  note.resolved = resolver !== null;
  note.resolved_by = resolver;
  note.resolved_at = resolver && new Date().toISOString();
}

/** Turns a lone note into a thread, or brings a new reply into line with the thread's first note. */
export function makeThread(discussion: Discussion, position = discussion.notes[0]?.position): void {
  const resolver = isResolved(discussion) ? (discussion.notes[0]?.resolved_by ?? null) : null;
  discussion.individual_note = false;
  for (const note of discussion.notes.filter(({ type }) => type === null)) {
    note.type = position ? 'DiffNote' : 'DiscussionNote';
    if (position) note.position = position;
    note.resolvable = !note.system;
    if (note.resolvable) markResolved(note, resolver);
  }
}

export function isResolved({ notes }: Discussion): boolean {
  return notes.some((note) => note.resolvable) && notes.every((note) => !note.resolvable || note.resolved);
}
