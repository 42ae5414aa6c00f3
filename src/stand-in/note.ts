import type { UserJson } from './instance.js';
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

export function allResolved(discussions: Discussion[]): boolean {
  return discussions.every((discussion) => discussion.individual_note || isResolved(discussion));
}

function isResolved({ notes }: Discussion): boolean {
  return notes.some((note) => note.resolvable) && notes.every((note) => !note.resolvable || note.resolved);
}
