import { ifFound } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { Discussion, Note } from '../gitlab/schemas.js';
import { repliesIn, replyMarkerOf } from './conversation/replies.js';
import { hasMarker, readMarker } from './markers.js';
import { type SummaryState, summaryStateSchema } from './summary.js';
import { type ThreadMarker, threadMarkerSchema } from './thread.js';

export interface Thread {
  id: string;
  note: Note;
  marker: ThreadMarker;
  /** `fixed`: resolved by the bot. `dismissed`: by a person, or on their word. `reopened`: a person overruled the bot. */
  status: 'open' | 'fixed' | 'dismissed' | 'reopened';
  /** Dismissed with `/ignore`. */
  isIgnored: boolean;
}

/** What the bot has written on a merge request. GitLab is the only record of it. */
export interface BotNotes {
  summary: Note | undefined;
  /** Left by two runs that started at the same moment. */
  extraSummaries: Note[];
  state: SummaryState;
  threads: Thread[];
  isPaused: boolean;
}

export async function readBotNotes(api: MergeRequestApi, botId: number): Promise<BotNotes> {
  return botNotesIn(await api.discussions(), botId);
}

export function botNotesIn(discussions: readonly Discussion[], botId: number): BotNotes {
  const own = discussions.filter(({ notes }) => notes[0]?.author.id === botId);
  const [summary, ...extraSummaries] = own.flatMap(({ notes: [note] }) =>
    note && hasMarker(note.body, 'summary') ? [note] : [],
  );
  return {
    summary,
    extraSummaries,
    state: (summary && readMarker(summary.body, 'summary', summaryStateSchema)) ?? {},
    threads: own.flatMap((discussion) => threadOf(discussion, botId) ?? []),
    isPaused: repliesIn(discussions, botId).findLast(({ paused }) => paused !== undefined)?.paused ?? false,
  };
}

export function threadOf({ id, notes }: Discussion, botId: number): Thread | undefined {
  const [note] = notes;
  const marker = note?.author.id === botId && readMarker(note.body, 'finding', threadMarkerSchema);
  if (!note || !marker) return undefined;
  // The resolver alone does not tell: someone who runs the bot with their own token is that user too.
  const callsFixed = ({ author, body }: Note): boolean => author.id === botId && hasMarker(body, 'fixed');
  const closing = notes.findLast((each) => callsFixed(each) || replyMarkerOf(each, botId)?.ignored);
  const calledFixed = closing !== undefined && callsFixed(closing);
  if (!note.resolved) return { id, note, marker, status: calledFixed ? 'reopened' : 'open', isIgnored: false };
  const status = calledFixed && note.resolved_by?.id === botId ? 'fixed' : 'dismissed';
  return { id, note, marker, status, isIgnored: closing !== undefined && !calledFixed };
}

/** Where GitLab shows it. */
export function placeOfThread({ note: { position }, marker }: Thread): { path: string; line: number } {
  return { path: position?.new_path ?? marker.path, line: position?.new_line ?? position?.old_line ?? 1 };
}

/** Edits the summary in place, or creates it where there is none or someone has deleted it. */
export async function ensureSummary(api: MergeRequestApi, summary: Note | undefined, body: string): Promise<Note> {
  if (summary?.body === body) return summary;
  return (summary && (await ifFound(api.editNote(summary.id, body)))) ?? api.createNote(body);
}
