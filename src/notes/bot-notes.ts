import { hasStatus } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { Discussion, Note } from '../gitlab/schemas.js';
import { repliesIn, replyMarkerOf } from './conversation/replies.js';
import { readDiscussions } from './discussions.js';
import { hasMarker, readMarker } from './markers.js';
import { type SummaryState, summaryStateSchema } from './summary-state.js';
import { type ThreadMarker, threadMarkerSchema } from './thread.js';

export interface Thread {
  id: string;
  note: Note;
  marker: ThreadMarker;
  /**
   * `fixed`: resolved by the bot, or by applying its suggestion. `dismissed`: by a person, or on their word.
   * `outdated`: by GitLab, because a push touched its line. `reopened`: a person overruled the bot.
   */
  status: 'open' | 'fixed' | 'dismissed' | 'outdated' | 'reopened';
  /** Dismissed with `/ignore`. */
  isIgnored: boolean;
}

/** What the bot has written on a merge request. GitLab is the only record of it. */
export interface BotNotes {
  summary: Note | undefined;
  /** Left by two runs that started at the same moment. */
  extraSummaries: Note[];
  /** Whether another token's summary stands beside it. */
  hasStaleSummary: boolean;
  state: SummaryState;
  threads: Thread[];
  isPaused: boolean;
  /** Of anyone's notes. */
  lastNoteId: number;
}

export async function readBotNotes(api: MergeRequestApi, botId: number): Promise<BotNotes> {
  return botNotesIn(await readDiscussions(api, botId), botId);
}

export function botNotesIn(discussions: readonly Discussion[], botId: number): BotNotes {
  const own = discussions.filter(({ notes }) => notes[0]?.author.id === botId);
  const summaries = own.flatMap(({ notes: [note] }) => (note && hasMarker(note.body, 'summary') ? [note] : []));
  const [first, ...extraSummaries] = summaries.filter(({ adoptedFrom }) => !adoptedFrom);
  const summary = first ?? summaries.at(-1);
  return {
    summary,
    extraSummaries,
    hasStaleSummary: summaries.some((note) => note.adoptedFrom && note !== summary),
    state: (summary && readMarker(summary.body, 'summary', summaryStateSchema)) ?? {},
    threads: own.flatMap((discussion) => threadOf(discussion, botId) ?? []),
    isPaused: repliesIn(discussions, botId).findLast(({ paused }) => paused !== undefined)?.paused ?? false,
    lastNoteId: discussions.flatMap(({ notes }) => notes).reduce((last, { id }) => Math.max(last, id), 0),
  };
}

export function threadOf({ id, notes, isResolvedByPush }: Discussion, botId: number): Thread | undefined {
  const [note] = notes;
  const marker = note?.author.id === botId && readMarker(note.body, 'finding', threadMarkerSchema);
  if (!note || !marker) return undefined;
  // The resolver alone does not tell: someone who runs the bot with their own token is that user too.
  const callsFixed = ({ author, body }: Note): boolean => author.id === botId && hasMarker(body, 'fixed');
  const closing = notes.findLast((each) => callsFixed(each) || replyMarkerOf(each, botId)?.ignored);
  const calledFixed = closing !== undefined && callsFixed(closing);
  const isApplied = note.suggestions?.some(({ applied }) => applied) ?? false;
  const thread = { id, note, marker, isIgnored: false };
  if (!note.resolved) return { ...thread, status: calledFixed ? 'reopened' : 'open' };
  if (closing && !calledFixed) return { ...thread, status: 'dismissed', isIgnored: true };
  if (isApplied || (calledFixed && (isResolvedByPush || note.resolved_by?.id === botId)))
    return { ...thread, status: 'fixed' };
  return { ...thread, status: isResolvedByPush ? 'outdated' : 'dismissed' };
}

/** Where GitLab shows it. */
export function placeOfThread({ note: { position }, marker }: Thread): { path: string; line: number } {
  return { path: position?.new_path ?? marker.path, line: position?.new_line ?? position?.old_line ?? 1 };
}

/** Edits the summary in place, or creates it where there is none, or none that this user may edit. */
export async function ensureSummary(api: MergeRequestApi, summary: Note | undefined, body: string): Promise<Note> {
  if (summary?.body === body) return summary;
  try {
    if (summary) return { ...(await api.editNote(summary.id, body)), adoptedFrom: summary.adoptedFrom };
  } catch (error) {
    // Only a Maintainer may edit what another user wrote.
    if (!hasStatus(error, 404) && !(summary?.adoptedFrom && hasStatus(error, 403))) throw error;
  }
  return api.createNote(body);
}
